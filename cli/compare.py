"""funkaudit compare"""

import sys
from collections.abc import Iterator, Mapping
from typing import Annotated

from typer import Argument, Option

from ..checker import rulebook
from ..checker.logs import Log, LogFile, ReadKeywords, Upload, read_logs
from ..checker.reports.lead import headline, leading
from ..checker.reports.plain import heading, paragraph, table
from ..checker.reports.words import COUNTED
from ..checker.rulebook.log_under_each_region import RunVerdict, SideBySide, side_by_side
from ..checker.rulebook.region_differences import Demand
from ..checker.say.labels import OUTCOME, RESPONSIBLE, SEVERITY
from ..kb import InputError, KnowledgeBase, load
from ..kb.model import Language, tr
from .options import LangOption, ListingFormatOption, OntologyOption, language, reads_logs
from .output import show

MOST_RUNS = 50
_EVENT = {"status": tr("Key"), "instruction": tr("Letter")}


@reads_logs
def compare(
    reading: ReadKeywords,
    logs: Annotated[
        list[str] | None, Argument(metavar="[LOG...]", help="Judge these under each region.")
    ] = None,
    regions: Annotated[str | None, Option(metavar="a,b", help="Compare only these regions.")] = None,
    ontology: OntologyOption = None,
    listing_format: ListingFormatOption = "text",
    lang: LangOption = None,
) -> None:
    """Show where the regulations differ, or a log's verdicts under each of them."""
    kb, lang = load(ontology or ()), language(lang)
    chosen = regions.split(",") if regions else ()
    if logs:
        result = side_by_side(_read(logs, kb, reading), kb, chosen, lang)
        show(listing_format, result, _verdicts(result, lang))
    else:
        comparison = rulebook.compare(kb, lang, chosen)
        show(listing_format, comparison, _differences(comparison, lang))


def _read(logs: list[str], kb: KnowledgeBase, options: ReadKeywords) -> Log:
    """A log that is judged under every region need not name one."""
    files: list[LogFile] = [Upload(name, sys.stdin.buffer.read()) if name == "-" else name for name in logs]
    try:
        return read_logs(files, kb, options)
    except InputError as error:
        if error.field != "region" or options.get("region"):
            raise
    return read_logs(files, kb, options | {"region": next(iter(kb.regions))})


def _differences(comparison: rulebook.Comparison, lang: Language) -> Iterator[str]:
    def per_region(title: str, values: Mapping[str, str | None]) -> list[str]:
        return [paragraph(title), *table((region, value or "-") for region, value in values.items())]

    yield from heading(tr("One key, different meanings")[lang])
    for key in comparison.keys:
        yield from per_region(f"{_EVENT[key.event][lang]} {key.value}", key.meanings)
    yield from heading(tr("One meaning, different keys")[lang])
    for meaning in comparison.meanings:
        yield from per_region(meaning.meaning, meaning.keys)
    for situation in comparison.situations:
        yield from heading(tr("Duties: {topic}", topic=situation.topic)[lang])
        rows = []
        for region, demands in situation.demands.items():
            cells = [_demand_cells(demand, lang) for demand in demands] or [["-", "", "", ""]]
            rows += [["" if number else region, *row] for number, row in enumerate(cells)]
        yield from table(rows)


def _demand_cells(demand: Demand, lang: Language) -> list[str]:
    label = f"{demand.label} [{demand.limit}]" if demand.limit else demand.label
    return [demand.sections[0], SEVERITY[demand.severity][lang], RESPONSIBLE[demand.responsible][lang], label]


def _lead(result: SideBySide, lang: Language) -> Iterator[str]:
    """A reason that holds in every region is given once."""
    reasons = {region: [n.message for n in leading(own.notes)] for region, own in result.regions.items()}
    shared = [said for said in next(iter(reasons.values())) if all(said in own for own in reasons.values())]
    for region, own in result.regions.items():
        yield paragraph(f"{region}: {headline(own.result, own.partial, lang)}")
        yield from (paragraph(said, "  - ") for said in reasons[region] if said not in shared)
    if shared:
        yield tr("In every region:")[lang]
        yield from (paragraph(said, "  - ") for said in shared)
    yield ""


def _verdicts(result: SideBySide, lang: Language) -> Iterator[str]:
    own = result.regions.values()
    yield from _lead(result, lang)
    counts = ([OUTCOME[o][lang], *(getattr(r.counts, o) for r in own), ""] for o in COUNTED)
    checkable = [tr("rules checkable")[lang], *(f"{r.checkable}/{r.rules}" for r in own), ""]
    yield from table([["", *result.regions, ""], *counts, checkable], right=range(1, len(own) + 1), indent="")
    yield ""
    others = dict.fromkeys(note.message for r in own for note in r.notes if note not in leading(r.notes))
    yield from (paragraph(message, "- ") for message in others)

    def cell(verdict: RunVerdict) -> str:
        count = f" ({len(verdict.violated)})" if len(verdict.violated) > 1 else ""
        return OUTCOME[verdict.outcome][lang] + count if verdict.outcome else "-"

    accused = [run for run in result.runs if any(verdict.violated for verdict in run.verdicts.values())]
    title = tr("Runs with a breach in some region: {count} of {runs}")
    judged = sum(not run.left_out for run in result.runs)
    yield from heading(title[lang].format(count=len(accused), runs=judged))
    rows = (
        [run.row, run.unit, run.incident or "", *map(cell, run.verdicts.values()), ""]
        for run in accused[:MOST_RUNS]
    )
    header = [*(title[lang] for title in (tr("Row"), tr("Unit"), tr("Incident"))), *result.regions, ""]
    if accused:
        yield from table([header, *rows], right=(0,), indent="")
    yield from ("", tr("--format json lists every run, with the rules.")[lang])
