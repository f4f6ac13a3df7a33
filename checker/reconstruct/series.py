"""Small operations on Series.

The engine works on eager Series, whose plain operators cost a microsecond where an expression costs
a hundred. That keeps one incident quick without slowing a million events.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import accumulate
from typing import Literal

import polars as pl

from ..logs.coded import scalar as scalar

Positions = pl.Series  # UInt32: places in a timeline
Mask = pl.Series  # Boolean, without nulls

SHORT = 128  # up to this length, a loop in Python is quicker than starting a query


def scalar_ms(milliseconds: int) -> pl.Series:
    return scalar(milliseconds, pl.Int64)


def filled(value: int | bool, length: int, dtype: type[pl.DataType] = pl.Boolean) -> pl.Series:
    return scalar(value, dtype).new_from_index(0, length)


def or_zero(numbers: pl.Series) -> pl.Series:
    """As `fill_null(0)`, without starting a query: a null equals nothing."""
    return numbers.zip_with(numbers == numbers, scalar(0)) if numbers.has_nulls() else numbers


def padded(column: pl.Series, before: int, after: int) -> pl.Series:
    dtype = type(column.dtype)
    return scalar(before, dtype).clone().append(column).append(scalar(after, dtype)).rechunk()


def after_none(column: pl.Series) -> pl.Series:
    """With a null at position 0."""
    return pl.Series(column.name, [None], column.dtype).append(column).rechunk()


def differs(column: pl.Series) -> Mask:
    """Whether each value is another than the one before it."""
    if column.has_nulls() or column.is_empty():
        return column.ne_missing(after_none(column).slice(0, len(column)))
    return filled(True, 1).append(column.slice(1) != column.slice(0, len(column) - 1)).rechunk()


def places_in(ordered: pl.Series, values: pl.Series, side: Literal["left", "right"] = "left") -> Positions:
    """As `search_sorted`. On a single incident, starting that would cost more than all of the search."""
    if len(ordered) > SHORT or len(values) > SHORT:
        return ordered.search_sorted(values, side)
    search, known = bisect_left if side == "left" else bisect_right, ordered.to_list()
    places = [search(known, value) for value in values.to_list()]
    return scalar(places[0]).clone() if len(places) == 1 else pl.Series(places, dtype=pl.UInt32)


def marked(positions: Positions, length: int) -> Mask:
    """True at the positions."""
    return filled(False, length).scatter(positions, scalar(True, pl.Boolean))


def counted_up(mask: Mask) -> pl.Series:
    """As `cum_sum`, which takes five times as long."""
    if len(mask) <= SHORT:
        return pl.Series([*accumulate(map(int, mask.to_list()))], dtype=pl.UInt32)
    return mask.set(~mask, None).cum_count()


def distinct(values: pl.Series) -> pl.Series:
    """In ascending order."""
    ordered = values.sort(multithreaded=False)
    return ordered.filter(differs(ordered))


def first_of_each(values: pl.Series) -> Mask:
    """As `is_first_distinct`."""
    if len(values) > SHORT:
        return values.is_first_distinct()
    listed = values.to_list()
    return pl.Series([listed.index(value) == place for place, value in enumerate(listed)], dtype=pl.Boolean)


def order_of(keys: pl.Series) -> pl.Series:
    """The places of the keys in ascending order; equal ones keep theirs."""
    if len(keys) <= SHORT:
        return pl.Series(sorted(range(len(keys)), key=keys.to_list().__getitem__), dtype=pl.UInt32)
    return keys.to_frame("key").with_row_index().sort("key", maintain_order=True)["index"]


def rows_at(frame: pl.DataFrame, places: pl.Series) -> pl.DataFrame:
    return pl.DataFrame([column[places] for column in frame])


def rows_where(frame: pl.DataFrame, wanted: Mask) -> pl.DataFrame:
    return pl.DataFrame([column.filter(wanted) for column in frame])


def are_few(wanted: Mask) -> bool:
    """Whether it pays to take these rows out before working on them."""
    return len(wanted) > SHORT and wanted.sum() < len(wanted) / 2


def only_where(
    wanted: Mask, search: Callable[[Positions], Positions], at: Positions, otherwise: int
) -> Positions:
    """Spares a long search the events whose answers do not matter. They may get one all the same."""
    if not are_few(wanted):
        return search(at)
    places = wanted.arg_true()
    return filled(otherwise, len(at), pl.UInt32).scatter(places, search(at[places]))


def looked_up(table: Sequence[bool], codes: pl.Series) -> Mask:
    if all(table) or not any(table):
        return filled(table[0], len(codes))
    return (
        _short_table(tuple(table))[codes]
        if len(table) <= SHORT
        else pl.Series(table, dtype=pl.Boolean)[codes]
    )


@lru_cache(maxsize=4096)
def _short_table(table: tuple[bool, ...]) -> Mask:
    return pl.Series(table, dtype=pl.Boolean)


def packed(major: pl.Series, minor: pl.Series, base: int) -> pl.Series:
    """Two columns as one that sorts like the pair, which is several times quicker. `minor` is below `base`."""
    return _recast(major, pl.Int64) * scalar(base, pl.Int64) + _recast(minor, pl.Int64)


def unpacked(pairs: pl.Series, base: int) -> tuple[pl.Series, pl.Series]:
    return _recast(pairs // scalar(base, pl.Int64), pl.UInt32), minor_of(pairs, base)


def minor_of(pairs: pl.Series, base: int) -> pl.Series:
    return _recast(pairs % scalar(base, pl.Int64), pl.UInt32)


def _recast(numbers: pl.Series, dtype: type[pl.DataType]) -> pl.Series:
    """For numbers that are known to fit: checking that takes most of the time of a cast."""
    return numbers.cast(dtype, wrap_numerical=True)


def larger(first: pl.Series, second: pl.Series) -> pl.Series:
    return first.zip_with(first >= second, second)


def smaller(first: pl.Series, second: pl.Series) -> pl.Series:
    return first.zip_with(first <= second, second)
