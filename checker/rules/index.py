"""Finds the next or the previous event of a kind within a run, unit or incident."""

import polars as pl

from .series import Positions, padded

_HIGHEST_KEY = 2**63 - 1


class Index:
    """Some events, sorted by the key `group * stride + position`, so that one binary search answers each question.

    `groups` gives every position of the timeline its group, already multiplied by the stride.
    With `grouped_as`, each event counts in the group of that other event.
    """

    def __init__(self, events: Positions, groups: pl.Series, grouped_as: Positions | None = None) -> None:
        self._groups = groups
        self._never = len(groups) - 1
        self._empty = events.is_empty()
        self._keys = padded(
            (groups[events if grouped_as is None else grouped_as] + events).sort(), -1, _HIGHEST_KEY
        )

    def following(self, at: Positions, after: Positions | None = None) -> Positions:
        """The first event in the group of `at` that comes after `after` (or `at`); else the timeline's `never`."""
        if self._empty:
            return pl.Series([self._never], dtype=pl.UInt32).new_from_index(0, len(at))
        group = self._groups[at]
        found = (
            self._keys[self._keys.search_sorted(group + (at if after is None else after), "right")] - group
        )
        return found.zip_with(found < self._never, pl.Series([self._never])).cast(pl.UInt32)

    def preceding(self, at: Positions) -> Positions:
        """The last event in the group of `at` that comes before it; else 0."""
        if self._empty:
            return at - at
        group = self._groups[at]
        found = self._keys[self._keys.search_sorted(group + at, "left") - 1] - group
        return found.zip_with(found > 0, pl.Series([0])).cast(pl.UInt32)

    def count(self, at: Positions, first: Positions, beyond: Positions) -> pl.Series:
        """How many events in the group of `at` lie from `first` up to, but without, `beyond`."""
        group = self._groups[at]
        low, high = (self._keys.search_sorted(group + end, "left").cast(pl.Int64) for end in (first, beyond))
        return high - low
