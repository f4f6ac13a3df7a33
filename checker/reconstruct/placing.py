"""Gives every row its run and its incident."""

from dataclasses import dataclass
from operator import attrgetter

import polars as pl

from .incidents import incidents_of
from .pieces import Piece, cut, late_releases, stand_alone
from .rows import FAR_MS, ByUnit, Rows
from .runs import Run, join
from .series import Mask, Positions, filled, places_in
from .steps import Step
from .windows import Windows

_FIELDS = pl.Schema(
    {
        **dict.fromkeys(("first", "alarm", "work", "resumed"), pl.UInt32()),
        **dict.fromkeys(("start", "end"), pl.Int64()),
        **dict.fromkeys(("test", "aside", "over"), pl.Boolean()),
        "number": pl.String(),
    }
)
_NO_RUN = Run(0, -FAR_MS, -FAR_MS, test=False, aside=False)


@dataclass(frozen=True)
class Runs:
    """`table` has a row for each run in order of time: the fields of a Run, and its `incident`.

    Like the rows, it begins with one that stands for "none".
    """

    table: pl.DataFrame
    place: pl.Series  # for each position: its run's row in the table
    mislabelled: Positions  # rows that end one run, but may bear the mission and the flags of the next

    def of_rows(self, column: str) -> pl.Series:
        return self.table[column][self.place]


def place_in_runs(rows: Rows, order: ByUnit, table_rows: pl.Series, tests: Mask, windows: Windows) -> Runs:
    late = late_releases(rows, order, (table_rows > 0) | tests, windows)
    pieces, piece_of_row = cut(rows, order, table_rows, tests, late, windows)
    alone = stand_alone(pieces)
    tangled = pieces.filter(~alone) if alone.any() else pieces
    hosts = join(map(Piece, *(column.to_list() for column in tangled)), windows)
    joined = sorted({run.first: run for run in hosts}.values(), key=attrgetter("first"))
    table, firsts = _table([_NO_RUN, *joined]), pl.Series([run.first for run in hosts], dtype=pl.UInt32)
    if alone.any():
        table = pl.concat([table, _as_runs(pieces.filter(alone))]).sort("first")
        firsts = pieces["first"].clone().scatter((~alone).arg_true(), firsts)
    further = [(number, run.first) for run in joined for number in run.numbers[1:]]
    table = table.hstack([incidents_of(table, further, windows).alias("incident")])

    places = places_in(table["first"], firsts)[piece_of_row]
    place = filled(0, rows.never + 1, pl.UInt32).scatter(order.at, places)
    released = rows.positions.filter(late)
    return Runs(table, place, released.filter(~table["aside"][place[released]]))


def _table(runs: list[Run]) -> pl.DataFrame:
    return pl.DataFrame([pl.Series(name, [*map(attrgetter(name), runs)], t) for name, t in _FIELDS.items()])


def _as_runs(pieces: pl.DataFrame) -> pl.DataFrame:
    over = (pl.col("step") >= int(Step.FREE)) & (pl.col("alarm") | (pl.col("work") > 0))
    alarm = pl.col("first") * pl.col("alarm")
    return pieces.with_columns(alarm=alarm, resumed=0, aside=False, over=over).select(*_FIELDS).cast(_FIELDS)
