"""A period of a series, as figures and reports see it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Annotated, Literal
from zoneinfo import ZoneInfo

import polars as pl
from msgspec import Meta, Struct

from ...kb import InputError
from ...kb.model import tr
from ..audit import Audit
from ..logs.times.spelling import milliseconds

YEARS = range(1900, 3000)


class Gap(Struct, frozen=True):
    """A time that no export covers."""

    since: Annotated[datetime, Meta(description="The last event before it, or the period's start.")]
    before: Annotated[datetime, Meta(description="The first event after it, or the period's end.")]


class Change(Struct, frozen=True):
    """A difference between two exports, across which figures do not compare."""

    time: Annotated[datetime, Meta(description="The first event that counts from the later export.")]
    kind: Annotated[Literal["rules", "records", "parameters"], Meta(description="What differs.")]
    message: Annotated[str, Meta(description="The change in words.")]


class Scope(Struct, frozen=True):
    """What a period of a series rests on."""

    name: Annotated[str, Meta(description="The name of the series.")]
    since: Annotated[datetime | None, Meta(description="The period's start, inclusive; null if open.")]
    before: Annotated[datetime | None, Meta(description="The period's end, exclusive; null if open.")]
    audits: Annotated[tuple[str, ...], Meta(description="The ids of the audits that count in the period.")]
    gaps: Annotated[tuple[Gap, ...], Meta(description="The times in the period that no export covers.")]
    changes: Annotated[tuple[Change, ...], Meta(description="Changes of rules, channels and parameters.")]


@dataclass(frozen=True, kw_only=True)
class KeyedAudit(Audit):
    """An audit with the pseudonyms of its series."""

    pseudonym_key: bytes
    pseudonym_numbers: Mapping[str, Mapping[str, int]]  # by "unit" or "station", then by name


@dataclass(frozen=True, kw_only=True)
class SeriesAudit(KeyedAudit):
    """Verdicts and findings are those triggered in the period. `events` also hold the rest of their incidents."""

    scope: Scope
    earlier: Callable[[], "SeriesAudit | None"]  # the period before, if it has events


@dataclass(frozen=True)
class Earlier:
    """Loads on demand. Another process has no store to load from, so it is sent the result."""

    load: Callable[[], SeriesAudit | None] | SeriesAudit | None = None

    def __call__(self) -> SeriesAudit | None:
        return self.load() if callable(self.load) else self.load

    def __reduce__(self) -> tuple[object, ...]:
        return Earlier, (self(),)


@dataclass(frozen=True)
class Period:
    since: datetime | None = None  # inclusive
    before: datetime | None = None

    def in_zone(self, zone: str) -> "Period":
        """A time without an offset is local. Refuses a period that cannot be meant."""
        period = Period(_local(self.since, zone, "since"), _local(self.before, zone, "before"))
        if period.since and period.before and period.since.timestamp() >= period.before.timestamp():
            remedy = tr("Give an end that lies after the start.")
            raise InputError(tr("The period ends before it begins."), remedy, field="before")
        return period

    def holds(self, time: pl.Expr) -> pl.Expr:
        at = time.dt.epoch("ms")
        after_start = at >= milliseconds(self.since) if self.since else at.is_not_null()
        return after_start & (at < milliseconds(self.before)) if self.before else after_start

    def preceding(self) -> "Period | None":
        """As many calendar months, or else as long a time on the clock."""
        since, before = self.since, self.before
        if not (since and before):
            return None
        if all(end.day == 1 and end.time() == datetime.min.time() for end in (since, before)):
            year, month = divmod(2 * _month_number(since) - _month_number(before), 12)
            start = since.replace(year=year, month=month + 1)
        else:
            start = since - (before - since)
        return Period(start if start.year in YEARS else None, since)


def in_period(audit: Audit, time: pl.Expr) -> pl.Expr:
    """Whether something that began at that time counts in the audit."""
    scope = audit.scope if isinstance(audit, SeriesAudit) else Period()
    return Period(scope.since, scope.before).holds(time)


def _local(moment: datetime | None, zone: str, field: str) -> datetime | None:
    if moment is None:
        return None
    if moment.year not in YEARS:
        raise InputError(tr("The year {year} is out of range.", year=moment.year), field=field)
    aware = moment if moment.tzinfo else moment.replace(tzinfo=ZoneInfo(zone))
    return aware.astimezone(UTC).astimezone(ZoneInfo(zone))


def _month_number(moment: datetime) -> int:
    return moment.year * 12 + moment.month - 1
