"""Compares columns of times on a sample of their rows."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import polars as pl

from ..cells import clean, clean_all
from ..sheet import TimeColumn
from ..times import spelling
from ..times.spelling import DAY, HOUR, MINUTE, Form, MonthFirst, Stamp, either_way, read_stamp

ROWS = 60
MOST = 0.75  # real logs have rows out of order
NEAR = 4 * HOUR  # most steps come this soon after the run began


@dataclass(frozen=True, eq=False)
class Probe:
    column: TimeColumn
    cells: list[str | None]
    stamps: list[Stamp]

    @cached_property
    def has_times(self) -> bool:
        return any(map(_tells_a_time, self.stamps))

    @cached_property
    def hides_times(self) -> bool:
        """They stand among other text, or in a form that cannot be read."""
        filled = [cell for cell in self.cells if cell]
        return bool(filled) and not self.has_times and mostly(map(spelling.mentions_clock, filled))

    def is_empty(self) -> bool:
        """In all rows, not only in the sample."""
        if any(stamp.form for stamp in self.stamps):
            return False
        return not any(either_way(cell).form for cell in self.column.cells.unique())

    def since(self, other: "Probe") -> list[int]:
        return gaps(other.stamps, self.stamps)

    def follows(self, other: "Probe") -> bool:
        """Also if no row has both."""
        return mostly(gap >= 0 for gap in self.since(other))

    def holds_durations(self, start: "Probe | None") -> bool:
        """Small amounts that, as times of day, have nothing to do with the start of their runs."""
        if self.column.hint.length:
            return any(self.cells)
        rows = zip(self.cells, self.stamps, strict=True)
        filled = [(cell or "", stamp) for cell, stamp in rows if stamp.form and stamp.ms != 0]
        if not filled or not mostly(spelling.may_be_duration(cell) for cell, _ in filled):
            return False
        if not self.has_times:
            return any(cell != "1" for cell, _ in filled)  # not a column of ticks
        few, short = len(filled) < 3, mostly((s.ms or 0) < HOUR for _, s in filled)
        if start is None or start is self:
            return short and not few
        apart = self.since(start)
        near = sum(-30 * MINUTE <= gap <= NEAR for gap in apart)
        unreadable = sum(stamp.form == Form.UNREADABLE for _, stamp in filled)
        return 2 * near < len(apart) + unreadable and (short or not few)


def probes(columns: Sequence[TimeColumn], month_first: MonthFirst) -> list[Probe]:
    """Rows from all over the file, among them some of each column that has to prove itself."""
    rows: set[int] = set()
    for n, column in enumerate(columns):
        if not column.hint.sure:
            rows.update(_spread(clean_all(column.cells).is_not_null().arg_true()))
        if n == 0:
            rows.update(_spread(pl.int_range(len(column.cells), eager=True)))
    samples = [column.cells.gather(sorted(rows)).to_list() for column in columns]
    return [
        Probe(column, list(map(clean, cells)), [read_stamp(cell, month_first) for cell in cells])
        for column, cells in zip(columns, samples, strict=True)
    ]


def gaps(first: Sequence[Stamp], second: Sequence[Stamp]) -> list[int]:
    """From one time to the other, in each row that has both. Without a date, the shorter way round."""
    return [
        (b.ms or 0) - (a.ms or 0)
        if a.form == b.form != Form.CLOCK
        else ((b.ms or 0) - (a.ms or 0) + DAY // 2) % DAY - DAY // 2
        for a, b in zip(first, second, strict=True)
        if _tells_a_time(a) and _tells_a_time(b)
    ]


def mostly(truths: Iterable[bool]) -> bool:
    found = list(truths)
    return sum(found) >= MOST * len(found)


def _tells_a_time(stamp: Stamp) -> bool:
    """Midnight is a date or a filler."""
    return bool((stamp.ms or 0) % DAY)


def _spread(rows: pl.Series) -> list[int]:
    return rows.gather_every(len(rows) // ROWS + 1).to_list()
