"""funkaudit inspect"""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any

from typer import Option

from ..checker.logs import ReadKeywords, inspection, read_logs
from ..checker.reports.plain import paragraph, printable
from ..kb import load
from ..kb.model import Language, Text, tr
from .options import LangOption, ListingFormatOption, LogsArgument, OntologyOption, language, reads_logs
from .output import show

MOST_SHOWN = 20
_WORDS = {  # for a file's layout and details
    "event_log": tr("event log"),
    "wide_table": tr("wide table"),
    "encoding": tr("encoding"),
    "separator": tr("separator"),
    "sheet": tr("sheet"),
    "date_order": tr("date order"),
}
_COUNTS = tr("{rows}: {used} used, {duplicates} duplicates, {set_aside} set aside")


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
    show(listing_format, found, _Page(language(lang), None if everything else MOST_SHOWN).lines(found))


class _Page:
    def __init__(self, lang: Language, most: int | None) -> None:
        self._lang, self._most, self._unknown = lang, most, tr("not known")[lang]

    def lines(self, found: dict[str, Any]) -> Iterator[str]:
        for file in found["files"]:
            yield from ("", printable(file["name"]), *self._file(file))
        yield from ("", tr("Log")[self._lang], *self._log(found))
        yield from ("", tr("Units")[self._lang], *self._units(found["units"]))
        if found["warnings"]:
            yield from ("", tr("Notes")[self._lang])
            yield from (paragraph(warning, "- ") for warning in found["warnings"])

    def _file(self, file: dict[str, Any]) -> Iterator[str]:
        words = {key: text[self._lang] for key, text in _WORDS.items()}
        details = [f"{words.get(key, key)} {value!r}" for key, value in file["details"].items()]
        layout = words.get(file["layout"], file["layout"])
        yield from self._entry(tr("layout"), ", ".join([layout, file["format"], *details]))
        columns = [f"{field:<10} {header}" for field, header in file["columns"].items()]
        yield from self._entry(tr("columns"), *columns)
        yield from self._entry(tr("ignored"), ", ".join(file["ignored_columns"]))
        yield from self._entry(tr("rows"), _COUNTS[self._lang].format(**file))
        groups = [f"{self._joined(group['rows'])}: {group['reason']}" for group in file["set_aside_rows"]]
        yield from self._entry(tr("set aside"), *self._shortened(groups))

    def _log(self, found: dict[str, Any]) -> Iterator[str]:
        signals = [f"{s['event']} {s['value']}".strip() + f" ({s['events']})" for s in found["signals"]]
        missions = [f"{m['mission'] or self._unknown} ({m['events']})" for m in found["missions"]]
        yield from self._entry(tr("period"), tr("{start} to {end}", **found["period"])[self._lang])
        yield from self._entry(tr("events"), f"{found['events']}: {self._joined(signals)}")
        yield from self._entry(tr("rounded times"), str(found["rounded_times"] or ""))
        yield from self._entry(tr("missions"), self._joined(missions))
        yield from self._entry(tr("channels"), *map(self._region, found["regions"]))
        inferred = [f"{field} ({count})" for field, count in found["inferred"].items()]
        yield from self._entry(tr("inferred"), ", ".join(inferred))
        yield from self._entry(tr("in doubt"), *(f"{d['reason']} ({d['events']})" for d in found["doubts"]))

    def _region(self, region: dict[str, Any]) -> str:
        basis = (tr("assumed") if region["assumed"] else tr("stated"))[self._lang]
        line = f"{region['region']} ({region['timezone']}): {', '.join(region['records']) or '-'} ({basis})"
        lacking = [*region["lacks"], *([] if region["repeats"] else [tr("repeats")[self._lang]])]
        return f"{line}, " + tr("without")[self._lang] + f" {', '.join(lacking)}" if lacking else line

    def _units(self, units: list[dict[str, Any]]) -> Iterator[str]:
        by_type: dict[str, list[str]] = {}
        inferred = tr("inferred")[self._lang]
        for unit in units:
            mark = f" ({inferred})" if unit["inferred"] else ""
            by_type.setdefault((unit["unit_type"] or self._unknown) + mark, []).append(unit["unit"])
        for unit_type, names in sorted(by_type.items()):
            yield paragraph(self._joined(names), printable(f"  {unit_type:<17} "))

    def _entry(self, title: Text, *values: str) -> Iterator[str]:
        for number, value in enumerate(filter(None, values)):
            yield paragraph(value, f"  {'' if number else title[self._lang]:<17} ")

    def _joined(self, items: Sequence[object]) -> str:
        return ", ".join(self._shortened([str(item) for item in items]))

    def _shortened(self, items: list[str]) -> list[str]:
        shown = items[: self._most]
        return shown if len(shown) == len(items) else [*shown, f"… (+{len(items) - len(shown)}, --all)"]
