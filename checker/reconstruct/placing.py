"""Gives every row its run and its incident."""

from dataclasses import dataclass
from operator import attrgetter

import polars as pl

from .incidents import incidents_of
from .pieces import cut, late_releases
from .rows import ByUnit, Rows
from .runs import join
from .series import Mask, Positions, filled
from .windows import Windows

_FIELDS = {
    **dict.fromkeys(("first", "alarm", "work", "resumed"), pl.UInt32),
    **dict.fromkeys(("start", "end"), pl.Int64),
    **dict.fromkeys(("test", "aside"), pl.Boolean),
}


@dataclass(frozen=True)
class Runs:
    """`table` has a row for each run in order of time: the fields of a Run, its `incident` and its `number`.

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
    hosts = join(pieces, windows)
    firsts = list(map(attrgetter("first"), hosts))
    runs = sorted(dict(zip(firsts, hosts, strict=True)).values(), key=attrgetter("first"))
    columns = [
        pl.Series(name, [dtype.to_python()(), *map(attrgetter(name), runs)], dtype)
        for name, dtype in _FIELDS.items()
    ]
    table = pl.DataFrame(
        [
            *columns,
            pl.Series("incident", [0, *incidents_of(runs, windows)], pl.UInt32),
            pl.Series(
                "number", [None, *(run.numbers[0] if run.numbers else None for run in runs)], pl.String
            ),
        ]
    )
    places = table["first"].search_sorted(pl.Series(firsts, dtype=pl.UInt32))[piece_of_row]
    place = filled(0, rows.never + 1, pl.UInt32).scatter(order.at, places)
    released = rows.positions.filter(late)
    return Runs(table, place, released.filter(~table["aside"][place[released]]))
