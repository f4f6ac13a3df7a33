"""A merged range stores its value in its first cell only, but it holds for all of them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import polars as pl

from ....kb.model import tr
from .. import limits
from ..cells import PADDING
from ..coded import place_in_grid
from ..times.spelling import has_clock

SHARED_TIME = tr("one time is merged across several columns")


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
    limits.check_size(name, cells=sum(min(m.height, height) * min(m.width, width) for m in merges))
    filled = cells.select(pl.all().str.strip_chars(PADDING).ne("").fill_null(False))
    counts = filled.sum_horizontal()
    in_row = counts.to_list()
    in_column = filled.filter(2 * counts > max(in_row)).sum().row(0)  # a page number makes no column
    # LibreOffice keeps what a range covers, so the first cell overwrites the others.
    sources: dict[int, dict[int, int]] = defaultdict(dict)  # column -> row -> place in `stacked`
    for top, left, rows, columns in merges:
        wide = columns > 1 and in_row[top] == 1
        for column in range(left, left + 1 if wide else min(left + columns, width)):
            if column == left or in_column[column]:
                covered = (row for row in range(top, min(top + rows, height)) if in_row[row])
                sources[column] |= dict.fromkeys(covered, place_in_grid(left, top, height))
    stacked = pl.concat([column.alias("") for column in cells], rechunk=True)
    own = pl.int_range(height, dtype=pl.UInt32, eager=True)
    for column, places in sources.items():
        if places:
            taken = (own + place_in_grid(column, 0, height)).scatter(list(places), list(places.values()))
            cells = cells.with_columns(stacked[taken].alias(cells.columns[column]))
    return cells


def shared_times(cells: pl.DataFrame, merges: Sequence[Merge], positions: Sequence[int]) -> Iterator[int]:
    """The rows of spread cells in which a time could be that of either of two columns."""
    for top, left, rows, columns in merges:
        covered = [p for p in positions if left <= p < left + columns] if columns > 1 else []
        if len(covered) > 1 and 0 <= top < cells.height:
            copies = [cell for position in covered if (cell := cells.item(top, position))]
            if len(copies) > 1 and has_clock(copies[0]):
                yield from range(top, min(top + rows, cells.height))
