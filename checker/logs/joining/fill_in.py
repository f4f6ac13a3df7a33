"""Fills in what the rows leave open, from other rows, the fleet list, call signs and the options."""

from collections import defaultdict
from typing import NamedTuple

import polars as pl

from ....kb.model import tr
from ..cells import listed
from ..coded import Coded, combined, enum_of, replacing
from ..notes import Note, note
from ..part import Inferred, with_flags
from ..settings.setup import Setup


class _Unit(NamedTuple):
    name: str
    region: str


class _Type(NamedTuple):
    notation: str | None
    inferred: bool = False


def fill_in(events: pl.DataFrame, setup: Setup) -> tuple[pl.DataFrame, list[Note]]:
    notes: list[Note] = []
    units = combined(_Unit, Coded.of(events["unit"]), Coded.of(events["region"]))
    types = _types(units.zip(Coded.of(events["unit_type"])), setup, notes)
    marks = types.map(lambda found: int(Inferred.UNIT_TYPE) if found.inferred else 0).series(pl.UInt8)
    notations = types.map(lambda found: found.notation).enum()
    events = replacing(events, unit_type=notations, inferred=events["inferred"] | marks)
    if setup.fleet.by_name:
        events = events.with_columns(flags=_with_foreign(events["flags"], units, setup, notes))
    if not setup.mission:
        return events, notes
    filled = _with_mission(events, setup.mission)
    if filled["mission"].null_count() < events["mission"].null_count():
        notes.append(note("mission_assumed", MISSION_ASSUMED.format(default=setup.mission)))
    return filled, notes


def _types(rows: Coded[tuple[_Unit, str | None]], setup: Setup, notes: list[Note]) -> Coded[_Type]:
    known = {kind.notation for kind in setup.kb.unit_types}
    in_other_rows = defaultdict(set)
    for (unit, _), word in rows.values:
        if word:
            in_other_rows[unit].add(word)
    unknown: dict[str, None] = {}
    guessed: dict[str, None] = {}
    untyped: dict[str, None] = {}

    def find(row: tuple[_Unit, str | None]) -> _Type:
        (unit, region), word = row
        others = in_other_rows[unit]
        if word is None and len(others) > 1:
            return _Type(None)  # its type changes, so only the run can tell
        vehicle = setup.fleet.find(unit)
        given = [w for w in (word or next(iter(others), None), vehicle and vehicle.unit_type) if w]
        if notation := next((w for w in given if w in known), None):
            return _Type(notation)
        if given:
            unknown[given[0]] = None
            return _Type(setup.unit_type or given[0])
        if notation := setup.kinds.type_of_call_sign(unit, region):
            guessed[unit] = None
            return _Type(notation, inferred=True)
        untyped[unit] = None
        return _Type(setup.unit_type)

    types = rows.map(find)
    if unknown:
        sentence = TYPES_REPLACED if setup.unit_type else TYPES_UNKNOWN
        notes.append(note("unknown_types", sentence.format(words=listed(unknown), default=setup.unit_type)))
    if guessed:
        notes.append(note("types_inferred", TYPES_GUESSED.format(units=listed(guessed, 5))))
    if untyped and setup.unit_type:
        said = TYPE_ASSUMED.format(units=listed(untyped, 5), default=setup.unit_type)
        notes.append(note("type_assumed", said))
    return types


def _with_foreign(flags: pl.Series, units: Coded[_Unit], setup: Setup, notes: list[Note]) -> pl.Series:
    def is_foreign(unit: _Unit) -> bool:
        vehicle = setup.fleet.find(unit.name)
        return vehicle is not None and vehicle.region not in (None, unit.region)

    if visitors := {unit.name: None for unit in units.values if is_foreign(unit)}:
        notes.append(note("foreign_units", FOREIGN.format(units=listed(visitors, 5))))
    if absent := {unit: None for unit, _ in units.values if not setup.fleet.find(unit)}:
        notes.append(note("not_in_fleet", NOT_IN_FLEET.format(units=listed(absent, 5))))
    own, foreign = Coded.of(flags), units.map(is_foreign)
    return combined(lambda cell, visits: with_flags(cell, "foreign") if visits else cell, own, foreign).enum()


def _with_mission(events: pl.DataFrame, default: str) -> pl.DataFrame:
    """Only where nothing else gives one. A row without an incident may yet join a run that has one."""
    missions = enum_of([*events["mission"].unique(), default])
    unnamed = pl.col("mission").is_null()
    open_run = (
        pl.when(pl.col("incident").is_not_null() | pl.col("run_key").is_not_null())
        .then(unnamed.all().over("unit", "incident", "run_key"))
        .otherwise(unnamed.all().over("unit") | (unnamed & (pl.col("event").cast(pl.String) == "alarm")))
    )
    stated = pl.col("mission").cast(missions)
    return events.with_columns(mission=pl.when(open_run).then(pl.lit(default, missions)).otherwise(stated))


TYPES_UNKNOWN = tr(
    "The unit types {words} are unknown, so rules for certain types cannot judge these units. A fleet list "
    "(--fleet) or mapping file (--mapping) can name them."
)
TYPES_REPLACED = tr("The unit types {words} are unknown, and were all read as {default} (--unit-type).")
TYPE_ASSUMED = tr("No type is given for {units}, so {default} was assumed (--unit-type).")
MISSION_ASSUMED = tr("Where no mission is given, {default} was assumed (--mission).")
TYPES_GUESSED = tr(
    "The type was inferred from the call sign for {units}. A fleet list (--fleet) overrides this."
)
FOREIGN = tr("By the fleet list, these units belong to another region and count as foreign: {units}.")
NOT_IN_FLEET = tr("Not in the fleet list: {units}.")
