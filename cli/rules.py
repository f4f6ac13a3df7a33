"""funkaudit rules"""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Annotated

from typer import Exit, Option

from ..checker.reports.plain import heading, paragraph, printable, table
from ..checker.rulebook import RuleEntry, list_rules
from ..checker.rulebook.example_checks import Failure, failures, omissions
from ..checker.say.labels import MODEL_LABELLED, RESPONSIBLE, SEVERITY
from ..kb import KnowledgeBase, load
from ..kb.model import Language, tr
from .options import LangOption, ListingFormatOption, OntologyOption, language
from .output import show

_MAY_BIND = tr("(the ontology leaves open whether it binds)")


def rules(
    region: Annotated[str | None, Option(metavar="R", help="Only this region's rules.")] = None,
    unit_type: Annotated[str | None, Option(metavar="T", help="Only rules that may bind this type.")] = None,
    mission: Annotated[str | None, Option(metavar="M", help="Only rules that may bind this mission.")] = None,
    test: Annotated[bool, Option("--test", help="Run the examples beside the rules.")] = False,
    ontology: OntologyOption = None,
    listing_format: ListingFormatOption = "text",
    lang: LangOption = None,
) -> None:
    """List the rules, or run their examples."""
    kb, lang = load(ontology or ()), language(lang)
    entries = list_rules(kb, region, lang, unit_type=unit_type, mission=mission)
    if test:
        _run_examples(kb, entries, lang, listing_format)
    else:
        show(listing_format, entries, _lines(kb, entries, lang))


def _lines(kb: KnowledgeBase, entries: Sequence[RuleEntry], lang: Language) -> Iterator[str]:
    for region, grouped in groupby(entries, key=lambda entry: entry.region):
        everywhere = tr("Plausibility hints, for every region")
        yield from heading(kb.regions[region].title if region else everywhere[lang])
        rows = []
        for entry in grouped:
            section = entry.sections[0] if region else ""
            caveat = f" {_MAY_BIND[lang]}" if entry.binds == "unknown" else ""
            severity, who = SEVERITY[entry.severity][lang], RESPONSIBLE[entry.responsible][lang]
            rows += [[section, severity, who, entry.id], ["", "", "", entry.label + caveat]]
        yield from table(rows)
    yield from ("", paragraph(MODEL_LABELLED[lang]))


def _run_examples(kb: KnowledgeBase, entries: list[RuleEntry], lang: Language, listing_format: str) -> None:
    chosen = [kb.rule(entry.id) for entry in entries]
    failed = [failure for rule in chosen for failure in failures(kb, rule)]
    lacking = [omission for rule in chosen for omission in omissions(rule)]
    passed = sum(len(rule.examples) for rule in chosen) - len(failed)
    total = tr("{passed} passed, {count} failed", passed=passed, count=len(failed))

    def entry(f: Failure) -> dict[str, object]:
        return {"rule": f.rule, "example": f.example and f.example[lang], "problem": f.problem[lang]}

    listed = {"failures": list(map(entry, failed)), "omissions": list(map(entry, lacking))}
    lines = [printable(f"{f.rule}: {f.problem[lang]}") for f in failed + lacking]
    show(listing_format, {"passed": passed, "failed": len(failed), **listed}, [*lines, total[lang]])
    raise Exit(1 if failed else 0)
