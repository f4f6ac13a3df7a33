"""Finds the next or the previous event of a kind within a run, unit or incident."""

from bisect import bisect_left, bisect_right
from functools import cached_property

import polars as pl

from .series import SHORT, Positions, filled, padded, scalar

_HIGHEST_KEY = 2**63 - 1


def as_groups(codes: pl.Series) -> pl.Series:
    """Spreads a timeline's group numbers so far apart that adding a position stays within the group."""
    return codes.cast(pl.Int64) * (len(codes) + 1)


class Index:
    """Some events, sorted by the key `group + position`, so that a binary search answers each question.

    `groups` come from `as_groups`. With `grouped_as`, each event counts in the group of that other event.
    """

    def __init__(self, events: Positions, groups: pl.Series, grouped_as: Positions | None = None) -> None:
        self._events, self._groups = events, groups
        self._grouped_as = events if grouped_as is None else grouped_as
        self._never = len(groups) - 1
        self._sorted: pl.Series | None = None

    def following(self, at: Positions, after: Positions | None = None) -> Positions:
        """The first event in the group of `at` that comes after `after` (or `at`); else `never`."""
        after = at if after is None else after
        if self._events.is_empty():
            return filled(self._never, len(at), pl.UInt32)
        if self._never <= SHORT:
            groups, keys = self._as_lists
            starts = zip(map(groups.__getitem__, at.to_list()), after.to_list(), strict=True)
            return _positions(
                [min(keys[bisect_right(keys, g + start)] - g, self._never) for g, start in starts]
            )
        group, never = self._groups[at], scalar(self._never, pl.Int64)
        found = self._keys[self._keys.search_sorted(group + after, "right")] - group
        return found.zip_with(found < never, never).cast(pl.UInt32)

    def preceding(self, at: Positions) -> Positions:
        """The last event in the group of `at` that comes before it; else 0."""
        if self._events.is_empty():
            return filled(0, len(at), pl.UInt32)
        if self._never <= SHORT:
            groups, keys = self._as_lists
            return _positions(
                [max(keys[bisect_left(keys, groups[p] + p) - 1] - groups[p], 0) for p in at.to_list()]
            )
        group, none = self._groups[at], scalar(0, pl.Int64)
        found = self._keys[self._keys.search_sorted(group + at, "left") - scalar(1)] - group
        return found.zip_with(found > none, none).cast(pl.UInt32)

    def count_until(self, at: Positions) -> pl.Series:
        """How many events in the group of `at` come no later than it."""
        group = self._groups[at]
        return (self._keys.search_sorted(group + at, "right") - self._keys.search_sorted(group)).cast(
            pl.Int64
        )

    @property
    def _keys(self) -> pl.Series:
        if self._sorted is None:  # not a cached_property, whose lock in Python 3.11 would queue the threads
            keys = (self._groups[self._grouped_as] + self._events).sort(multithreaded=False)
            self._sorted = padded(keys, -1, _HIGHEST_KEY)
        return self._sorted

    @cached_property
    def _as_lists(self) -> tuple[list[int], list[int]]:
        """The groups and the keys of a short timeline."""
        groups: list[int] = self._groups.to_list()
        events = zip(self._grouped_as.to_list(), self._events.to_list(), strict=True)
        return groups, [-1, *sorted(groups[grouped_as] + event for grouped_as, event in events), _HIGHEST_KEY]


def _positions(found: list[int]) -> Positions:
    return scalar(found[0]).clone() if len(found) == 1 else pl.Series(found, dtype=pl.UInt32)
