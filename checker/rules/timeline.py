"""One region's events as columns that rules can look things up in."""

from collections.abc import Collection, Sequence
from functools import cached_property

import polars as pl

from ...kb.model import Span
from ..logs.coded import categories
from .index import Index
from .runs import assign_runs
from .series import Mask, Positions, distinct, filled, larger, looked_up, marked, padded, scalar
from .vocabulary import (
    ALARM,
    AT_DESTINATION,
    AT_STATION,
    EFFECTIVE_STATUS,
    ENGAGED,
    SET_BY_CENTRE,
    Vocabulary,
    Word,
)

FAR_MS = 2**60
_MOST_BITMAPS = 24


class Timeline:
    """Events have the positions 1 to n in order of time.

    Every column also has a position 0 for "nothing earlier" and a position `never` for "nothing later",
    with times far away, so that a search that finds nothing needs no special case.
    """

    def __init__(self, events: pl.DataFrame, vocabulary: Vocabulary, repeat_window_ms: int) -> None:
        self.never = len(events) + 1
        self.positions = pl.int_range(0, self.never + 1, dtype=pl.UInt32, eager=True)
        self.time = padded(events["time"].cast(pl.Int64), -FAR_MS, FAR_MS)
        self.slack = padded(events["slack"].cast(pl.Int64), 0, 0) if events["slack"].max() else None
        self._events = events
        self._codes: dict[str, tuple[pl.Series, list[str | None]]] = {}
        self._groups: dict[tuple[Span, bool], pl.Series] = {}
        self._listed: dict[tuple[str, str], Mask | None] = {}
        self._bitmaps: dict[int, Mask] = {}
        self.indexed = 0  # events in the indexes that selections keep
        self.word, self.words, self.radios = self._read_words(vocabulary)
        runs = assign_runs(self._run_input(), repeat_window_ms)
        self.run = padded(runs["run"], 0, 0)
        self.number = padded(runs["number"].fill_null(0), 0, 0)
        self.numbered = self.number > 0

    def coded(self, column: str) -> tuple[pl.Series, list[str | None]]:
        """A code for each position, and what the codes stand for. Code 0 is "not given"."""
        if column not in self._codes:
            values = self._events[column]
            codes = padded(values.to_physical().cast(pl.UInt32) + 1, 0, 0)
            if column in ("unit_type", "mission") and 0 < values.null_count() < len(values):
                codes = self._spread(codes, self.run)
                codes = self._spread(codes, self.coded("unit")[0]) if column == "unit_type" else codes
            self._codes[column] = (
                codes.fill_null(0) if codes.has_nulls() else codes,
                [None, *categories(values)],
            )
        return self._codes[column]

    def meaning(self, meanings: Collection[str]) -> Mask:
        return self._has_word([not word.meanings.isdisjoint(meanings) for word in self.words])

    def where_word(self, matches: tuple[bool, ...]) -> Positions:
        return self.positions.filter(self._has_word(matches))

    def _has_word(self, matches: Sequence[bool]) -> Mask:
        """Joining a few bitmaps is many times quicker than looking up each event's word."""
        numbers = [number for number, match in enumerate(matches) if match]
        if len(numbers) > _MOST_BITMAPS:
            return looked_up(matches, self.word)
        mask = filled(False, self.never + 1)
        for number in numbers:
            if number not in self._bitmaps:
                self._bitmaps[number] = self.word == scalar(number)
            mask |= self._bitmaps[number]
        return mask

    def groups(self, span: Span, same_value: bool = False) -> pl.Series:
        """The group of each position, as `Index` wants it."""
        if (span, same_value) not in self._groups:
            groups = {
                "run": lambda: self.run,
                "unit": lambda: self.coded("unit")[0],
                "region": lambda: self.run - self.run,
            }.get(span, lambda: self.incident)().cast(pl.Int64)
            if same_value:
                codes, values = self.coded("value")
                groups = groups * len(values) + codes
                if len(values) * (self.never + 2) ** 2 >= 2**62:  # the keys would overflow
                    groups = groups.rank("dense").cast(pl.Int64)
            self._groups[span, same_value] = groups * (self.never + 2)
        return self._groups[span, same_value]

    def distance(self, first: Positions, second: Positions, *, lenient: bool) -> pl.Series:
        """The least (if lenient) or the most milliseconds that rounding allows between two events."""
        one, other = self.time[first], self.time[second]
        apart = larger(one - other, other - one)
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

    @cached_property
    def unnamed(self) -> Mask:
        codes, values = self.coded("value")
        return looked_up([not value for value in values], codes)

    @cached_property
    def incident(self) -> pl.Series:
        """A run without a number is an incident of its own."""
        return self.number.zip_with(self.numbered, self.run)

    @cached_property
    def run_starts(self) -> Index:
        """The first events of runs, by unit."""
        return Index(self.first_positions, self.groups("unit"))

    def listed(self, column: str, word: str) -> Mask | None:
        """For each position, whether any row of its run has the word in that column; None if no row has."""
        if (column, word) not in self._listed:
            self._listed[column, word] = self._runs_listing(column, word)
        return self._listed[column, word]

    def _runs_listing(self, column: str, word: str) -> Mask | None:
        if self._events[column].null_count() == len(self._events):
            return None
        codes, texts = self.coded(column)
        rows = looked_up([word in (text or "").split() for text in texts], codes)
        return self.whole_runs(self.positions.filter(rows)) if rows.any() else None

    def whole_runs(self, events: Positions) -> Mask:
        """For each position, whether its run has one of the events."""
        return marked(distinct(self.run[events]), self.never + 1)[self.run]

    @cached_property
    def overlapping(self) -> Mask:
        """The runs in which a unit starts work before it has stopped working on an earlier one."""
        engaged = self.positions.filter(self.meaning([ENGAGED]))
        by_run, by_unit = Index(engaged, self.groups("run")), Index(engaged, self.groups("unit"))
        starts = engaged.filter(by_run.preceding(engaged) == 0)
        resumed = by_run.following(by_unit.preceding(starts))
        return self.whole_runs(
            starts.filter((resumed < self.never) & (self.time[resumed] > self.time[starts]))
        )

    @cached_property
    def outside_runs(self) -> Mask:
        """Events that belong to no assignment: no incident number, and no alarm."""
        return ~self.numbered & ~self.whole_runs(self.positions.filter(self.meaning([ALARM])))

    @cached_property
    def first_positions(self) -> Positions:
        return self.positions.filter((self.run == self.positions) & (self.run > 0))

    @cached_property
    def alarms(self) -> Mask:
        return self.meaning([ALARM])

    @cached_property
    def set_by_centre(self) -> Mask:
        return self.meaning([SET_BY_CENTRE])

    def _read_words(self, vocabulary: Vocabulary) -> tuple[pl.Series, list[Word], set[str]]:
        (event, events), (value, values), (radio, radios) = map(self.coded, ("event", "value", "radio"))
        combined = (event.cast(pl.Int64) * len(values) + value) * len(radios) + radio
        occurring = combined.unique().sort()
        spelled = [
            (
                events[code // len(radios) // len(values)],
                values[code // len(radios) % len(values)],
                radios[code % len(radios)],
            )
            for code in occurring
        ]
        words = [vocabulary.word(event or "", value or "", radio or "") for event, value, radio in spelled]
        return occurring.search_sorted(combined), words, {radio for _, _, radio in spelled if radio}

    def _run_input(self) -> pl.DataFrame:
        events = self._events
        columns = {
            "position": self.positions,
            "time": self.time,
            "unit": self.coded("unit")[0],
            "alarm": self.alarms,
            "status": self.meaning([EFFECTIVE_STATUS]),
            "working": self.meaning([ENGAGED]) & ~self.meaning([AT_DESTINATION]),
            "home": self.meaning([AT_STATION]),
        }
        given = [events["incident"], events["run_key"], events["mission"].to_physical()]
        return pl.DataFrame(columns).slice(1, len(events)).hstack(given)

    @staticmethod
    def _spread(codes: pl.Series, groups: pl.Series) -> pl.Series:
        """Fills the gaps from the group's nearest earlier row, or else its nearest later one."""
        if not codes.has_nulls():
            return codes
        frame = pl.DataFrame({"code": codes, "group": groups})
        return frame.select(pl.col("code").forward_fill().backward_fill().over("group")).to_series()
