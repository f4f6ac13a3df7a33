"""What the store hands out."""

from datetime import datetime
from typing import Any, Literal

from msgspec import Struct, convert, structs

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
    """The other fields are the audit's own."""
    given = audit.input
    gathered = {
        "files": [file.name for file in given.files],
        "regions": [regulation.region for regulation in audit.regulations],
        "limitations": [note.message for note in given.notes if note.partial],
    }
    extent = {"first": given.first, "last": given.last, "events": given.events}
    return convert(structs.asdict(audit) | gathered | extent, AuditEntry)
