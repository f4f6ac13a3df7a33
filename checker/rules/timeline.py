"""One region's events as columns that rules can look things up in."""

from collections.abc import Collection
from functools import cached_property

import polars as pl

from ...kb.model import Span
from .index import Index
from .runs import assign_runs
from .series import Mask, Positions, categories, filled, larger, looked_up, padded
from .vocabulary import ALARM, AT_DESTINATION, AT_STATION, EFFECTIVE_STATUS, ENGAGED, Vocabulary, Word

FAR_MS = 2**60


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
        self._flags: dict[str, Mask] = {}
        self._selected: dict[tuple[bool, ...], Positions] = {}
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
        return looked_up([not word.meanings.isdisjoint(meanings) for word in self.words], self.word)

    def where_word(self, matches: tuple[bool, ...]) -> Positions:
        if matches not in self._selected:
            found = (
                self.positions.filter(looked_up(matches, self.word))
                if any(matches)
                else self.positions.clear()
            )
            self._selected[matches] = found
        return self._selected[matches]

    def groups(self, span: Span, same_value: bool = False) -> pl.Series:
        """The group of each position, as `Index` wants it."""
        if (span, same_value) not in self._groups:
            groups = {
                "run": lambda: self.run,
                "unit": lambda: self.coded("unit")[0],
                "region": lambda: self.run - self.run,
            }.get(span, lambda: self.incident)().cast(pl.Int64)
            if same_value:
                groups = (groups * 2**31 + self.coded("value")[0]).rank("dense").cast(pl.Int64)
            self._groups[span, same_value] = groups * (self.never + 2)
        return self._groups[span, same_value]

    def distance(self, first: Positions, second: Positions, *, lenient: bool) -> pl.Series:
        """The least (if lenient) or the most milliseconds that rounding allows between two events."""
        apart = (self.time[first] - self.time[second]).abs()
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
        codes, texts = self.coded(column)
        table = [word in (text or "").split() for text in texts]
        if not any(table):
            return None
        if f"{column} {word}" not in self._flags:
            self._flags[f"{column} {word}"] = self.whole_runs(self.positions.filter(looked_up(table, codes)))
        return self._flags[f"{column} {word}"]

    def whole_runs(self, events: Positions) -> Mask:
        """For each position, whether its run has one of the events."""
        marked = filled(False, self.never + 1)
        return (marked.scatter(self.run[events].unique().sort(), True) if len(events) else marked)[self.run]

    @cached_property
    def overlapping(self) -> Mask:
        """The runs in which a unit starts work before it has stopped working on an earlier one."""
        engaged = self.positions.filter(self.meaning([ENGAGED]))
        starts = engaged.filter(Index(engaged, self.groups("run")).preceding(engaged) == 0)
        by_unit = Index(engaged, self.groups("unit"))
        resumed = Index(engaged, self.groups("run")).following(by_unit.preceding(starts))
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

    def _read_words(self, vocabulary: Vocabulary) -> tuple[pl.Series, list[Word], set[str]]:
        (event, events), (value, values), (radio, radios) = map(self.coded, ("event", "value", "radio"))
        combined = (event.cast(pl.Int64) * len(values) + value) * len(radios) + radio
        distinct = combined.unique().sort()
        spelled = [
            (
                events[code // len(radios) // len(values)],
                values[code // len(radios) % len(values)],
                radios[code % len(radios)],
            )
            for code in distinct
        ]
        words = [vocabulary.word(event or "", value or "", radio or "") for event, value, radio in spelled]
        return distinct.search_sorted(combined), words, {radio for _, _, radio in spelled if radio}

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
