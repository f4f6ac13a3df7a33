"""What the store hands out."""

from datetime import UTC, datetime
from typing import TYPE_CHECKING, Annotated, Any, Literal

from msgspec import Meta, Struct, convert, structs

from ...checker.audit import Counts, Overview, Result
from ...checker.say.review import CAUSES
from ...kb.model import Language

Ruling = Literal["confirmed", "dismissed"]
Standpoint = Literal["confirmed", "dismissed", "undecided"]
if TYPE_CHECKING:
    Cause = str
else:
    Cause = Literal[tuple(CAUSES)]
OptionalCause = Annotated[Cause | None, Meta(description="One of /v1/causes.")]
Statement = Annotated[str | None, Meta(description="What the crew said about it.")]
Standing = Annotated[str | None, Meta(description="The id of the standing dismissal that made the decision.")]
InSeries = Annotated[str | None, Meta(description="The name of the series that the audit belongs to.")]


class Decision(Struct, frozen=True):
    decision: Annotated[Standpoint, Meta(description="`undecided` takes the decision before it back.")]
    name: str
    reason: str
    time: datetime
    cause: OptionalCause = None
    statement: Statement = None
    standing: Standing = None


def now() -> datetime:
    return datetime.now(UTC).replace(microsecond=0)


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
    series: InSeries = None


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
    series: InSeries = None


class SeriesEntry(Struct, frozen=True):
    """A series, as the list has it."""

    name: Annotated[str, Meta(description="The name of the series.")]
    audits: Annotated[int, Meta(description="How many audits it has.")]
    regions: Annotated[list[str], Meta(description="The regions of their logs.")]
    first: Annotated[str | None, Meta(description="The time of its first event.")]
    last: Annotated[str | None, Meta(description="The time of its last event.")]


class DamagedAudit(Struct, frozen=True):
    """It cannot be read, only deleted."""

    id: Annotated[str, Meta(description="The audit's id.")]
    created: Annotated[str, Meta(description="When it was saved.")]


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
