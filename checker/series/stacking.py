"""Puts the tables of several exports one below the other, in shared words and with ids that count across them."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate

import polars as pl

from ..audit import Audit
from ..logs.settings.spellings import loose_key

ID = pl.UInt32


class Stack:
    """Exports are given by audit id, the oldest save first, and are then known by their place."""

    def __init__(self, audits: Mapping[str, Audit]) -> None:
        self.ids, exports = list(audits), list(audits.values())
        self.zone = exports[-1].overview.input.timezone
        self.file_names = _distinct_file_names(exports)
        self.file_counts = [len(export.overview.input.files) for export in exports]
        self.spellings = first_spellings(export.events["unit"].unique() for export in exports)
        events, verdicts, findings, spans = [], [], [], []
        first_ids = accumulate((len(export.events) for export in exports), initial=0)
        time = pl.col("time").dt.convert_time_zone(self.zone)
        for place, (export, start) in enumerate(zip(exports, first_ids, strict=False)):
            own = pl.lit(place, ID).alias("export")
            pointers = pl.col("id", "run", "incident_id", "corrects")
            events.append(export.events.drop("label").with_columns(pointers + start, own))
            verdicts.append(export.verdicts.with_columns(pl.col("event") + start))
            findings.append(self._findings(export.findings, place, start).with_columns(own))
            spans.append(
                export.events.select(own, first=time.min(), last=time.max(), silence=time.diff().max())
            )
        self.events, self.verdicts = self._joined(events), self._joined(verdicts)
        self.findings = self._joined(findings)  # they still point into their own audit, from `start` on
        self.spans = pl.concat(spans).sort("first")  # `silence` is the longest within the export

    def _findings(self, findings: pl.DataFrame, place: int, start: int) -> pl.DataFrame:
        return findings.with_columns(
            pl.col("unit", "other_unit").replace(self.spellings),
            pl.col("files").list.eval(pl.element().replace(self.file_names[place])),
            audit=pl.lit(self.ids[place]),
            start=pl.lit(start, ID),
        )

    def _joined(self, tables: Sequence[pl.DataFrame]) -> pl.DataFrame:
        """Each export has its own categories for a column of words."""

        def words(column: str, kind: pl.Enum) -> list[str]:
            own = kind.categories.to_list()
            return [self.spellings.get(word, word) for word in own] if column == "unit" else own

        shared: dict[str, dict[str, None]] = defaultdict(dict)
        for name, kind in (column for table in tables for column in table.schema.items()):
            if isinstance(kind, pl.Enum):
                shared[name].update(dict.fromkeys(words(name, kind)))
        kinds = {name: pl.Enum(list(known)) for name, known in shared.items()}
        aligned = [
            table.with_columns(
                *(
                    pl.Series(name, words(name, kind), kinds[name])[table[name].to_physical()]
                    for name, kind in table.schema.items()
                    if isinstance(kind, pl.Enum) and kind != kinds[name]
                ),
                pl.selectors.datetime().dt.convert_time_zone(self.zone),
            )
            for table in tables
        ]
        return pl.concat(aligned, how="diagonal_relaxed")


def first_spellings(exports: Iterable[Iterable[str]]) -> dict[str, str]:
    """For each call sign, how the first export spells it. Spellings that one export keeps apart stay apart."""
    keys = [{name: loose_key(name) for name in names} for names in exports]
    apart = {key for own in keys for key, count in Counter(own.values()).items() if count > 1}
    first: dict[str, str] = {}
    return {
        name: name if key in apart else first.setdefault(key, name)
        for own in keys
        for name, key in own.items()
    }


def _distinct_file_names(exports: Sequence[Audit]) -> list[dict[str, str]]:
    """A scheduled job writes the same name each month."""
    seen: Counter[str] = Counter()
    names = []
    for export in exports:
        own = [file.name for file in export.overview.input.files]
        seen.update(set(own))
        names.append({name: f"{name} ({seen[name]})" if seen[name] > 1 else name for name in own})
    return names
