"""Finds the next or the previous event of a kind within a run, unit or incident.

All of a timeline's events stand in one line, group after group. An index marks the places of some of them,
so counting the marks up to an event's own place gives its neighbours among them.
"""

from threading import Lock
from typing import NamedTuple

import polars as pl

from .series import Mask, Positions, counted_up, filled, marked, minor_of, packed, padded, places_in, scalar

# With one question for so many places, counting them all is quicker than searching; and worth keeping.
_COUNTED_FROM, _KEPT_FROM = 32, 4


class Line(NamedTuple):
    """Places count from 1."""

    places: pl.Series  # 0, 1, 2, ...
    positions: Positions  # at each place
    place: pl.Series  # of each position


class Groups:
    """The group of each position, such as its run."""

    def __init__(self, codes: pl.Series) -> None:
        self.codes, self._lock = codes, Lock()
        self._line: Line | None = None

    def line(self) -> Line:
        with self._lock:
            if self._line is None:
                size = len(self.codes)
                places = pl.int_range(size + 2, dtype=pl.UInt32, eager=True)
                order = minor_of(packed(self.codes, places.slice(0, size), size).sort(), size)
                place = filled(0, size, pl.UInt32).scatter(order, places.slice(1, size))
                self._line = Line(places, padded(order, 0, 0), place)
        return self._line


class Index:
    def __init__(self, events: Positions, groups: Groups) -> None:
        self._events, self._groups = events, groups
        self._never = len(groups.codes) - 1
        self._marks: tuple[Mask, Positions] | None = None  # a cached_property would queue the threads
        self._counts: pl.Series | None = None
        self._asked = 0

    def following(self, at: Positions, after: Positions | None = None) -> Positions:
        """The first event in the group of `at` that comes after it, or after `after` in it; else `never`."""
        if self._events.is_empty():
            return filled(self._never, len(at), pl.UInt32)
        after, group = at if after is None else after, self._groups.codes
        events, count = self._count_to(after, inclusive=True)
        found = events[count + scalar(1)]
        return found.zip_with((group[found] == group[at]) & (found > after), scalar(self._never))

    def preceding(self, at: Positions) -> Positions:
        """The last event in the group of `at` that comes before it; else 0."""
        if self._events.is_empty():
            return filled(0, len(at), pl.UInt32)
        events, count = self._count_to(at, inclusive=False)
        found, group = events[count], self._groups.codes
        return found.zip_with(group[found] == group[at], scalar(0))

    @property
    def size(self) -> int:
        """How many numbers it keeps."""
        return len(self._events) + (0 if self._counts is None else len(self._counts))

    def _count_to(self, at: Positions, *, inclusive: bool) -> tuple[Positions, pl.Series]:
        """The events in line, with a 0 at each end, and how many of them stand before each of `at`."""
        group, size = self._groups.codes, self._never + 1
        self._asked += len(at)
        searching = self._asked * _KEPT_FROM < size and len(at) * _COUNTED_FROM < size
        if searching and len(self._events) * _COUNTED_FROM < size:  # too few to line up all others for them
            keys = packed(group[self._events], self._events, size).sort(multithreaded=False)
            count = places_in(keys, packed(group[at], at, size), "right" if inclusive else "left")
            return padded(minor_of(keys, size), 0, 0), count
        line = self._groups.line()
        if self._marks is None:
            marks = marked(line.place[self._events], len(line.places))
            self._marks = marks, padded(line.positions.filter(marks), 0, 0)
        marks, events = self._marks
        places = line.place[at] if inclusive else line.place[at] - scalar(1)
        if searching:
            return events, places_in(line.places.filter(marks), places, "right")
        counts = counted_up(marks) if self._counts is None else self._counts
        if self._asked * _KEPT_FROM >= size:
            self._counts = counts
        return events, counts[places]
