"""The tables of all exports of a series as one, from which periods are cut."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import accumulate

import polars as pl

from ..audit import Audit
from ..judge.reasons import Doubt
from ..logs.settings.spellings import unify
from .overlaps import overlapping
from .period import Period

ID = pl.UInt32


@dataclass(frozen=True)
class Cut:
    """A period's tables. Its events have `labels`, but no `label` yet."""

    exports: list[int]  # those that have a part in it, in the order in which `source` counts
    findings: pl.DataFrame
    events: pl.DataFrame
    verdicts: pl.DataFrame


class Merged:
    """Exports are given by audit id, the oldest save first, and are then known by their place."""

    def __init__(self, audits: Mapping[str, Audit]) -> None:
        self.ids, exports = list(audits), list(audits.values())
        self.zone = exports[-1].overview.input.timezone
        self.file_names = _distinct_file_names(exports)
        self._files = [len(export.overview.input.files) for export in exports]
        self._first_ids = [0, *accumulate(len(export.events) for export in exports)]
        pairs = (
            export.events.select("unit", "unit_type").unique(maintain_order=True).rows() for export in exports
        )
        spellings = unify(pair for units in pairs for pair in units)
        self._events = self._stacked(
            [
                export.events.drop("label").with_columns(export=pl.lit(place, ID))
                for place, export in enumerate(exports)
            ],
            ("id", "run", "incident_id", "corrects"),
            spellings,
        )
        self.names = {
            kind: self._events[kind].unique().drop_nulls().to_list() for kind in ("unit", "station")
        }
        # Of each export: its `first` and `last` event, and its longest `silence`.
        time = pl.col("time").dt.convert_time_zone(self.zone)
        self.spans = pl.concat(
            export.events.select(
                export=pl.lit(place, ID), first=time.first(), last=time.last(), silence=time.diff().max()
            )
            for place, export in enumerate(exports)
        ).sort("first")
        self._verdicts = self._stacked([export.verdicts for export in exports], ("event",))
        findings = [
            export.findings.with_columns(
                pl.col("unit", "other_unit").replace(spellings),
                pl.col("files").list.eval(pl.element().replace(self.file_names[place])),
                audit=pl.lit(self.ids[place]),
                trigger_id=pl.col("event") + self._first_ids[place],
                start=pl.lit(self._first_ids[place], ID),
            )
            for place, export in enumerate(exports)
        ]
        stacked = self._stacked(findings, ())
        self._counts, self._order = self._count_once(stacked)
        counted = stacked.filter(self._counts[stacked["trigger_id"]] == stacked["trigger_id"])
        self._findings = counted.sort("time", "trigger_id", maintain_order=True)
        # Each with its `audit`, into whose events it still points.
        self.findings = self._findings.drop("trigger_id", "start")
        # From when each export counts, the earliest first.
        self.starts: list[tuple[int, datetime]] = (
            self._order.group_by("export", maintain_order=True).agg(pl.first("time")).rows()
        )

    def cut(self, period: Period) -> Cut:
        inside = period.holds(pl.col("time"))
        findings = self._findings.filter(inside)
        cited = (
            findings.select(id=pl.col("evidence") + pl.col("start")).with_row_index("finding").explode("id")
        )
        order = self._order if period == Period() else self._around(inside, self._counts[cited["id"]])
        order = order.with_row_index("place")
        own_place = self._no_places().scatter(order["id"], order["place"])
        place = own_place[self._counts]
        exports = order["export"].unique(maintain_order=True).to_list()
        events = self._renumbered(order, place, exports)
        triggers = own_place.scatter(order.filter(~inside)["id"], None)
        verdicts = self._verdicts.with_columns(event=triggers[self._verdicts["event"]]).drop_nulls("event")
        evidence = cited.with_columns(id=place[cited["id"]]).group_by("finding", maintain_order=True)
        trigger = place[findings["trigger_id"]]
        findings = findings.drop("trigger_id", "start").with_columns(
            event=trigger, run=events["run"][trigger], evidence=evidence.agg(pl.col("id").drop_nulls())["id"]
        )
        return Cut(exports, findings, events, verdicts)

    def _around(self, inside: pl.Expr, cited: pl.Series) -> pl.DataFrame:
        """The period's events and those that its findings cite, with the rest of their incidents."""
        needed = inside | pl.col("id").is_in(cited.implode())
        incidents = self._order.filter(needed)["incident_id"].drop_nulls().unique()
        return self._order.filter(needed | pl.col("incident_id").is_in(incidents.implode()))

    def _renumbered(self, order: pl.DataFrame, place: pl.Series, exports: list[int]) -> pl.DataFrame:
        events = self._events.drop("id", "run", "incident_id", "time", "export")[order["id"]]
        files_before = [0, *accumulate(self._files[export] for export in exports)][:-1]
        sources = order["export"].replace_strict(exports, files_before, default=0, return_dtype=pl.UInt16)
        return events.with_columns(
            order.select("time", id="place"),
            run=self._first_of(order["run"]),
            incident_id=self._first_of(order["incident_id"]),
            corrects=place[events["corrects"]],
            source=events["source"] + sources,
        ).select(self._events.drop("export").columns)

    def _first_of(self, labels: pl.Series) -> pl.Series:
        """A run or incident is known by the place of its first event."""
        firsts = (labels.is_first_distinct() & labels.is_not_null()).arg_true()
        return self._no_places().scatter(labels[firsts], firsts)[labels]

    def _no_places(self) -> pl.Series:
        return pl.repeat(None, len(self._events), dtype=ID, eager=True)

    def _stacked(
        self, tables: Sequence[pl.DataFrame], pointers: Sequence[str], units: Mapping[str, str] | None = None
    ) -> pl.DataFrame:
        """In one zone, with one set of words for each column, and with ids that count across the exports."""
        words: dict[str, dict[str, None]] = {}
        for name, kind in (column for table in tables for column in table.schema.items()):
            if isinstance(kind, pl.Enum):
                words.setdefault(name, {}).update(dict.fromkeys(_words(name, kind, units)))
        kinds = {name: pl.Enum(list(known)) for name, known in words.items()}
        aligned = [
            table.with_columns(
                *(
                    pl.Series(name, _words(name, kind, units), kinds[name])[table[name].to_physical()]
                    for name, kind in table.schema.items()
                    if isinstance(kind, pl.Enum) and kind != kinds[name]
                ),
                *(pl.col(name) + start for name in pointers),
                pl.selectors.datetime().dt.convert_time_zone(self.zone),
            )
            for table, start in zip(tables, self._first_ids, strict=False)
        ]
        return pl.concat(aligned, how="diagonal_relaxed")

    def _count_once(self, findings: pl.DataFrame) -> tuple[pl.Series, pl.DataFrame]:
        """For each event the one that counts for it; and those that count, in order, with their labels."""
        events = self._events.select("id", "export", "time", "run", "incident_id").rechunk()
        at_edge = (pl.col("outcome") == "pending") | pl.any_horizontal(
            pl.col("missing").list.contains(str(doubt)) for doubt in (Doubt.LOG_START, Doubt.LOG_END)
        )
        in_milliseconds = pl.selectors.datetime().dt.epoch("ms")
        shared = overlapping(
            events.with_columns(in_milliseconds).hstack(
                self._events.select("unit", "incident", "meaning").rechunk()
            ),
            self.spans.with_columns(in_milliseconds),
            findings.filter(at_edge)["trigger_id"],
        )
        counts = events["id"].clone().scatter(shared["id"], shared["counts"])
        incidents = shared.drop_nulls("incident_id")
        labels = events["id"].clone().scatter(incidents["incident_id"], incidents["shared_incident"])
        events = events.with_columns(
            run=events["run"].clone().scatter(shared["id"], shared["run"]),
            incident_id=labels[events["incident_id"]],
        )
        return counts, events.filter(counts == events["id"]).sort("time", maintain_order=True)


def _words(column: str, kind: pl.Enum, units: Mapping[str, str] | None) -> list[str]:
    words = kind.categories.to_list()
    return [units.get(word, word) for word in words] if units and column == "unit" else words


def _distinct_file_names(exports: Sequence[Audit]) -> list[dict[str, str]]:
    """A scheduled job writes the same name each month."""
    seen: Counter[str] = Counter()
    names = []
    for export in exports:
        own = [file.name for file in export.overview.input.files]
        seen.update(set(own))
        names.append({name: f"{name} ({seen[name]})" if seen[name] > 1 else name for name in own})
    return names
