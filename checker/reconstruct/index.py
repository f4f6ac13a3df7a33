"""Finds the next or the previous event of a kind within a run, unit or incident."""

import polars as pl

from .series import Positions, filled, padded, places_in, scalar

_HIGHEST_KEY = 2**63 - 1
_WORTH_SPARING = 2000  # events
_FEW_QUESTIONS = 16  # events for each


def as_groups(codes: pl.Series) -> pl.Series:
    """Spreads a timeline's group numbers so far apart that adding a position stays within the group."""
    return codes.cast(pl.Int64) * scalar(len(codes) + 1, pl.Int64)


class Index:
    """Some events, sorted by the key `group + position`, so that a binary search answers each question.

    `groups` come from `as_groups`. With `grouped_as`, each event counts in the group of that other event.
    """

    def __init__(self, events: Positions, groups: pl.Series, grouped_as: Positions | None = None) -> None:
        self._events, self._groups = events, groups
        self._grouped_as = events if grouped_as is None else grouped_as
        self._never = len(groups) - 1
        self._sorted: pl.Series | None = None  # no cached_property, whose lock would queue the threads
        self._asked_before = False

    def following(self, at: Positions, after: Positions | None = None) -> Positions:
        """The first event in the group of `at` that comes after `after` (or `at`); else `never`."""
        if self._events.is_empty():
            return filled(self._never, len(at), pl.UInt32)
        group, never = self._groups[at], scalar(self._never, pl.Int64)
        keys = self._keys(group)
        found = keys[places_in(keys, group + (at if after is None else after), "right")] - group
        return found.zip_with(found < never, never).cast(pl.UInt32)

    def preceding(self, at: Positions) -> Positions:
        """The last event in the group of `at` that comes before it; else 0."""
        if self._events.is_empty():
            return filled(0, len(at), pl.UInt32)
        group, none = self._groups[at], scalar(0, pl.Int64)
        keys = self._keys(group)
        found = keys[places_in(keys, group + at) - scalar(1)] - group
        return found.zip_with(found > none, none).cast(pl.UInt32)

    def count_until(self, at: Positions) -> pl.Series:
        """How many events in the group of `at` come no later than it."""
        group = self._groups[at]
        keys = self._keys(group)
        return (places_in(keys, group + at, "right") - places_in(keys, group)).cast(pl.Int64)

    def _keys(self, asked: pl.Series) -> pl.Series:
        """Sorting is most of the cost, and many an index is asked just once, about a few groups."""
        if self._sorted is not None:
            return self._sorted
        groups = self._groups[self._grouped_as]
        asked_before, self._asked_before = self._asked_before, True
        if not asked_before and len(asked) * _FEW_QUESTIONS < len(groups) > _WORTH_SPARING:
            wanted = groups.is_in(asked.implode())
            if wanted.sum() < len(groups) / 2:
                return _sorted(groups.filter(wanted) + self._events.filter(wanted))
        self._sorted = _sorted(groups + self._events)
        return self._sorted


def _sorted(keys: pl.Series) -> pl.Series:
    return padded(keys.sort(multithreaded=False), -1, _HIGHEST_KEY)
