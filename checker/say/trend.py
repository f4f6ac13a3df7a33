"""Compliance over time, in steps that suit the length of the period."""

from datetime import date
from typing import Annotated, Literal

import polars as pl
from msgspec import Meta, Struct

from ...kb.model import Responsible
from .cases import PARTIES, Cases, Tally, tallies

Step = Literal["day", "week", "month"]
_EVERY = {"day": "1d", "week": "1w", "month": "1mo"}
_MOST_DAYS, _MOST_MONTHS_BY_WEEK = 35, 3


class TrendPoint(Struct, frozen=True):
    """One party's verdicts in one day, week or month."""

    since: Annotated[date, Meta(description="The step's first day, in the log's time zone.")]
    responsible: Annotated[Responsible, Meta(description="Whose duties these are.")]
    tally: Annotated[Tally, Meta(description="The verdicts that were set off in the step.")]


class Trend(Struct, frozen=True):
    """Compliance over time."""

    step: Annotated[Step, Meta(description="Days up to five weeks, weeks up to three months, then months.")]
    points: Annotated[
        tuple[TrendPoint, ...], Meta(description="In order; a step without a verdict has none.")
    ]


def trend(cases: Cases) -> Trend:
    step = _step(cases.by_day["day"].min(), cases.by_day["day"].max())
    return Trend(step, points(cases, step))


def points(cases: Cases, step: Step) -> tuple[TrendPoint, ...]:
    found = tallies(cases.by_day.with_columns(pl.col("day").dt.truncate(_EVERY[step])), "day", "responsible")
    ordered = sorted(found, key=lambda key: (key[0], PARTIES.index(key[1])))
    return tuple(TrendPoint(since, party, found[since, party]) for since, party in ordered)


def _step(first: object, last: object) -> Step:
    if not (isinstance(first, date) and isinstance(last, date)) or (last - first).days < _MOST_DAYS:
        return "day"
    months = (last.year - first.year) * 12 + last.month - first.month + 1
    return "week" if months <= _MOST_MONTHS_BY_WEEK else "month"
