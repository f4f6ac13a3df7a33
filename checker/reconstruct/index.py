"""Finds the next or the previous event of a kind within a run, unit or incident."""

from bisect import bisect_left, bisect_right
from functools import cached_property

import polars as pl

from .series import SHORT, Positions, filled, padded, scalar

_HIGHEST_KEY = 2**63 - 1
_FEW_QUESTIONS = 16  # events for each


def as_groups(codes: pl.Series) -> pl.Series:
    """Spreads a timeline's group numbers so far apart that adding a position stays within the group."""
    return codes.cast(pl.Int64) * scalar(len(codes) + 1, pl.Int64)


def index_of(events: Positions, groups: pl.Series, grouped_as: Positions | None = None) -> "Index":
    """`groups` come from `as_groups`. With `grouped_as`, each event counts in the group of that other event."""
    kind = _ShortIndex if len(groups) <= SHORT else Index
    return kind(events, groups, events if grouped_as is None else grouped_as)


class Index:
    """Some events, sorted by the key `group + position`, so that a binary search answers each question."""

    def __init__(self, events: Positions, groups: pl.Series, grouped_as: Positions) -> None:
        self._events, self._groups, self._grouped_as = events, groups, grouped_as
        self._never = len(groups) - 1
        self._sorted: pl.Series | None = None  # no cached_property, whose lock would queue the threads
        self._asked_before = False

    def following(self, at: Positions, after: Positions | None = None) -> Positions:
        """The first event in the group of `at` that comes after `after` (or `at`); else `never`."""
        if self._events.is_empty():
            return filled(self._never, len(at), pl.UInt32)
        return self._following(at, at if after is None else after)

    def preceding(self, at: Positions) -> Positions:
        """The last event in the group of `at` that comes before it; else 0."""
        return filled(0, len(at), pl.UInt32) if self._events.is_empty() else self._preceding(at)

    def count_until(self, at: Positions) -> pl.Series:
        """How many events in the group of `at` come no later than it."""
        group = self._groups[at]
        keys = self._keys(group)
        return (keys.search_sorted(group + at, "right") - keys.search_sorted(group)).cast(pl.Int64)

    def _following(self, at: Positions, after: Positions) -> Positions:
        group, never = self._groups[at], scalar(self._never, pl.Int64)
        keys = self._keys(group)
        found = keys[keys.search_sorted(group + after, "right")] - group
        return found.zip_with(found < never, never).cast(pl.UInt32)

    def _preceding(self, at: Positions) -> Positions:
        group, none = self._groups[at], scalar(0, pl.Int64)
        keys = self._keys(group)
        found = keys[keys.search_sorted(group + at, "left") - scalar(1)] - group
        return found.zip_with(found > none, none).cast(pl.UInt32)

    def _keys(self, asked: pl.Series) -> pl.Series:
        """Sorting is most of the cost, and many an index is asked just once, about a few groups."""
        if self._sorted is not None:
            return self._sorted
        groups = self._groups[self._grouped_as]
        asked_before, self._asked_before = self._asked_before, True
        if not asked_before and len(asked) * _FEW_QUESTIONS < len(groups) > SHORT * _FEW_QUESTIONS:
            wanted = groups.is_in(asked.implode())
            if wanted.sum() < len(groups) / 2:
                return _sorted(groups.filter(wanted) + self._events.filter(wanted))
        self._sorted = _sorted(groups + self._events)
        return self._sorted


def _sorted(keys: pl.Series) -> pl.Series:
    return padded(keys.sort(multithreaded=False), -1, _HIGHEST_KEY)


class _ShortIndex(Index):
    """For a single incident, where starting a search in Polars costs more than all of it in Python."""

    def _following(self, at: Positions, after: Positions) -> Positions:
        groups, keys = self._as_lists
        starts = zip(map(groups.__getitem__, at.to_list()), after.to_list(), strict=True)
        return _positions([min(keys[bisect_right(keys, g + start)] - g, self._never) for g, start in starts])

    def _preceding(self, at: Positions) -> Positions:
        groups, keys = self._as_lists
        return _positions(
            [max(keys[bisect_left(keys, groups[p] + p) - 1] - groups[p], 0) for p in at.to_list()]
        )

    @cached_property
    def _as_lists(self) -> tuple[list[int], list[int]]:
        groups: list[int] = self._groups.to_list()
        events = zip(self._grouped_as.to_list(), self._events.to_list(), strict=True)
        return groups, [-1, *sorted(groups[grouped_as] + event for grouped_as, event in events), _HIGHEST_KEY]


def _positions(found: list[int]) -> Positions:
    return scalar(found[0]).clone() if len(found) == 1 else pl.Series(found, dtype=pl.UInt32)
