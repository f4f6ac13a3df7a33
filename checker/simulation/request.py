"""Checks what a caller asks for, and runs the simulation."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import BinaryIO

from ...kb import InputError, KnowledgeBase
from ...kb.model import tr
from .book import Book, Slip, read_book
from .schedule import Plan, episodes
from .untidy import KINDS, Setting, untidied
from .writing import EventLog, Layout, WideTable, write, write_answers

START = date(2025, 3, 3)
DAYS = 7
_MOST_DAYS = 1_000_000
_LAST_YEAR = 5000


@dataclass(frozen=True, kw_only=True)
class Request:
    """The options of `funkaudit simulate`."""

    region: str
    days: int | None = None
    events: int | None = None
    units: int | None = None
    seed: int = 1
    start: date = START
    slips: int = 0
    slip_rate: float = 0
    kinds: Sequence[str] = ()
    layout: Layout = "events"
    records: Sequence[str] | None = None
    scenarios: Path | None = None
    untidy: bool | Collection[str] = False  # every kind of untidiness, or some


def simulate(
    request: Request,
    kb: KnowledgeBase,
    log: BinaryIO,
    answers: BinaryIO | None = None,
    alarms: BinaryIO | None = None,
) -> None:
    """`alarms` takes the alarm rows in place of the log, with times in UTC that do not say so."""
    _refuse_conflicts(request, alarms_apart=alarms is not None)
    region = kb.region(request.region)
    book = read_book(region.id, kb, request.scenarios)
    records = _channels(request.records, kb)
    plan = Plan(
        timezone=region.timezone,
        start=request.start,
        days=_MOST_DAYS if request.events else request.days or DAYS,
        units=request.units,
        seed=request.seed,
        kinds=_visible_slips(request, book, records, kb),
        slips=request.slips,
        slip_rate=request.slip_rate,
    )
    table = WideTable(kb, region) if request.layout == "wide" else EventLog(kb, region, records)
    most = request.events or math.inf
    played = episodes(book, plan, lambda: table.events >= most)
    if request.untidy:
        kinds = list(KINDS if request.untidy is True else request.untidy)
        _choose(kinds, list(KINDS), "--untidy")
        played = untidied(played, kinds, Setting(kb, region, table, request.seed))
    planted = write(played, table, log, alarms)
    if answers:
        write_answers(planted, region, answers)


def _refuse_conflicts(request: Request, *, alarms_apart: bool) -> None:
    conflicts = {
        ("--days", "--events"): request.days and request.events,
        ("--slips N", "--events"): request.slips and request.events,
        ("--records", "--layout wide"): request.records and request.layout == "wide",
        ("--alarms", "--layout wide"): alarms_apart and request.layout == "wide",
    }
    for (one, other), given in conflicts.items():
        if given:
            raise InputError(
                tr("{one} and {other} do not go together.", one=one, other=other),
                tr("Leave one of them out."),
            )
    if request.start.year > _LAST_YEAR or request.start.year < 1970:
        years = tr("--start must lie in 1970 to {last}.")
        raise InputError(years.format(last=_LAST_YEAR))


def _channels(records: Sequence[str] | None, kb: KnowledgeBase) -> set[str]:
    known = [channel.id for channel in kb.channels]
    _choose(records or (), [*known, "all"], "--records")
    return set(known if not records or "all" in records else records)


def _visible_slips(request: Request, book: Book, records: set[str], kb: KnowledgeBase) -> list[Slip]:
    """Only a slip that shows in the log is planted, so that the answers can be held against a checker."""
    _choose(request.kinds, list(book.slips), "--kind")
    every = [channel.id for channel in kb.channels]
    return [
        slip
        for name, slip in book.slips.items()
        if not request.kinds or name in request.kinds
        if (slip.source.wide if request.layout == "wide" else records.issuperset(slip.source.needs or every))
    ]


def _choose(names: Sequence[str], known: list[str], option: str) -> None:
    for name in names:
        if name not in known:
            raise InputError(
                tr("{option} knows no {name!r}.", option=option, name=name),
                tr("Use one of: {known}.", known=", ".join(known)),
            )
