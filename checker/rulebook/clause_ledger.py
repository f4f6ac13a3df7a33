"""A regulation clause by clause: what is checked, what no log can show, and what only informs."""

from collections import Counter
from collections.abc import Iterator
from datetime import datetime

from msgspec import Struct

from ...kb import KnowledgeBase
from ...kb.model import Clause, Flagged, Language, Region, parts_of, tr
from .explanation import ReadingEntry, reading_entry


class DutyEntry(Struct, frozen=True):
    kind: str  # obligation, prohibition, permission or information
    coverage: str  # checked, unobservable or informative
    text: str
    rules: tuple[str, ...]
    reason: str | None


class ClauseEntry(Struct, frozen=True):
    section: str
    label: str
    duties: tuple[DutyEntry, ...]


class TermEntry(Struct, frozen=True):
    """A flag that the rules read, a role, or something else that the regulation defines."""

    kind: str
    label: str
    definition: str | None  # of a role: what it may decide
    sections: tuple[str, ...]


class AmendmentEntry(Struct, frozen=True):
    label: str
    valid_from: datetime
    sections: tuple[str, ...]


class Ledger(Struct, frozen=True):
    region: str
    title: str
    valid_from: datetime | None
    checked: int
    unobservable: int
    informative: int
    gaps: tuple[str, ...]  # sections without an entry, and rules that no duty names
    clauses: tuple[ClauseEntry, ...]
    readings: tuple[ReadingEntry, ...]
    amendments: tuple[AmendmentEntry, ...]
    terms: tuple[TermEntry, ...]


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
        clauses=tuple(_clause(clause, lang) for clause in book.clauses),
        readings=tuple(reading_entry(reading, lang) for reading in book.readings),
        amendments=tuple(AmendmentEntry(a.label[lang], a.valid_from, a.sections) for a in book.amendments),
        terms=tuple(_terms(kb, book, lang)),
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


def _clause(clause: Clause, lang: Language) -> ClauseEntry:
    duties = (
        DutyEntry(d.kind, d.coverage, d.text[lang], d.rules, d.reason[lang] if d.reason else None)
        for d in clause.duties
    )
    return ClauseEntry(clause.section, clause.label[lang], tuple(duties))


def _gaps(region: Region) -> tuple[str, ...]:
    entered = {clause.section for clause in region.clauses if clause.duties}
    sections = dict.fromkeys((*region.contents, *(clause.section for clause in region.clauses)))
    named = {rule for clause in region.clauses for duty in clause.duties for rule in duty.rules}
    return (
        *(s for s in sections if s not in entered),
        *(rule.id for rule in region.rules if rule.id not in named),
    )
