"""A merged range stores its value in its first cell only, but it holds for all of them."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import polars as pl

from .. import limits
from ..cells import PADDING


class Merge(NamedTuple):
    top: int  # from 0
    left: int
    height: int
    width: int

    def moved(self, rows: int = 0, columns: int = 0) -> "Merge":
        return Merge(self.top + rows, self.left + columns, self.height, self.width)


def spread(name: str, cells: pl.DataFrame, merges: Sequence[Merge]) -> pl.DataFrame:
    """Rows and columns that hold nothing of their own are only layout, and stay empty. So does the row
    beside a title or heading."""
    height, width = cells.shape
    merges = [m for m in merges if 0 <= m.top < height and 0 <= m.left < width]
    if not merges:
        return cells
    if sum(min(m.height, height) * min(m.width, width) for m in merges) > limits.SHEET_CELLS:
        raise limits.too_many_cells(name)
    filled = cells.select(pl.all().str.strip_chars(PADDING).ne("").fill_null(False))
    in_row = filled.sum_horizontal().to_list()
    in_column = filled.sum().row(0)
    # LibreOffice keeps what a range covers, so the first cell overwrites the others.
    sources: dict[int, dict[int, int]] = defaultdict(dict)  # column -> row -> place in `stacked`
    for top, left, rows, columns in merges:
        wide = columns > 1 and in_row[top] == 1
        for column in range(left, left + 1 if wide else min(left + columns, width)):
            if in_column[column]:
                covered = (row for row in range(top, min(top + rows, height)) if in_row[row])
                sources[column] |= dict.fromkeys(covered, left * height + top)
    stacked = pl.concat([column.alias("") for column in cells], rechunk=True)
    own = pl.int_range(height, dtype=pl.UInt32, eager=True)
    return cells.with_columns(
        stacked[(own + column * height).scatter(list(places), list(places.values()))].alias(
            cells.columns[column]
        )
        for column, places in sources.items()
        if places
    )
