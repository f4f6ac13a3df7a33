"""Compliance and turnout figures of an audit. docs/figures.md defines them."""

from typing import Annotated

import polars as pl
from msgspec import Meta, Struct

from ...kb.model import Responsible
from ..audit import Audit
from ..series.period import in_period
from .cases import NOTHING, Cases, tallies
from .cases import Tally as Tally
from .groups import in_order
from .intervals import turnout_times
from .review import CONFIRMED, DISMISSED
from .trend import Trend, points, trend

Counted = Annotated[Tally, Meta(description="The verdicts, before and after dismissals.")]
Party = Annotated[Responsible, Meta(description="Whose duties these are.")]
Alarms = Annotated[int, Meta(description="The runs that have an alarm and were not left out.")]


class RuleFigures(Struct, frozen=True):
    """One rule's verdicts."""

    rule: Annotated[str, Meta(description="The rule's id.")]
    tally: Counted


class PartyFigures(Struct, frozen=True):
    """The verdicts on the duties of the crews, the centre or the commander."""

    responsible: Party
    tally: Counted


class StationFigures(Struct, frozen=True):
    """The own duties of a station's crews."""

    station: Annotated[str | None, Meta(description="Its name; null for the units without one.")]
    units: Annotated[int, Meta(description="How many units the log shows there.")]
    alarms: Alarms
    tally: Counted


class UnitFigures(Struct, frozen=True):
    """The crew's own duties only: what the centre owed a unit is not the unit's to answer for."""

    unit: Annotated[str, Meta(description="Its call sign.")]
    unit_types: Annotated[tuple[str, ...], Meta(description="The types that the log gives it.")]
    alarms: Alarms
    tally: Counted
    stations: Annotated[tuple[str, ...], Meta(description="The stations that the log gives it.")]


class MonthFigures(Struct, frozen=True):
    """One party's verdicts in one month."""

    month: Annotated[str, Meta(description="Such as 2025-03, in the log's time zone.")]
    responsible: Party
    tally: Counted


class Turnout(Struct, frozen=True):
    """From a run's first alarm until the crew itself accepts it."""

    unit_type: Annotated[str | None, Meta(description="Null if it is not known.")]
    alarms: Alarms
    measured: Annotated[int, Meta(description="The alarms that the log shows accepted.")]
    median_seconds: Annotated[float | None, Meta(description="Of those measured.")]
    p90_seconds: Annotated[float | None, Meta(description="The 90th percentile, interpolated.")]


class CauseFigures(Struct, frozen=True):
    """The breaches that were decided with one cause."""

    cause: Annotated[str | None, Meta(description="The cause's id; null for decisions without one.")]
    confirmed: Annotated[int, Meta(description="How many were confirmed.")]
    dismissed: Annotated[int, Meta(description="How many were dismissed.")]


class Statistics(Struct, frozen=True):
    """Compliance, by whom and when."""

    total: Counted
    parties: Annotated[tuple[PartyFigures, ...], Meta(description="Those with a verdict or a hint.")]
    rules: Annotated[tuple[RuleFigures, ...], Meta(description="The checkable rules.")]
    units: Annotated[tuple[UnitFigures, ...], Meta(description="Every unit, by call sign.")]
    months: Annotated[tuple[MonthFigures, ...], Meta(description="By the time that set off the duty.")]
    turnout: Annotated[tuple[Turnout, ...], Meta(description="By unit type, the most alarms first.")]
    stations: Annotated[tuple[StationFigures, ...], Meta(description="By name; empty if no unit has one.")]
    trend: Annotated[Trend, Meta(description="By day, week or month.")]
    causes: Annotated[tuple[CauseFigures, ...], Meta(description="Of the decided breaches, the most first.")]


def statistics(audit: Audit) -> Statistics:
    return statistics_of(Cases(audit))


def statistics_of(cases: Cases) -> Statistics:
    alarmed = in_period(cases.audit, pl.col("alarm")) & pl.col("left_out").is_null()
    alarms = turnout_times(cases.events).filter(pl.col("alarm").is_not_null(), alarmed)
    crews = cases.counted("unit", "station").filter(responsible="crew")
    fleet = cases.facts.select("unit", "unit_type", "station").unique().cast(pl.String)
    checkable = [rule.id for rule in cases.rules.values() if rule.checkable]
    return Statistics(
        total=tallies(cases.counts).get((), NOTHING),
        parties=tuple(PartyFigures(*pair) for pair in cases.by_party.items()),
        rules=tuple(RuleFigures(rule, cases.by_rule.get(rule, NOTHING)) for rule in checkable),
        units=_units(fleet, alarms, crews),
        months=tuple(
            MonthFigures(f"{p.since:%Y-%m}", p.responsible, p.tally) for p in points(cases, "month")
        ),
        turnout=_turnout(alarms),
        stations=_stations(fleet, alarms, crews),
        trend=trend(cases),
        causes=_causes(cases),
    )


def _units(fleet: pl.DataFrame, alarms: pl.DataFrame, crews: pl.DataFrame) -> tuple[UnitFigures, ...]:
    own, alarmed = tallies(crews, "unit"), dict(alarms.group_by("unit").len().iter_rows())
    units = (
        fleet.group_by("unit").agg(pl.col("unit_type", "station").drop_nulls().unique().sort()).sort("unit")
    )
    return tuple(
        UnitFigures(unit, tuple(types), alarmed.get(unit, 0), own.get((unit,), NOTHING), tuple(stations))
        for unit, types, stations in units.iter_rows()
    )


def _stations(fleet: pl.DataFrame, alarms: pl.DataFrame, crews: pl.DataFrame) -> tuple[StationFigures, ...]:
    own, alarmed = tallies(crews, "station"), dict(alarms.group_by("station").len().iter_rows())
    units = dict(fleet.group_by("station").agg(pl.col("unit").n_unique()).iter_rows())
    return tuple(
        StationFigures(station, units[station], alarmed.get(station, 0), own.get((station,), NOTHING))
        for station in sorted(units if any(units) else (), key=in_order)
    )


def _turnout(alarms: pl.DataFrame) -> tuple[Turnout, ...]:
    seconds = pl.col("turnout_seconds")
    by_type = (
        alarms.group_by("unit_type")
        .agg(
            alarms=pl.len(),
            measured=seconds.count(),
            median=seconds.median().round(3),
            p90=seconds.quantile(0.9, interpolation="linear").round(3),
        )
        .cast({"unit_type": pl.String})
        .sort("alarms", "unit_type", descending=[True, False], nulls_last=True)
    )
    return tuple(Turnout(*row) for row in by_type.iter_rows())


def _causes(cases: Cases) -> tuple[CauseFigures, ...]:
    duties = [rule.id for rule in cases.rules.values() if rule.severity != "hint"]
    counts = (
        cases.decided.filter(pl.col("rule").is_in(duties))
        .group_by("decision_cause")
        .agg((pl.col("decision") == ruling).sum().alias(ruling) for ruling in (CONFIRMED, DISMISSED))
        .sort(DISMISSED, CONFIRMED, "decision_cause", descending=[True, True, False], nulls_last=True)
    )
    return tuple(CauseFigures(*row) for row in counts.iter_rows())
