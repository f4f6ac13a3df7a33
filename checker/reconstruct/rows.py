"""One region's events as columns, before anything is known about runs."""

from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from typing import NamedTuple

import polars as pl

from ..logs.coded import categories
from .index import Groups, Index
from .kinds import EventKinds
from .series import Mask, Positions, after_none, filled, larger, looked_up, or_zero, padded, scalar, smaller
from .steps import Step, step_of
from .vocabulary import ALARM, SET_BY_CENTRE, EventKind

FAR_MS = 2**60
_MOST_BITMAPS = 24


class Column(NamedTuple):
    codes: pl.Series  # for each position; 0 is "not given"
    values: list[str | None]  # what the codes stand for


class BareColumns:
    """The columns that do not depend on what the events mean."""

    def __init__(self, events: pl.DataFrame) -> None:
        self.events = events
        self.positions = pl.int_range(len(events) + 2, dtype=pl.UInt32, eager=True)
        self.time = padded(events["time"].cast(pl.Int64), -FAR_MS, FAR_MS)
        self.slack = padded(events["slack"].cast(pl.Int64), 0, 0) if events["slack"].max() else None
        self._columns: dict[str, Column] = {}
        self.units = Groups(self.numbered("unit").codes)

    def numbered(self, column: str) -> Column:
        """With a null where a row has no value."""
        if column not in self._columns:
            values = self.events[column]
            numbers = values.to_physical().cast(pl.UInt32, wrap_numerical=True) + scalar(1)
            self._columns[column] = Column(padded(numbers, 0, 0), [None, *categories(values)])
        return self._columns[column]


class Rows:
    """Events have the positions 1 to n in order of time.

    Every column also has a position 0 for "nothing earlier" and a position `never` for "nothing later",
    with times far away, so that a search that finds nothing needs no special case.
    """

    def __init__(self, bare: BareColumns, kinds: EventKinds) -> None:
        self.bare, self.events, self.positions = bare, bare.events, bare.positions
        self.never, self.time, self.slack = len(self.events) + 1, bare.time, bare.slack
        self.units, self.unit = bare.units, bare.units.codes
        self.kind, self.kinds, self.radios = self.event_kinds = kinds
        self._codes: dict[str, Column] = {}
        self._bitmaps: dict[int, Mask] = {}

    def coded(self, column: str) -> Column:
        if column not in self._codes:
            codes, values = self.bare.numbered(column)
            self._codes[column] = Column(or_zero(self._completed(column, codes)), values)
        return self._codes[column]

    def _completed(self, column: str, codes: pl.Series) -> pl.Series:
        return codes

    def listing(self, column: str, entry: str) -> Positions:
        """The rows that have the entry in a column of lists, such as the flags."""
        if self.events[column].null_count() == len(self.events):
            return self.positions.slice(0, 0)
        codes, texts = self.coded(column)
        table = [entry in (text or "").split() for text in texts]
        return self.positions.filter(looked_up(table, codes)) if any(table) else self.positions.slice(0, 0)

    def meaning(self, meanings: Collection[str]) -> Mask:
        return self.saying(lambda kind: not kind.meanings.isdisjoint(meanings))

    def saying(self, test: Callable[[EventKind], bool]) -> Mask:
        return self._is_of_kind([test(kind) for kind in self.kinds])

    def where(self, *meanings: str) -> Positions:
        return self.positions.filter(self.meaning(meanings))

    def where_kind(self, matches: tuple[bool, ...]) -> Positions:
        return self.positions.filter(self._is_of_kind(matches))

    def _is_of_kind(self, matches: Sequence[bool]) -> Mask:
        """Joining a few bitmaps is many times quicker than looking up each event's kind."""
        numbers = [number for number, match in enumerate(matches) if match]
        if len(numbers) > _MOST_BITMAPS:
            return looked_up(matches, self.kind)
        mask = filled(False, self.never + 1)
        for number in numbers:
            if number not in self._bitmaps:
                self._bitmaps[number] = self.kind == scalar(number)
            mask |= self._bitmaps[number]
        return mask

    def distance(self, first: Positions, second: Positions, *, lenient: bool) -> pl.Series:
        """The least (if lenient) or the most milliseconds that rounding allows between two events."""
        return self.elapsed(smaller(first, second), larger(first, second), lenient=lenient)

    def elapsed(self, first: Positions, second: Positions, *, lenient: bool) -> pl.Series:
        """As `distance`, where the order of the two is known."""
        apart = self.time[second] - self.time[first]
        if self.slack is None:
            return apart
        rounding = larger(self.slack[first], self.slack[second])
        return apart - rounding if lenient else apart + rounding

    def tied(self, first: Positions, second: Positions) -> Mask:
        """Whether the times are too coarse to tell which event came first."""
        if self.slack is None:
            return filled(False, len(first))
        rounded = (self.slack[first] > 0) | (self.slack[second] > 0)
        return rounded & (self.distance(first, second, lenient=True) <= 0)

    def of_unit(self, events: Positions) -> Index:
        """For finding the same unit's nearest one of these events."""
        return Index(events, self.units)

    @cached_property
    def numbers(self) -> pl.Series:
        """The incident numbers as the log has them."""
        return after_none(self.events["incident"])

    @cached_property
    def step(self) -> pl.Series:
        return pl.Series([step_of(kind) for kind in self.kinds], dtype=pl.UInt8)[self.kind]

    @cached_property
    def states(self) -> Mask:
        """The alarms, and the statuses that change a unit's state."""
        return self.saying(lambda kind: step_of(kind) != Step.NONE)

    @cached_property
    def changes(self) -> Index:
        """For finding a unit's nearest state."""
        return self.of_unit(self.positions.filter(self.states))

    @cached_property
    def alarms(self) -> Mask:
        return self.meaning([ALARM])

    @cached_property
    def set_by_centre(self) -> Mask:
        return self.meaning([SET_BY_CENTRE])


class ByUnit:
    """Some events, unit after unit, each with its neighbours among them (0 where its unit has none)."""

    def __init__(self, at: Positions, units: pl.Series) -> None:
        self.at, self._units = at, units

    @staticmethod
    def of(rows: Rows) -> "ByUnit":
        line = rows.units.line()
        at = line.positions.filter(~line.gaps).slice(1)  # before them stands `never`
        return ByUnit(at, rows.unit[at])

    def only(self, among: Mask) -> "ByUnit":
        keep = among[self.at]
        return ByUnit(self.at.filter(keep), self._units.filter(keep))

    @cached_property
    def before(self) -> Positions:
        return self._neighbours(0)

    @cached_property
    def after(self) -> Positions:
        return self._neighbours(2)

    def _neighbours(self, offset: int) -> Positions:
        at, units = (padded(column, 0, 0).slice(offset, len(self.at)) for column in (self.at, self._units))
        return at.zip_with(units == self._units, scalar(0)) if len(at) else at
