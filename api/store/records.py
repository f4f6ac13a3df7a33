"""What the store hands out."""

from datetime import datetime
from typing import Any, Literal

from msgspec import Struct

from ...checker.audit import Counts, Overview, Result
from ...kb.model import Language

Ruling = Literal["confirmed", "dismissed"]


class Decision(Struct, frozen=True):
    decision: Ruling
    name: str
    reason: str
    time: datetime


class Wish(Struct, frozen=True):
    """The language in which a request wants to read an audit."""

    lang: Language
    firm: bool  # named, and not just preferred


class Review(Struct, frozen=True):
    """The audit's findings by their latest decision."""

    confirmed: int
    dismissed: int
    undecided: int


class SavedAudit(Overview, frozen=True, kw_only=True):
    """A check's result without its findings. `options` are those that the request gave."""

    id: str
    created: datetime
    input_hash: str
    options: dict[str, Any]
    review: Review


class AuditEntry(Struct, frozen=True):
    id: str
    created: datetime
    input_hash: str
    ontology: str
    files: tuple[str, ...]
    regions: tuple[str, ...]
    first: str | None
    last: str | None
    events: int
    summary: Counts
    breaches: int
    hints: int
    review: Review
    result: Result
    partial: bool
    limitations: tuple[str, ...]  # the messages of the notes that limit the result
    lang: Language  # of these messages


def entry_of(audit: SavedAudit) -> AuditEntry:
    return AuditEntry(
        id=audit.id,
        created=audit.created,
        input_hash=audit.input_hash,
        ontology=audit.ontology,
        files=tuple(file.name for file in audit.input.files),
        regions=tuple(regulation.region for regulation in audit.regulations),
        first=audit.input.first,
        last=audit.input.last,
        events=audit.input.events,
        summary=audit.summary,
        breaches=audit.breaches,
        hints=audit.hints,
        review=audit.review,
        result=audit.result,
        partial=audit.partial,
        limitations=tuple(note.message for note in audit.input.notes if note.partial),
        lang=audit.lang,
    )
