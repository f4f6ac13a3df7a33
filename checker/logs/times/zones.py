"""From the wall clock to UTC, noting the times that a clock change leaves unclear."""

from datetime import datetime, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

import polars as pl

from ....kb.errors import InputError
from ....kb.model import tr
from ..cells import quoted
from ..coded import Coded
from .column import Stamps
from .spelling import DAY, MINUTE, SECOND, Form

QUARTER_HOUR = 15 * MINUTE  # clocks change at a multiple of it


class Unclear(NamedTuple):
    """The two readings of a time in the repeated hour. They are equal for a time in the skipped hour."""

    early: int
    late: int


def zone_named(name: str) -> ZoneInfo:
    try:
        zone = ZoneInfo("UTC" if name.strip().lower() == "utc" else name.strip())
        # The system also has files such as "Factory" and "localtime", which Polars does not take.
        pl.Series([0], dtype=pl.Datetime("ms", "UTC")).dt.convert_time_zone(zone.key)
        return zone
    except (KeyError, ValueError, OSError, pl.exceptions.ComputeError):
        cause = tr("There is no time zone {name}.", name=quoted(name))
        raise InputError(cause, tr("Use a name like Europe/Berlin or UTC."), field="timezone") from None


def to_utc(stamps: Stamps, zones: Coded[str]) -> tuple[pl.Series, dict[int, Unclear]]:
    """Whole times as milliseconds in UTC, taking the early reading; and the unclear ones by index."""
    local = stamps.are(Form.LOCAL)
    whole = stamps.where(stamps.are_whole())
    if not local.any():
        return whole, {}
    zones = zones.merged()
    days = Coded.of(stamps.where(local) // DAY).zip(zones)
    offsets = days.map(lambda pair: _steady_offset(*pair))
    utc = whole - offsets.series(pl.Int64)
    if None not in offsets.values:
        return utc, {}
    places = offsets.where(lambda offset: offset is None).arg_true()
    walls = stamps.ms[places]
    quarters = Coded.of(walls // QUARTER_HOUR).zip(Coded(zones.values, zones.codes[places]))
    early, late = (walls - _offsets(quarters, fold) for fold in (0, 1))
    differ = early != late
    readings = zip(places.filter(differ), early.filter(differ), late.filter(differ), strict=True)
    return utc.scatter(places, early), {index: Unclear(a, max(a, b)) for index, a, b in readings}


def _offsets(quarters: Coded[tuple[int, str]], fold: int) -> pl.Series:
    return quarters.map(lambda pair: _offset(pair[0] * QUARTER_HOUR, pair[1], fold)).series(pl.Int64)


def _steady_offset(day: int | None, zone: str) -> int | None:
    """The offset that holds all day; None on the day of a clock change."""
    if day is None:
        return 0
    offset = _offset(day * DAY, zone, fold=0)
    return offset if offset == _offset((day + 1) * DAY - 1, zone, fold=1) else None


def _offset(wall: int, zone: str, fold: int) -> int:
    moment = (datetime(1970, 1, 1) + timedelta(milliseconds=wall)).replace(fold=fold)
    return int((ZoneInfo(zone).utcoffset(moment) or timedelta()).total_seconds()) * SECOND
