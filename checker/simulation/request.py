"""What a caller asks for, and the checks on it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from ...kb import InputError, KnowledgeBase
from ...kb.model import tr
from .book import Book, Slip
from .writing import Layout

_LAST_YEAR = 5000


@dataclass(frozen=True, kw_only=True)
class Request:
    """The options of `funkaudit simulate`."""

    region: str
    days: int | None = None
    events: int | None = None
    units: int | None = None
    seed: int = 1
    start: date = date(2025, 3, 3)
    slips: int = 0
    slip_rate: float = 0
    kinds: Sequence[str] = ()
    layout: Layout = "events"
    records: Sequence[str] | None = None
    scenarios: Path | None = None
    untidy: bool | Collection[str] = False  # every kind of untidiness, or some


def refuse_conflicts(request: Request, *, alarms_apart: bool) -> None:
    conflicts = {
        ("--days", "--events"): request.days and request.events,
        ("--slips N", "--events"): request.slips and request.events,
        ("--records", "--layout wide"): request.records and request.layout == "wide",
        ("--alarms", "--layout wide"): alarms_apart and request.layout == "wide",
    }
    for (one, other), given in conflicts.items():
        if given:
            cause = tr("{one} and {other} do not go together.", one=one, other=other)
            raise InputError(cause, tr("Leave one of them out."))
    if not 1970 <= request.start.year <= _LAST_YEAR:
        raise InputError(tr("--start must lie in 1970 to {last}.", last=_LAST_YEAR))


def channels(records: Sequence[str] | None, kb: KnowledgeBase) -> set[str]:
    known = [channel.id for channel in kb.channels]
    choose(records or (), [*known, "all"], "--records")
    return set(known if not records or "all" in records else records)


def visible_slips(request: Request, book: Book, records: set[str], kb: KnowledgeBase) -> list[Slip]:
    """Only a slip that shows in the log is planted, so that the answers can be held against a checker."""
    choose(request.kinds, list(book.slips), "--kind")
    every = [channel.id for channel in kb.channels]
    return [
        slip
        for name, slip in book.slips.items()
        if not request.kinds or name in request.kinds
        if (slip.source.wide if request.layout == "wide" else records.issuperset(slip.source.needs or every))
    ]


def choose(names: Sequence[str], known: list[str], option: str) -> None:
    for name in names:
        if name not in known:
            cause = tr("{option} knows no {name!r}.", option=option, name=name)
            raise InputError(cause, tr("Use one of: {known}.", known=", ".join(known)))
