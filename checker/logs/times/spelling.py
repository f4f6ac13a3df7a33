"""Reads one date or time, however it is spelled."""

import re
from collections.abc import Callable
from datetime import date, datetime
from enum import IntEnum
from typing import NamedTuple

from ..cells import clean, fold

SECOND, MINUTE, HOUR, DAY = 1000, 60_000, 3_600_000, 86_400_000
MINUTE_SLACK = 59_000
EPOCH = date(1970, 1, 1).toordinal()
EXCEL_EPOCH = date(1899, 12, 30).toordinal() - EPOCH
EARLIEST, LATEST = ((date(year, 1, 1).toordinal() - EPOCH) * DAY for year in (1990, 2100))
LATEST_UNIX = 2_200_000_000 * SECOND  # beyond 2039, ten digits are more likely YYMMDDhhmm


class Form(IntEnum):
    MISSING = 0
    LOCAL = 1  # date and time on the wall clock
    INSTANT = 2  # with an offset, or Unix time
    CLOCK = 3  # time of day only
    DATE = 4  # date only
    UNREADABLE = 5


class Stamp(NamedTuple):
    form: Form
    ms: int | None = None  # since 1970, or since midnight
    slack: int = 0


MISSING, UNREADABLE = Stamp(Form.MISSING), Stamp(Form.UNREADABLE)
MonthFirst = Callable[[], bool]  # asked only where a date like 03/04/2025 needs it

MONTHS = {
    fold(name): number
    for number, names in enumerate(
        (
            "jan januar january jänner janv janvier",
            "feb februar february févr février",
            "mar mrz mär märz march mars",
            "apr april avr avril",
            "mai may",
            "jun juni june juin",
            "jul juli july juil juillet",
            "aug august août",
            "sep sept september septembre",
            "okt oct oktober october octobre",
            "nov november novembre",
            "dez dec dezember december décembre",
        ),
        start=1,
    )
    for name in names.split()
}
ZONE_HOURS = {"Z": 0, "UTC": 0, "GMT": 0, "MEZ": 1, "CET": 1, "MESZ": 2, "CEST": 2}

_ZONE = r"(?: ?(?P<zone>Z|UTC|GMT|MES?Z|CES?T|(?:UTC|GMT)?[+-]\d\d(?::?\d\d)?)(?:\[[\w/]+\])?)?"
_CLOCK = (
    r"(?P<H>\d\d?)[:.h](?P<M>\d\d)(?:[:.](?P<S>\d\d)(?P<f>[.,:]\d{1,9})?)?"
    r"(?: ?(?P<p>[AP]\.?M\.?)| ?Uhr| ?h)?" + _ZONE
)
_COMPACT_CLOCK = r"(?P<H>\d\d)(?P<M>\d\d)(?:(?P<S>\d\d)(?P<f>[.,]\d{1,9}|\d{3})?)?" + _ZONE
_WEEKDAY = r"(?:[^\W\d]{2,10}\.?,? )?"
_THEN_CLOCK = rf"(?:(?:T|_|,? (?:um |at |à |- )?|,|-){_CLOCK})?"
_DATES = (
    r"(?P<Y>\d{4})[-/.](?P<m>\d\d?)[-/.](?P<d>\d\d?)",
    rf"{_WEEKDAY}(?P<d>\d\d?)\. ?(?P<m>\d\d?)\. ?(?P<Y>\d{{4}}|\d\d)",
    rf"{_WEEKDAY}(?P<a>\d\d?)[-/](?P<b>\d\d?)[-/](?P<Y>\d{{4}}|\d\d)",
    rf"{_WEEKDAY}(?P<d>\d\d?)\.?[ -](?P<name>[^\W\d]+)\.?[ -](?P<Y>\d{{4}}|\d\d)",
    rf"{_WEEKDAY}(?P<name>[^\W\d]+)\.? (?P<d>\d\d?),? (?P<Y>\d{{4}})",
)
_COMPACT_DATE = r"(?P<Y>(?:19|20)\d\d)(?P<m>\d\d)(?P<d>\d\d)"
SPELLINGS = (
    *(day + _THEN_CLOCK for day in _DATES),
    rf"{_COMPACT_DATE}(?:[T _-]?{_COMPACT_CLOCK})?",
    rf"{_COMPACT_DATE}[T _-]{_CLOCK}",
    *(rf"(?=\d\d?[:h]){_CLOCK},? (?:am |on |le |[-/] )?\(?{day}\)?" for day in _DATES),
)
CLOCK = re.compile(r"(?=\d\d?[:h]|\d\d?\.\d\d(?:\.\d\d| ?Uhr))" + _CLOCK, re.IGNORECASE)
NEXT_DAY = re.compile(r"(?P<clock>\d\d?:\d\d(?::\d\d)?) ?\(?\+1\)?|(?P<hour>2[4-9])(?P<rest>:\d\d:\d\d)")
SIX_DIGITS = re.compile(r"(?P<H>\d\d)(?P<M>\d\d)(?P<S>\d\d)")
# Quick, and spares trying the spellings on all the rest.
MAY_BE_DATE = re.compile(r"\d{8}|\d[-/.] ?\d\d?[-/.] ?\d|\d\.?[ -][^\W\d]+\.?[ -]\d\d|\d,? \d{4}")
NUMBER = re.compile(r"(\d{1,19})(?:[.,](\d{1,20}))?")
GROUPED = re.compile(r"\d\d?([.,' ])\d{3}(?:\1\d{3}){2,3}")  # 20.240.102.082.752
DOTNET = re.compile(r"\\?/Date\((\d{12,13})(?:[+-]\d{4})?\)\\?/")
# What people and databases write for "never". An x or a tick may stand for a time that was not noted.
PLACEHOLDER = re.compile(
    r"[-–—./\\_:* ]+|entf(?:ä|ae)llt|entf\.?|kein(?:e[rs]?)?|ohne|leer|nein|no|non|néant|aucune?|nil|n\. ?[avbz]\.?"
    r"|k\. ?[tz]\.?|kein(?: Transport|e Angabe| Status)|not applicable|not sent|fehlt|falsch|false|faux"
    r"|nicht (?:erfolgt|vorhanden|zutreffend|gedrückt|gesendet)"
    r"|(?:0|0{8,14}|0000-00-00|00\.00\.0000|0001-01-01|01\.01\.0001|1900-01-01|0[01]\.01\.1900|1970-01-01"
    r"|01\.01\.1970|1899-12-30|30\.12\.1899)(?:[T ]00:00(?::00(?:\.0+)?)?Z?)?|99:99(?::99)?"
    r"|(?:1970-01-01|01\.01\.1970)[T ]0?[01]:00(?::00(?:\.0+)?)?(?:\+0[01]:?00)?"  # Unix time 0, also in CET
    r"|\\?/Date\((?:0|-621355\d{8}|25340\d{10})(?:[+-]\d{4})?\)\\?/|99991231\d*|2958465(?:[.,]\d+)?",
    re.IGNORECASE,
)
FILLER_YEARS = (0, 1, 1753, 2999, 4712, 9999)  # the ends of databases' calendars
# 0:07:12, 25:28, 432, 7,2 min, 7 min 12 s, PT7M12S
DURATION = re.compile(
    r"\+?(?:0?[0-3]:\d\d:\d\d|\d{1,3}:\d\d|\d{1,4}(?:[.,]\d+)?|(?:[\d.,]+ ?(?:h|std|m|min|s|sek|sec)\.? ?)+)"
    r"|PT[\d.HMS]+|1899-12-3[01] 0[0-3]:\d\d:\d\d\S*",
    re.IGNORECASE,
)


def read_stamp(cell: str | None, month_first: MonthFirst) -> Stamp:
    text = clean(cell)
    if text is None or PLACEHOLDER.fullmatch(text):
        return MISSING
    try:
        stamp = _read(text, month_first)
    except (ValueError, KeyError):
        return UNREADABLE
    is_plausible = stamp.form in (Form.CLOCK, Form.MISSING) or EARLIEST <= (stamp.ms or 0) < LATEST
    return stamp if is_plausible else UNREADABLE


def either_way(cell: str | None) -> Stamp:
    """For telling what a cell holds, before the order of day and month is known."""
    stamp = read_stamp(cell, lambda: False)
    return read_stamp(cell, lambda: True) if stamp == UNREADABLE else stamp


def is_time(cell: str | None) -> bool:
    return either_way(cell).ms is not None


def has_date(cell: str) -> bool:
    return is_time(cell) and either_way(cell).form != Form.CLOCK


def has_clock(cell: str) -> bool:
    """Not midnight, which is how a workbook gives a date, and not a short number, which may be anything."""
    return bool((either_way(cell).ms or 0) % DAY) and not (cell.isdigit() and len(cell) < 10)


def mentions_clock(cell: str) -> bool:
    """Also among other text, or beside a date that cannot be read."""
    return bool(re.search(r"\d:\d\d", cell))


def may_be_duration(cell: str) -> bool:
    return bool(DURATION.fullmatch(cell))


def match_date(text: str) -> re.Match[str] | None:
    if not MAY_BE_DATE.search(text):
        return None
    return next(filter(None, (re.fullmatch(spelling, text, re.IGNORECASE) for spelling in SPELLINGS)), None)


def _read(text: str, month_first: MonthFirst) -> Stamp:
    if GROUPED.fullmatch(text):
        text = re.sub(r"\D", "", text)
    if match := match_date(text):
        try:
            return _dated(match.groupdict(), month_first)
        except ValueError:
            if not text.isdigit():  # else it may still be Unix time
                raise
    if match := NEXT_DAY.fullmatch(text):  # 00:14:30 (+1), 24:14:30
        stamp = _read(match["clock"] or f"{int(match['hour']) - 24}{match['rest']}", month_first)
        return stamp._replace(ms=(stamp.ms or 0) + DAY)
    if match := CLOCK.fullmatch(text) or SIX_DIGITS.fullmatch(text):
        parts = match.groupdict()
        return UNREADABLE if parts.get("zone") else Stamp(Form.CLOCK, *_clock(parts))
    if match := DOTNET.fullmatch(text):
        return Stamp(Form.INSTANT, int(match[1]))
    if match := NUMBER.fullmatch(text):
        return _number(match[1], match[2] or "")
    return UNREADABLE


def _dated(parts: dict[str, str], month_first: MonthFirst) -> Stamp:
    year = int(parts["Y"]) + (2000 if len(parts["Y"]) == 2 else 0)
    if year in FILLER_YEARS:
        return MISSING
    if year in (1899, 1900, 1904):  # a spreadsheet's time of day, on its day zero
        numbers = {int(parts.get(name) or 0) for name in "mdab"}
        if numbers <= ({0, 12, 30, 31} if year == 1899 else {0, 1}):
            return MISSING if parts["H"] is None else Stamp(Form.CLOCK, *_clock(parts))
    if "a" in parts:
        first, second = int(parts["a"]), int(parts["b"])
        month, day = (first, second) if first == second or month_first() else (second, first)
    else:
        month, day = MONTHS[fold(parts["name"])] if "name" in parts else int(parts["m"]), int(parts["d"])
    midnight = (date(year, month, day).toordinal() - EPOCH) * DAY
    if parts["H"] is None:
        return Stamp(Form.DATE, midnight)
    clock, slack = _clock(parts)
    if parts["zone"]:
        return Stamp(Form.INSTANT, midnight + clock - _offset(parts["zone"].upper()), slack)
    return Stamp(Form.LOCAL, midnight + clock, slack)


def _clock(parts: dict[str, str]) -> tuple[int, int]:
    hour, minute, second = int(parts["H"]), int(parts["M"]), int(parts["S"] or 0)
    if half := parts.get("p"):
        if hour > 12:
            raise ValueError(hour)
        hour = hour % 12 + (12 if half[0] in "pP" else 0)
    fraction = int((parts.get("f") or "").lstrip(".,:").ljust(3, "0")[:3])
    ms = hour * HOUR + minute * MINUTE + second * SECOND + fraction
    if minute > 59 or second > 60 or ms > DAY:
        raise ValueError(ms)
    return ms, 0 if parts["S"] else MINUTE_SLACK


def _offset(zone: str) -> int:
    if zone in ZONE_HOURS:
        return ZONE_HOURS[zone] * HOUR
    digits = re.sub(r"\D", "", zone)
    hours, minutes = int(digits[:2]), int(digits[2:] or 0)
    if hours > 14 or minutes > 59:
        raise ValueError(zone)
    return (hours * HOUR + minutes * MINUTE) * (-1 if "-" in zone else 1)


def _number(whole: str, decimals: str) -> Stamp:
    """Unix time in seconds to nanoseconds, or a spreadsheet's count of days."""
    if len(whole) in (10, 13, 16, 19):
        ms = int((whole + decimals).ljust(13, "0")[:13])
        return Stamp(Form.INSTANT, ms) if ms < LATEST_UNIX else UNREADABLE
    clock = round(float(f"0.{decimals or 0}") * 86_400) * SECOND
    if whole == "0":
        return Stamp(Form.CLOCK, clock)
    if len(whole) == 5:
        return Stamp(Form.LOCAL, (int(whole) + EXCEL_EPOCH) * DAY + clock)
    return UNREADABLE


def milliseconds(moment: datetime) -> int:
    """Since 1970."""
    return round(moment.timestamp() * 1000)
