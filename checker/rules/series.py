"""Small operations on Series.

The engine works on eager Series, whose plain operators cost a microsecond where an expression costs
a hundred. That keeps one incident quick without slowing a million events.
"""

from collections.abc import Sequence

import polars as pl

Positions = pl.Series  # UInt32: places in a timeline
Mask = pl.Series  # Boolean, without nulls


def filled(value: int | bool, length: int, dtype: type[pl.DataType] = pl.Boolean) -> pl.Series:
    return pl.Series([value], dtype=dtype).new_from_index(0, length)


def padded(column: pl.Series, before: object, after: object) -> pl.Series:
    ends = pl.Series([before, after], dtype=column.dtype)
    return pl.concat([ends.slice(0, 1), column, ends.slice(1, 1)], rechunk=True)


def looked_up(table: Sequence[bool], codes: pl.Series) -> Mask:
    return pl.Series(table, dtype=pl.Boolean)[codes]


def larger(first: pl.Series, second: pl.Series) -> pl.Series:
    return first.zip_with(first >= second, second)


def smaller(first: pl.Series, second: pl.Series) -> pl.Series:
    return first.zip_with(first <= second, second)


def categories(column: pl.Series) -> list[str]:
    assert isinstance(column.dtype, pl.Enum)
    return column.dtype.categories.to_list()
