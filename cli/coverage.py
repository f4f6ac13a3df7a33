"""funkaudit coverage"""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Annotated

from typer import Option

from ..checker import rulebook
from ..checker.reports.plain import heading, paragraph, table
from ..checker.rulebook import Ledger
from ..checker.rulebook.clause_ledger import TermEntry
from ..checker.say.labels import MODEL_LABELLED
from ..kb import load
from ..kb.model import Language, tr
from .explain import ending, reading_lines
from .options import LangOption, ListingFormatOption, OntologyOption, language
from .output import show

_COVERAGE = {"checked": tr("checked"), "unobservable": tr("not in a log"), "informative": tr("informative")}


def coverage(
    region: Annotated[str | None, Option(metavar="R", help="Only this region's ledger.")] = None,
    ontology: OntologyOption = None,
    listing_format: ListingFormatOption = "text",
    lang: LangOption = None,
) -> None:
    """Account for every clause: checked, impossible for a log to show, or informative."""
    kb, lang = load(ontology or ()), language(lang)
    ledgers = [rulebook.coverage(kb, name, lang) for name in ([region] if region else kb.regions)]
    show(listing_format, ledgers, chain(_totals(ledgers, lang), *(_lines(own, lang) for own in ledgers)))


def _totals(ledgers: Sequence[Ledger], lang: Language) -> list[str]:
    titles = (tr("sections"), *_COVERAGE.values(), tr("gaps"))
    rows = (
        [own.region, len(own.clauses), *(getattr(own, key) for key in _COVERAGE), ", ".join(own.gaps) or "-"]
        for own in ledgers
    )
    totals = table([["", *(title[lang] for title in titles)], *rows], right=range(1, 5), indent="")
    return [*totals, "", paragraph(MODEL_LABELLED[lang])]


def _lines(ledger: Ledger, lang: Language) -> Iterator[str]:
    yield from heading(f"{ledger.title} ({ledger.region})")
    for remark in filter(None, (ending(ledger.valid_until, ledger.successors, lang), ledger.remark)):
        yield from (paragraph(remark), "")
    width = max(len(word[lang]) for word in _COVERAGE.values())
    for clause in ledger.clauses:
        yield paragraph(f"{clause.section} {clause.label}")
        for duty in clause.duties:
            yield paragraph(duty.text, f"  {_COVERAGE[duty.coverage][lang]:{width}}  ")
            for detail in filter(None, (duty.summary, ", ".join(duty.rules), duty.reason)):
                yield paragraph(detail, " " * (width + 4) + "> ")
    amendments = (
        (f"{a.valid_from:%Y-%m-%d}", f"{a.label} (§ {', '.join(a.sections)})") for a in ledger.amendments
    )
    terms = (paragraph(_term(term), "  - ") for term in ledger.terms)
    for title, lines in (
        (tr("Amendments"), table(amendments)),
        (tr("Flags, roles and other terms"), terms),
        (tr("Flaws in the text, and how we read them"), reading_lines(ledger.readings)),
    ):
        if body := list(lines):
            yield from ("", f"{title[lang]}:", *body)


def _term(term: TermEntry) -> str:
    aside = ", ".join((term.kind, *(f"§ {section}" for section in term.sections)))
    return f"{term.label} ({aside})" + (f": {term.definition}" if term.definition else "")
