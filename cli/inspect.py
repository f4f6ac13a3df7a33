"""funkaudit inspect"""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any

from typer import Option

from ..checker.logs import ReadKeywords, inspection, read_logs
from ..checker.reports.plain import paragraph, printable
from ..kb import load
from ..kb.model import Language, tr
from .options import LangOption, ListingFormatOption, LogsArgument, OntologyOption, language, reads_logs
from .output import show_json, show_lines

MOST_SHOWN = 20
WORDS = {
    "layout": tr("layout"),
    "event_log": tr("event log"),
    "wide_table": tr("wide table"),
    "encoding": tr("encoding"),
    "separator": tr("separator"),
    "sheet": tr("sheet"),
    "date_order": tr("date order"),
    "columns": tr("columns"),
    "ignored": tr("ignored"),
    "rows": tr("rows"),
    "counts": tr("{rows}: {used} used, {duplicates} duplicates, {set_aside} set aside"),
    "set_aside": tr("set aside"),
    "log": tr("Log"),
    "period": tr("period"),
    "span": tr("{start} to {end}"),
    "events": tr("events"),
    "rounded": tr("rounded times"),
    "missions": tr("missions"),
    "channels": tr("channels"),
    "assumed": tr("assumed"),
    "stated": tr("stated"),
    "without": tr("without"),
    "repeats": tr("repeats"),
    "inferred": tr("inferred"),
    "doubts": tr("in doubt"),
    "units": tr("Units"),
    "unknown": tr("not known"),
    "warnings": tr("Notes"),
}


@reads_logs
def inspect(
    logs: LogsArgument,
    reading: ReadKeywords,
    ontology: OntologyOption = None,
    listing_format: ListingFormatOption = "text",
    everything: Annotated[bool, Option("--all", help="Do not shorten lists of units and rows.")] = False,
    lang: LangOption = None,
) -> None:
    """Show how logs are read, without checking them."""
    found = inspection(read_logs(logs, load(ontology or ()), reading), language(lang))
    if listing_format == "json":
        show_json(found)
    else:
        show_lines(_Page(language(lang), None if everything else MOST_SHOWN).lines(found))


class _Page:
    def __init__(self, lang: Language, most: int | None) -> None:
        self._words = {key: text[lang] for key, text in WORDS.items()}
        self._most = most

    def lines(self, found: dict[str, Any]) -> Iterator[str]:
        for file in found["files"]:
            yield from ("", printable(file["name"]), *self._file(file))
        yield from ("", self._words["log"], *self._log(found))
        yield from ("", self._words["units"], *self._units(found["units"]))
        if found["warnings"]:
            yield from ("", self._words["warnings"])
            yield from (paragraph(warning, "- ") for warning in found["warnings"])

    def _file(self, file: dict[str, Any]) -> Iterator[str]:
        details = [f"{self._word(key)} {value!r}" for key, value in file["details"].items()]
        yield from self._entry("layout", [", ".join([self._word(file["layout"]), file["format"], *details])])
        columns = [f"{field:<10} {header}" for field, header in file["columns"].items()]
        yield from self._entry("columns", columns)
        yield from self._entry("ignored", [", ".join(file["ignored_columns"])])
        yield from self._entry("rows", [self._words["counts"].format(**file)])
        groups = [f"{self._joined(group['rows'])}: {group['reason']}" for group in file["set_aside_rows"]]
        yield from self._entry("set_aside", self._shortened(groups))

    def _log(self, found: dict[str, Any]) -> Iterator[str]:
        signals = [f"{s['event']} {s['value']}".strip() + f" ({s['events']})" for s in found["signals"]]
        missions = [f"{m['mission'] or self._words['unknown']} ({m['events']})" for m in found["missions"]]
        yield from self._entry("period", [self._words["span"].format(**found["period"])])
        yield from self._entry("events", [f"{found['events']}: {self._joined(signals)}"])
        yield from self._entry("rounded", [str(found["rounded_times"] or "")])
        yield from self._entry("missions", [self._joined(missions)])
        yield from self._entry("channels", [self._region(region) for region in found["regions"]])
        inferred = [f"{field} ({count})" for field, count in found["inferred"].items()]
        yield from self._entry("inferred", [", ".join(inferred)])
        doubts = [f"{doubt['reason']} ({doubt['events']})" for doubt in found["doubts"]]
        yield from self._entry("doubts", doubts)

    def _region(self, region: dict[str, Any]) -> str:
        basis = self._words["assumed" if region["assumed"] else "stated"]
        line = f"{region['region']} ({region['timezone']}): {', '.join(region['records']) or '-'} ({basis})"
        lacking = [*region["lacks"], *([] if region["repeats"] else [self._words["repeats"]])]
        return f"{line}, {self._words['without']} {', '.join(lacking)}" if lacking else line

    def _units(self, units: list[dict[str, Any]]) -> Iterator[str]:
        by_type: dict[str, list[str]] = {}
        for unit in units:
            mark = f" ({self._words['inferred']})" if unit["inferred"] else ""
            by_type.setdefault((unit["unit_type"] or self._words["unknown"]) + mark, []).append(unit["unit"])
        return (
            paragraph(self._joined(names), printable(f"  {unit_type:<17} "))
            for unit_type, names in sorted(by_type.items())
        )

    def _entry(self, key: str, values: Sequence[str]) -> Iterator[str]:
        for number, value in enumerate(filter(None, values)):
            yield paragraph(value, f"  {'' if number else self._words[key]:<17} ")

    def _word(self, key: str) -> str:
        return self._words.get(key, key)

    def _joined(self, items: Sequence[object]) -> str:
        return ", ".join(self._shortened([str(item) for item in items]))

    def _shortened(self, items: list[str]) -> list[str]:
        shown = items[: self._most]
        return shown if len(shown) == len(items) else [*shown, f"… (+{len(items) - len(shown)}, --all)"]
