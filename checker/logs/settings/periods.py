"""Reads the times that options name, as milliseconds."""

from datetime import UTC, datetime

import polars as pl

from ....kb.errors import InputError
from ....kb.model import tr
from ..cells import quoted
from ..coded import Coded
from ..times.column import read_stamps
from ..times.date_order import DateOrder
from ..times.spelling import DAY, Form, milliseconds
from ..times.zones import to_utc

_LAST_SECOND = DAY - 1000  # a date alone includes its whole day
_CLOCK_AHEAD = 60_000  # by so much, the clock of the program that sends the events may be ahead of ours


def end_of(until: str | datetime, zone: str, date_order: str | None, last_event: int) -> int:
    if isinstance(until, str) and until.strip().lower() == "now":
        now = milliseconds(datetime.now(UTC))
        return last_event if now < last_event <= now + _CLOCK_AHEAD else now
    text = until.isoformat() if isinstance(until, datetime) else until
    end = _moment(text, _LAST_SECOND, zone, date_order)
    if end is None:
        cause = tr("{text} is no date and time.", text=quoted(text))
        raise InputError(cause, tr("Write --until like 2025-03-31T23:59:59."), field="until")
    return end


def period_of(period: str, zone: str, date_order: str | None) -> tuple[int, int]:
    """FROM..TO, or one day."""
    first, dots, last = period.partition("..")
    start = _moment(first, 0, zone, date_order)
    end = _moment(last if dots else first, _LAST_SECOND, zone, date_order)
    if start is None or end is None or end <= start:
        example = "2025-03-04T07:00..2025-03-04T12:30"
        remedy = tr("Write --exclude like {example}, the earlier time first.", example=example)
        raise InputError(tr("{period} is no period.", period=quoted(period)), remedy, field="exclude")
    return start, end


def _moment(text: str, into_day: int, zone: str, date_order: str | None) -> int | None:
    cells = pl.Series([text.strip()])
    stamps = read_stamps(cells, DateOrder(None, [cells], date_order))
    stamps = stamps.unless(stamps.are(Form.DATE), Form.LOCAL, stamps.ms + into_day)
    moment: int | None = to_utc(stamps, Coded.constant(zone, 1))[0].item()
    return moment
