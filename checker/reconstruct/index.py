"""Finds the next or the previous event of a kind within a run, unit or incident.

All of a timeline's events stand in one line, group after group, with a gap between any two groups. An index marks
the places of some events and of all gaps, so counting the marks up to an event's own place gives its neighbours
among them. A gap as the neighbour means that the group has none. Building that line does not pay for a short
timeline, or for few questions about few events, so those have simpler ways to the same answers.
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

# With one question for so many places, counting them all is quicker than searching; and worth keeping.
_COUNTED_FROM, _KEPT_FROM = 32, 4


class Line(NamedTuple):
    """It begins and ends with a gap. Position 0, which stands for "nothing earlier", is one as well."""

    places: pl.Series  # 0, 1, 2, ...
    positions: Positions  # at each place; 0 in a gap
    gaps: Mask
    place: pl.Series  # of each position


class Groups:
    """The group of each position, such as its run."""

    def __init__(self, codes: pl.Series) -> None:
        self.codes, self._lock = codes, Lock()
        self._line: Line | None = None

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
        self._keys: pl.Series | None = None  # a cached_property would queue the threads
        self._marks: tuple[Mask, pl.Series] | None = None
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
        return len(self._events) + (0 if self._counts is None else len(self._counts))

    def _nearest(self, at: Positions, *, later: bool) -> Positions:
        if self._events.is_empty():
            return filled(self._never if later else 0, len(at), pl.UInt32)
        if self._never <= SHORT:
            return self._table(later)[at]
        self._asked += len(at)
        seldom = self._asked * _KEPT_FROM < self._never
        few = seldom and len(at) * _COUNTED_FROM < self._never
        if few and len(self._events) * _COUNTED_FROM < self._never:
            found = self._among_few(at, later)
        else:
            found = self._in_line(at, later, searching=few, keeping=not seldom)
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
        if self._keys is None:
            self._keys = packed(group[self._events], self._events, size).sort(multithreaded=False)
        passed = self._keys.search_sorted(packed(group[at], at, size), "right" if later else "left")
        found = minor_of(padded(self._keys, 0, 0)[passed + scalar(1) if later else passed], size)
        return found.zip_with(group[found] == group[at], scalar(0))

    def _in_line(self, at: Positions, later: bool, *, searching: bool, keeping: bool) -> Positions:
        """0 where there is none."""
        line = self._groups.line()
        if self._marks is None:
            marks = line.gaps.clone().scatter(line.place[self._events], scalar(True, pl.Boolean))
            self._marks = marks, line.places.filter(marks)
        marks, marked_places = self._marks
        places = line.place[at] if later else line.place[at] - scalar(1)
        if searching:
            passed = marked_places.search_sorted(places, "right")
        else:
            counts = counted_up(marks) if self._counts is None else self._counts
            passed, self._counts = counts[places], counts if keeping else self._counts
        return line.positions[marked_places[passed if later else passed - scalar(1)]]
