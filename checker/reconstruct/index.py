"""Finds the next or the previous event of a kind within a run, unit or incident.

All of a timeline's events stand in one line, group after group, with a gap between any two groups. An index marks
the places of some events and of all gaps, so counting the marks up to an event's own place gives its neighbours
among them. A gap as the neighbour means that the group has none. Building the line does not pay for a
short timeline, or for a few events in a grouping that no other search has needed, so those have ways of their own.
"""

from threading import Lock
from typing import NamedTuple

import polars as pl

from .series import (
    SHORT,
    Mask,
    Positions,
    counted_up,
    differs,
    filled,
    minor_of,
    order_of,
    packed,
    padded,
    scalar,
)

_FEW = 32  # fewer than one in so many events
_OFTEN = 4  # once one in so many has been asked about, the counts are worth keeping


class Line(NamedTuple):
    """It begins and ends with a gap. Position 0, which stands for "nothing earlier", is one as well."""

    places: pl.Series  # 0, 1, 2, ...
    positions: Positions  # at each place; 0 in a gap
    gaps: Mask
    place: pl.Series  # of each position


class _Marks(NamedTuple):
    mask: Mask  # for each place
    places: pl.Series  # where it holds


class Groups:
    """The group of each position, such as its run."""

    def __init__(self, codes: pl.Series) -> None:
        self.codes, self._lock = codes, Lock()
        self._line: Line | None = None

    @property
    def lined_up(self) -> bool:
        return self._line is not None

    def line(self) -> Line:
        with self._lock:
            if self._line is None:
                order = order_of(self.codes)
                places = pl.int_range(len(order), dtype=pl.UInt32, eager=True)
                places += counted_up(differs(self.codes[order]))
                positions = filled(0, places[-1] + 2, pl.UInt32).scatter(places, order)
                place = filled(0, len(order), pl.UInt32).scatter(order, places)
                everywhere = pl.int_range(len(positions), dtype=pl.UInt32, eager=True)
                self._line = Line(everywhere, positions, positions == scalar(0), place)
        return self._line


class Index:
    def __init__(self, events: Positions, groups: Groups) -> None:
        self._events, self._groups = events, groups
        self._never = len(groups.codes) - 1
        self._tables: dict[bool, Positions] = {}
        self._marks: _Marks | None = None  # a cached_property would queue the threads
        self._counts: pl.Series | None = None
        self._asked = 0

    def following(self, at: Positions) -> Positions:
        """The first event in the group of `at` that comes after it; else `never`."""
        return self._nearest(at, later=True)

    def preceding(self, at: Positions) -> Positions:
        """The last event in the group of `at` that comes before it; else 0."""
        return self._nearest(at, later=False)

    @property
    def size(self) -> int:
        """How many numbers it keeps."""
        marked = 0 if self._marks is None else len(self._marks.places)
        return marked + (0 if self._counts is None else len(self._counts))

    def _nearest(self, at: Positions, *, later: bool) -> Positions:
        if self._events.is_empty():
            return filled(self._never if later else 0, len(at), pl.UInt32)
        if self._never <= SHORT:
            return self._table(later)[at]
        few = (len(self._events) + len(at)) * _FEW < self._never
        found = self._among_few(at, later) if few and not self._groups.lined_up else self._in_line(at, later)
        return found.zip_with(found > scalar(0), scalar(self._never)) if later else found

    def _table(self, later: bool) -> Positions:
        """The answer for every position."""
        if later not in self._tables:
            groups, events = self._groups.codes.to_list(), set(self._events.to_list())
            table, nearest = [self._never if later else 0] * len(groups), dict[int, int]()
            for position in reversed(range(len(groups))) if later else range(len(groups)):
                table[position] = nearest.get(groups[position], table[position])
                if position in events:
                    nearest[groups[position]] = position
            self._tables[later] = pl.Series(table, dtype=pl.UInt32)
        return self._tables[later]

    def _among_few(self, at: Positions, later: bool) -> Positions:
        """Lines up only the events themselves. 0 where there is none."""
        group, size = self._groups.codes, self._never + 1
        keys = packed(group[self._events], self._events, size).sort(multithreaded=False)
        passed = keys.search_sorted(packed(group[at], at, size), "right" if later else "left")
        found = padded(minor_of(keys, size), 0, 0)[passed + scalar(1) if later else passed]
        return found.zip_with(group[found] == group[at], scalar(0))

    def _in_line(self, at: Positions, later: bool) -> Positions:
        """0 where there is none."""
        line = self._groups.line()
        if self._marks is None:
            marks = line.gaps.clone().scatter(line.place[self._events], scalar(True, pl.Boolean))
            self._marks = _Marks(marks, line.places.filter(marks))
        if later:
            nearest = self._count_up_to(line.place[at], self._marks)
        else:
            nearest = self._count_up_to(line.place[at] - scalar(1), self._marks) - scalar(1)
        return line.positions[self._marks.places[nearest]]

    def _count_up_to(self, places: pl.Series, marks: _Marks) -> pl.Series:
        """How many marks stand at each place or before it."""
        self._asked += len(places)
        often = self._asked * _OFTEN >= self._never
        if not often and len(places) * _FEW < self._never:
            return marks.places.search_sorted(places, "right")
        counts = counted_up(marks.mask) if self._counts is None else self._counts
        if often:
            self._counts = counts
        return counts[places]
