"""A column as its distinct values and a code for each row, so that Python sees each value only once."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Generic, TypeVar, cast

import polars as pl

T = TypeVar("T")
U = TypeVar("U")
N = TypeVar("N", int, pl.Series)

SHORT = 200  # up to here, Python is quicker than starting a query
MOSTLY_ALL_WITHIN = 50_000  # rows; looking values up is quicker than collecting them
DENSE = 1 << 22  # up to here, integers are recoded through a table


@lru_cache(maxsize=1024, typed=True)
def scalar(value: int | bool | None, dtype: type[pl.DataType] = pl.UInt32) -> pl.Series:
    """Polars would make this anew for each `series > 0`, at several times the cost of the comparison."""
    return pl.Series([value], dtype=dtype)


def repeated(value: object, length: int, dtype: pl.DataType | type[pl.DataType]) -> pl.Series:
    plain = isinstance(dtype, type) and (value is None or isinstance(value, int))  # no word of a log is kept
    return (scalar(value, dtype) if plain else pl.Series([value], dtype=dtype)).new_from_index(0, length)


def on_all_cores(column: pl.Series, expression: pl.Expr) -> pl.Series:
    """Of `pl.first()`, the column. A method of a Series uses only one core."""
    return column.to_frame().lazy().select(expression).collect(engine="streaming").to_series().rechunk()


def count_distinct(column: pl.Series) -> int:
    """As `n_unique`, which wakes another thread however short the column is."""
    return len(set(column.to_list())) if len(column) <= SHORT else column.n_unique()


def replacing(frame: pl.DataFrame, **columns: pl.Series) -> pl.DataFrame:
    """As `with_columns`, without starting a query."""
    return pl.DataFrame([columns[own.name].alias(own.name) if own.name in columns else own for own in frame])


def categorical() -> pl.Categorical:
    """With categories of its own, so that a log's words do not stay in the process."""
    return pl.Categorical(pl.Categories.random())


def enum_of(words: Iterable[Any]) -> pl.Enum:
    return pl.Enum([word for word in dict.fromkeys(words) if word is not None])


def categories(column: pl.Series) -> list[str]:
    assert isinstance(column.dtype, pl.Enum)
    return column.dtype.categories.to_list()


@dataclass(frozen=True)
class Coded(Generic[T]):
    values: list[T]  # each occurs in some row
    codes: pl.Series

    @staticmethod
    def constant(value: U, length: int) -> "Coded[U]":
        return Coded([value] if length else [], repeated(0, length, pl.UInt32))

    @staticmethod
    def of(column: pl.Series) -> "Coded[Any]":
        """Values come in the order of their first rows."""
        if len(column) <= SHORT:
            return Coded._of_few(column.to_list())
        if column.null_count() == len(column):
            return Coded.constant(None, len(column))
        if column.dtype == pl.String:
            column = column.cast(categorical())
        numbers = column.to_physical()
        if not column.has_nulls() and numbers.dtype.is_integer() and numbers.min() == numbers.max():
            return Coded.constant(column[0], len(column))
        distinct = column.head(MOSTLY_ALL_WITHIN).unique(maintain_order=True)
        codes = _positions(numbers, distinct.to_physical())
        if codes.max() == len(distinct):
            distinct = distinct.append(column.filter(codes == len(distinct)).unique(maintain_order=True))
            codes = _positions(numbers, distinct.to_physical())
        return Coded(distinct.to_list(), codes)

    @staticmethod
    def of_rows(columns: Iterable[pl.Series]) -> "Coded[tuple[Any, ...]]":
        """The columns side by side."""
        columns = list(columns)
        if len(columns[0]) <= SHORT:
            return Coded._of_few(list(zip(*(column.to_list() for column in columns), strict=True)))
        return combined(lambda *row: row, *map(Coded.of, columns))

    @staticmethod
    def _of_few(values: list[U]) -> "Coded[U]":
        seen: dict[U, int] = {}
        places = [seen.setdefault(value, len(seen)) for value in values]
        if len(seen) == 1:
            return Coded.constant(values[0], len(values))
        return Coded(list(seen), pl.Series(places, dtype=pl.UInt32))

    def map(self, function: Callable[[T], U]) -> "Coded[U]":
        return Coded([function(value) for value in self.values], self.codes)

    def zip(self, other: "Coded[U]") -> "Coded[tuple[T, U]]":
        if len(other.values) == 1:
            return self.map(lambda value: (value, other.values[0]))
        if len(self.values) == 1:
            return other.map(lambda value: (self.values[0], value))

        def values_at(own: int, theirs: int) -> tuple[T, U]:
            return self.values[own], other.values[theirs]

        if len(self.codes) <= SHORT:
            return Coded.of_rows((self.codes, other.codes)).map(lambda codes: values_at(*codes))
        width = len(other.values)
        dtype = pl.UInt32 if len(self.values) * width < 2**32 else pl.Int64
        places: Coded[int] = Coded.of(place_in_grid(self.codes.cast(dtype), other.codes.cast(dtype), width))
        return places.map(lambda place: values_at(*divmod(place, width)))

    def merged(self) -> "Coded[T]":
        """With one code for equal values."""
        places = {value: place for place, value in enumerate(dict.fromkeys(self.values))}
        if len(places) == len(self.values):
            return self
        return Coded(list(places), self.map(places.__getitem__).series(pl.UInt32))

    def series(self, dtype: pl.DataType | type[pl.DataType]) -> pl.Series:
        if self.values and self.values.count(self.values[0]) == len(self.values):
            return repeated(self.values[0], len(self.codes), dtype)
        return pl.Series(self.values, dtype=dtype)[self.codes]

    def enum(self) -> pl.Series:
        return self.series(enum_of(self.values))

    def where(self, test: Callable[[T], object]) -> pl.Series:
        return self.map(lambda value: bool(test(value))).series(pl.Boolean)

    def items(self) -> list[tuple[int, T]]:
        """The index and value of each row whose value is not None."""
        if all(value is None for value in self.values):
            return []
        indices = self.where(lambda value: value is not None).arg_true()
        return [(i, self.values[code]) for i, code in zip(indices, self.codes[indices], strict=True)]


def combined(function: Callable[..., U], *columns: Coded[Any]) -> Coded[U]:
    """Like `map` over several columns: the function sees each combination of values that some row has."""
    first, *others = columns
    rows = first.map(lambda value: [value])
    for other in others:
        pairs = rows.zip(other)
        rows = Coded([[*earlier, value] for earlier, value in pairs.values], pairs.codes)
    return rows.map(lambda row: function(*row))


def place_in_grid(line: N, offset: N | int, length: int) -> N:
    """Two numbers as one: where a cell stands once lines of this length are laid end to end."""
    return line * length + offset


def _positions(numbers: pl.Series, distinct: pl.Series) -> pl.Series:
    """A number that is not among the distinct ones gets the place after them."""
    places = pl.int_range(len(distinct), dtype=pl.UInt32, eager=True)
    least, most = cast(tuple[int, int], (numbers.min(), numbers.max()))
    if least < 0 or (end := most + 1) > DENSE:
        return numbers.replace_strict(distinct, places, default=len(distinct))

    def slots(values: pl.Series) -> pl.Series:
        values = values.cast(pl.UInt32, wrap_numerical=True)
        return values.fill_null(end) if values.has_nulls() else values

    if end == len(distinct) and distinct.equals(places) and not numbers.has_nulls():
        return slots(numbers)
    return repeated(len(distinct), end + 1, pl.UInt32).scatter(slots(distinct), places)[slots(numbers)]
