"""Cuts each unit's rows wherever a run might begin or end, so that runs can be put together piece by piece."""

import polars as pl
from msgspec import Struct

from .rows import ByUnit, Rows
from .series import SHORT, Mask, Positions, counted_up, differs, filled, marked, padded, places_in, scalar
from .steps import Step
from .windows import Windows


class Piece(Struct, gc=False):
    """Rows of one unit that surely belong to one run. Only the first can be an alarm."""

    unit: int
    first: int  # position
    start: int  # milliseconds
    end: int
    number: str | None
    table_row: int  # nonzero in a row of a wide table, which is never torn apart
    mission: int  # a code; 0 if none is named
    test: bool
    alarm: bool
    late_release: bool  # an "available" between an alarm and setting out
    before_alarm: bool  # an alarm with its number comes next, and soon
    work: int  # the position of its first working status, or 0
    opening: int  # the Step of its first status
    step: int  # the last Step, and its time
    stepped: int


def cut(
    rows: Rows, order: ByUnit, table_rows: pl.Series, tests: Mask, late: Mask, windows: Windows
) -> tuple[pl.DataFrame, pl.Series]:
    """The pieces as columns, unit after unit, and the place of its piece for each row of `order`."""
    at, before = order.at, order.before
    step, number, mission = rows.step[at], rows.numbers[at], rows.coded("mission").codes[at]
    named = mission.set(mission == 0, None).forward_fill() if mission.min() == 0 else mission
    begins = (before == 0) | (step == int(Step.ALARMED)) | (rows.step[before] == int(Step.HOME))
    for column in (number, named, *(facts[at] for facts in (table_rows, tests, late) if facts.max())):
        begins |= differs(column)

    counting = rows.positions.slice(0, len(at))
    starts = counting.filter(begins)
    ends = padded(starts, 0, len(at)).slice(2) - 1

    def inside(wanted: Mask, *, last: bool = False) -> Positions:
        """Each piece's first or last row that is wanted; else 0."""
        places = counting.filter(wanted)
        found = places_in(places, ends, "right") if last else places_in(places, starts) + 1
        place = padded(places, len(at), len(at))[found]
        return padded(at, 0, 0)[place + 1].zip_with((place >= starts) & (place <= ends), scalar(0))

    first, latest = at[starts], inside(step > 0, last=True)
    unit, start, end = rows.unit[first], rows.time[first], rows.time[at[ends]]
    alarm, number = rows.alarms[first], number[starts]
    then = order.after[ends]
    before_alarm = ~alarm & rows.alarms[then] & (rows.time[then] - end <= windows.repeat)
    if before_alarm.any():
        before_alarm &= (rows.numbers[then] == number).fill_null(False)
    columns = (
        *(unit, first, start, end, number, table_rows[first]),
        rows.coded("mission").codes[inside(mission > 0)],
        *(tests[first], alarm, late[first], before_alarm),
        inside((step > int(Step.ALARMED)) & (step < int(Step.FREE))),
        *(rows.step[inside(step > int(Step.ALARMED))], rows.step[latest], rows.time[latest]),
    )
    return pl.DataFrame(dict(zip(Piece.__struct_fields__, columns, strict=True))), counted_up(
        begins
    ) - scalar(1)


def stand_alone(pieces: pl.DataFrame) -> Mask:
    """The pieces that plainly are whole runs, and bear on no other. Most are, and need no joining."""
    if len(pieces) <= SHORT:
        return filled(False, len(pieces))
    number, step, late = pl.col("number"), pl.col("step").shift(), pl.col("late_release")
    first_of_unit = pl.col("unit").ne_missing(pl.col("unit").shift())
    rested = first_of_unit | (step == int(Step.HOME)) | ((step >= int(Step.FREE)) & pl.col("alarm"))
    own_number = (
        pl.when(number.is_null())
        .then(pl.col("table_row") == 0)
        .otherwise(pl.struct("unit", number).is_unique())
    )
    tangled = pl.col("test") | late
    anew = (
        rested
        & own_number
        & ~(tangled | tangled.shift(fill_value=False) | tangled.shift(-1, fill_value=False))
    )
    return pieces.select(anew & anew.shift(-1, fill_value=True)).to_series()


def late_releases(rows: Rows, order: ByUnit, apart: Mask, windows: Windows) -> Mask:
    """A unit that reports itself available after an alarm, and then sets out, has not ended that run."""
    available = (rows.step == int(Step.FREE)) | (rows.step == int(Step.HOME))
    states = order.only(rows.states)
    suspects = states.at.filter(available[states.at] & rows.alarms[states.before])
    if suspects.is_empty():
        return filled(False, rows.never + 1)
    at = rows.positions.filter(available & ~apart)
    first = rows.of_unit(suspects).preceding(at)
    at = at.filter(
        marked(suspects, rows.never + 1)[at] | (rows.time[at] - rows.time[first] <= windows.repeat)
    )
    others = rows.of_unit(rows.positions.filter(rows.states & ~available))
    alarm = others.preceding(at)
    alarmed = rows.alarms[alarm] & ~apart[alarm] & (rows.time[at] - rows.time[alarm] <= windows.repeat)
    at, alarm = at.filter(alarmed), alarm.filter(alarmed)
    work = others.following(at)
    sets_out = (rows.step[work] > int(Step.ALARMED)) & (rows.step[work] < int(Step.FREE))
    sets_out &= rows.time[work] - rows.time[at] <= windows.repeat
    at, alarm, work = (column.filter(sets_out) for column in (at, alarm, work))
    numbers = rows.numbers
    same_job = ((numbers[work] == numbers[alarm]) | (numbers[work] == numbers[at])).fill_null(True)
    same_job |= rows.time[work] - rows.time[at] <= windows.correction  # it may have been a wrong key
    return marked(at.filter(same_job), rows.never + 1)
