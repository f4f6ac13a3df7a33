"""Compliance and turnout figures of an audit. docs/reports.md defines them."""

from collections import Counter, defaultdict
from typing import Any, get_args

import polars as pl
from msgspec import Struct

from ...kb.model import Responsible
from ..audit import Audit
from .review import CONFIRMED, DISMISSED


class Tally(Struct, frozen=True):
    """Verdicts on duties. A hint is no duty: it counts in `hints` and nowhere else."""

    met: int
    violated: int  # as checked, whatever the review said
    confirmed: int  # of the violated
    dismissed: int  # of the violated
    pending: int
    unknown: int
    hints: int
    judged: int  # met + violated - dismissed
    compliance: float | None  # met / judged

    @property
    def breaches(self) -> int:
        return self.violated - self.dismissed

    @property
    def occasions(self) -> int:
        return self.met + self.violated + self.pending + self.unknown


class RuleFigures(Struct, frozen=True):
    rule: str
    tally: Tally


class PartyFigures(Struct, frozen=True):
    responsible: Responsible
    tally: Tally


class UnitFigures(Struct, frozen=True):
    """The crew's own duties only: what the centre owed a unit is not the unit's to answer for."""

    unit: str
    unit_types: tuple[str, ...]
    alarms: int  # runs that have one and were not left out
    tally: Tally


class MonthFigures(Struct, frozen=True):
    month: str  # 2025-03, in the log's time zone
    responsible: Responsible
    tally: Tally


class Turnout(Struct, frozen=True):
    """From a run's first alarm until the crew itself accepts it."""

    unit_type: str | None
    alarms: int
    measured: int  # the alarms that the log shows accepted
    median_seconds: float | None
    p90_seconds: float | None


class Statistics(Struct, frozen=True):
    total: Tally
    parties: tuple[PartyFigures, ...]
    rules: tuple[RuleFigures, ...]  # the checkable ones
    units: tuple[UnitFigures, ...]
    months: tuple[MonthFigures, ...]
    turnout: tuple[Turnout, ...]


def statistics(audit: Audit) -> Statistics:
    marks, alarms = _marks(audit), _first_alarms(audit.events)
    nothing = _tally(Counter())
    by_rule, by_party = _tallies(marks, "rule"), _tallies(marks, "responsible")
    by_month = _tallies(marks, "month", "responsible")
    parties = [party for party in get_args(Responsible) if (party,) in by_party]
    checkable = [rule.id for rule in audit.overview.rules if rule.checkable]
    return Statistics(
        total=_tallies(marks).get((), nothing),
        parties=tuple(PartyFigures(party, by_party[party,]) for party in parties),
        rules=tuple(RuleFigures(rule, by_rule.get((rule,), nothing)) for rule in checkable),
        units=_units(audit.events, alarms, marks.filter(responsible="crew")),
        months=tuple(
            MonthFigures(f"{month:%Y-%m}", party, by_month[month, party])
            for month in sorted({month for month, _ in by_month})
            for party in parties
            if (month, party) in by_month
        ),
        turnout=_turnout(audit.events, alarms),
    )


def _marks(audit: Audit) -> pl.DataFrame:
    """A row for each verdict, and another for each decision on a violation. `mark` is a field of Tally."""
    rule, outcome = pl.col("rule").cast(pl.String), pl.col("outcome").cast(pl.String)
    marks = audit.verdicts.select(rule, "event", mark=outcome)
    if "decision" in audit.findings.columns:
        decision = pl.col("decision").cast(pl.String)
        decided = audit.findings.filter(outcome == "violated", decision.is_in([CONFIRMED, DISMISSED]))
        marks = pl.concat([marks, decided.select(rule, "event", mark=decision)], how="vertical_relaxed")
    rules = pl.DataFrame(
        [(r.id, r.responsible, r.severity == "hint") for r in audit.overview.rules],
        schema={"rule": pl.String, "responsible": pl.String, "hint": pl.Boolean},
        orient="row",
    )
    triggers = audit.events.select("unit", "time")[marks["event"]]
    return (
        marks.with_columns(triggers["unit"], month=triggers["time"].dt.date().dt.month_start())
        .join(rules, on="rule")
        .filter(~pl.col("hint") | (pl.col("mark") == "violated"))
        .with_columns(mark=pl.when("hint").then(pl.lit("hints")).otherwise("mark"))
    )


def _tallies(marks: pl.DataFrame, *keys: str) -> dict[tuple[Any, ...], Tally]:
    counts: dict[tuple[Any, ...], Counter[str]] = defaultdict(Counter)
    for *key, mark, count in marks.group_by(*keys, "mark").len().iter_rows():
        counts[tuple(key)][mark] = count
    return {key: _tally(counted) for key, counted in counts.items()}


def _tally(counts: Counter[str]) -> Tally:
    judged = counts["met"] + counts["violated"] - counts[DISMISSED]
    names = ("met", "violated", CONFIRMED, DISMISSED, "pending", "unknown", "hints")
    compliance = counts["met"] / judged if judged else None
    return Tally(**{name: counts[name] for name in names}, judged=judged, compliance=compliance)


def _units(events: pl.DataFrame, alarms: pl.DataFrame, marks: pl.DataFrame) -> tuple[UnitFigures, ...]:
    tallies, nothing = _tallies(marks, "unit"), _tally(Counter())
    alarmed = dict(alarms.group_by("unit").len().iter_rows())
    pairs = events.select("unit", "unit_type").unique().cast(pl.String)
    types = pairs.group_by("unit").agg(pl.col("unit_type").drop_nulls().sort()).sort("unit")
    return tuple(
        UnitFigures(unit, tuple(kinds), alarmed.get(unit, 0), tallies.get((unit,), nothing))
        for unit, kinds in types.iter_rows()
    )


def _first_alarms(events: pl.DataFrame) -> pl.DataFrame:
    alarms = events.select("run", "unit", "unit_type", "time", "meaning", "left_out")
    alarms = alarms.filter(pl.col("left_out").is_null(), meaning="Alarm")
    return alarms.filter(pl.col("run").is_first_distinct())


def _turnout(events: pl.DataFrame, alarms: pl.DataFrame) -> tuple[Turnout, ...]:
    """As in the verdicts, a corrected key counts from the first press, if that came after the alarm."""
    statuses = events.select("run", "event", "meaning", "corrects", accepted="time")
    statuses = statuses.filter(meaning="AssignmentAccepted")
    statuses = statuses.with_columns(pressed=events["time"][statuses["corrects"]])
    accepted = pl.when(pl.col("pressed") >= pl.col("time")).then("pressed").otherwise("accepted")
    own = (pl.col("event").cast(pl.String) == "status") & (pl.col("accepted") >= pl.col("time"))
    seconds = pl.when(own).then((accepted - pl.col("time")).dt.total_milliseconds() / 1000)
    by_type = (
        alarms.join(statuses.filter(pl.col("run").is_first_distinct()), on="run", how="left")
        .group_by(pl.col("unit_type").cast(pl.String))
        .agg(
            alarms=pl.len(),
            measured=seconds.count(),
            median=seconds.median().round(3),
            p90=seconds.quantile(0.9, interpolation="linear").round(3),
        )
        .sort("alarms", "unit_type", descending=[True, False], nulls_last=True)
    )
    return tuple(Turnout(*row) for row in by_type.iter_rows())
