"""Finds the next or the previous event of a kind within a run, unit or incident."""

from bisect import bisect_left, bisect_right
from typing import Literal

import polars as pl

from .series import SHORT, Positions, filled, padded, scalar

_HIGHEST_KEY = 2**63 - 1


class Index:
    """Some events, sorted by the key `group * stride + position`, so that a binary search answers each question.

    `groups` gives every position of the timeline its group, already multiplied by the stride.
    With `grouped_as`, each event counts in the group of that other event.
    """

    def __init__(self, events: Positions, groups: pl.Series, grouped_as: Positions | None = None) -> None:
        self._events, self._groups = events, groups
        self._grouped_as = events if grouped_as is None else grouped_as
        self._never = len(groups) - 1
        self._sorted: pl.Series | None = None

    def following(self, at: Positions, after: Positions | None = None) -> Positions:
        """The first event in the group of `at` that comes after `after` (or `at`); else `never`."""
        if self._events.is_empty():
            return filled(self._never, len(at), pl.UInt32)
        group, never = self._groups[at], scalar(self._never, pl.Int64)
        found = self._keys[self._place(group + (at if after is None else after), "right")] - group
        return found.zip_with(found < never, never).cast(pl.UInt32)

    def preceding(self, at: Positions) -> Positions:
        """The last event in the group of `at` that comes before it; else 0."""
        if self._events.is_empty():
            return filled(0, len(at), pl.UInt32)
        group, none = self._groups[at], scalar(0, pl.Int64)
        found = self._keys[self._place(group + at, "left") - scalar(1)] - group
        return found.zip_with(found > none, none).cast(pl.UInt32)

    def count_until(self, at: Positions) -> pl.Series:
        """How many events in the group of `at` come no later than it."""
        group = self._groups[at]
        return (self._place(group + at, "right") - self._place(group, "left")).cast(pl.Int64)

    @property
    def _keys(self) -> pl.Series:
        if self._sorted is None:  # not a cached_property, whose lock in Python 3.11 would queue the threads
            keys = (self._groups[self._grouped_as] + self._events).sort(multithreaded=False)
            self._sorted = padded(keys, -1, _HIGHEST_KEY)
        return self._sorted

    def _place(self, wanted: pl.Series, side: Literal["left", "right"]) -> pl.Series:
        if max(len(wanted), len(self._keys)) > SHORT:
            return self._keys.search_sorted(wanted, side)
        keys, place = self._keys.to_list(), bisect_left if side == "left" else bisect_right
        return pl.Series([place(keys, key) for key in wanted.to_list()], dtype=pl.UInt32)
