"""A regulation clause by clause: what is checked, what no log can show, and what only informs."""

from collections import Counter
from collections.abc import Iterator
from datetime import datetime
from typing import Annotated

from msgspec import Meta, Struct

from ...kb import KnowledgeBase
from ...kb.model import Clause, Flagged, Language, Region, parts_of, tr
from .duties import DutyEntry, duty_entry
from .explanation import ReadingEntry, reading_entry
from .fields import Label, RegionId, Section, Sections, Successors, Title, ValidFrom, ValidUntil


class ClauseEntry(Struct, frozen=True):
    """One section of a regulation."""

    section: Section
    label: Label
    duties: Annotated[tuple[DutyEntry, ...], Meta(description="What it says.")]


class TermEntry(Struct, frozen=True):
    """A flag that the rules read, a role, or something else that the regulation defines."""

    kind: Annotated[str, Meta(description="What sort of term it is.")]
    label: Label
    definition: Annotated[str | None, Meta(description="What it means; of a role, what it may decide.")]
    sections: Sections


class AmendmentEntry(Struct, frozen=True):
    """A later change to a regulation."""

    label: Label
    valid_from: Annotated[datetime, Meta(description="The local time from which it holds.")]
    sections: Sections


class Ledger(Struct, frozen=True):
    """The account of every section of a regulation."""

    region: RegionId
    title: Title
    valid_from: ValidFrom
    checked: Annotated[int, Meta(description="How many statements rules check.")]
    unobservable: Annotated[int, Meta(description="How many no log can show.")]
    informative: Annotated[int, Meta(description="How many leave nothing to check.")]
    gaps: Annotated[
        tuple[str, ...], Meta(description="Sections without an entry, and rules that no duty names.")
    ]
    clauses: Annotated[tuple[ClauseEntry, ...], Meta(description="In the order of the text.")]
    readings: Annotated[tuple[ReadingEntry, ...], Meta(description="Where the text is unclear.")]
    amendments: Annotated[tuple[AmendmentEntry, ...], Meta(description="Oldest first.")]
    terms: Annotated[tuple[TermEntry, ...], Meta(description="Its flags, roles and other terms.")]
    valid_until: ValidUntil = None
    successors: Successors = ()
    remark: Annotated[str | None, Meta(description="What became of the regulation or its centre.")] = None


def coverage(kb: KnowledgeBase, region: str, lang: Language = "en") -> Ledger:
    book = kb.region(region)
    counts = Counter(duty.coverage for clause in book.clauses for duty in clause.duties)
    return Ledger(
        region=book.id,
        title=book.title,
        valid_from=book.valid_from,
        checked=counts["checked"],
        unobservable=counts["unobservable"],
        informative=counts["informative"],
        gaps=_gaps(book),
        clauses=tuple(_clause(book, clause, lang) for clause in book.clauses),
        readings=tuple(reading_entry(reading, lang) for reading in book.readings),
        amendments=tuple(AmendmentEntry(a.label[lang], a.valid_from, a.sections) for a in book.amendments),
        terms=tuple(_terms(kb, book, lang)),
        valid_until=book.valid_until,
        successors=book.successors,
        remark=book.remark[lang] if book.remark else None,
    )


def _terms(kb: KnowledgeBase, region: Region, lang: Language) -> Iterator[TermEntry]:
    flags_read = {part.flag for part in parts_of(region.rules, Flagged)}
    for flag in kb.flags:
        if flag.notation in flags_read:
            yield TermEntry(tr("flag")[lang], flag.notation, flag.label[lang], ())
    for role in region.roles:
        decides = role.decides[lang] if role.decides else None
        yield TermEntry(tr("role")[lang], role.label[lang], decides, role.sections)
    for term in sorted(region.definitions, key=lambda term: term.kind):
        definition = term.definition[lang] if term.definition else None
        yield TermEntry(kb.labels[term.kind][lang], term.label[lang], definition, term.sections)


def _clause(region: Region, clause: Clause, lang: Language) -> ClauseEntry:
    duties = (duty_entry(region, duty, lang) for duty in clause.duties)
    return ClauseEntry(clause.section, clause.label[lang], tuple(duties))


def _gaps(region: Region) -> tuple[str, ...]:
    entered = {clause.section for clause in region.clauses if clause.duties}
    sections = dict.fromkeys((*region.contents, *(clause.section for clause in region.clauses)))
    named = {rule for clause in region.clauses for duty in clause.duties for rule in duty.rules}
    return (
        *(s for s in sections if s not in entered),
        *(rule.id for rule in region.rules if rule.id not in named),
    )
