"""One file while it is being read: its cells by field, and the rows that had to be set aside."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

import polars as pl

from ...kb.errors import InputError
from ...kb.model import Text
from .cells import clean, clean_all, fold
from .coded import Coded, repeated
from .layouts.headers import Hint
from .log import Recording, Source
from .notes import Note, note


class Weight(Enum):
    FAULT = auto()  # an event may be lost
    NOISE = auto()  # a title, footer or repeated header, most likely
    EXPECTED = auto()  # well-formed, but nothing that a unit did


class Reason(NamedTuple):
    text: Text  # completes "The row was set aside, because"
    weight: Weight = Weight.FAULT
    remedy: Text | None = None


class TimeColumn(NamedTuple):
    """A column of a wide table that may hold a step. Which one, if any, depends on the region."""

    header: str
    hint: Hint
    cells: pl.Series


@dataclass
class Sheet:
    source: Source  # its counts are filled in at the end
    rows: pl.Series
    cells: dict[str, pl.Series]
    translations: Mapping[str, Mapping[str, str]]  # field -> folded word -> word
    can_hold: Recording | None = None  # None: anything
    can_hold_in: dict[str, Recording] = field(default_factory=dict)  # where that depends on the region
    doubt: str | None = None  # on all its events
    unsure_midnights: pl.Series | None = None  # rows that cross midnight at a 00:00 which was read as empty
    names: Mapping[str, str] = field(default_factory=dict)  # the call signs that it gives to ids
    rejected: dict[int, Reason] = field(default_factory=dict)  # by index
    notes: list[Note] = field(default_factory=list)
    timed: list[TimeColumn] = field(default_factory=list)
    headers: tuple[str, ...] = ()
    stations: dict[str, pl.Series] = field(default_factory=dict)  # by header: a column that is not read
    unread_steps: InputError | None = None  # to be raised if no file has a status
    _words: dict[str, Coded[str | None]] = field(default_factory=dict)
    _incidents: pl.Series | None = None

    def __len__(self) -> int:
        return len(self.rows)

    def words(self, name: str) -> Coded[str | None]:
        """A field's cleaned and translated cells; all None if there is no such column."""
        if name not in self._words:
            column = self.cells.get(name)
            cells = Coded.constant(None, len(self)) if column is None else Coded.of(column)
            self._words[name] = cells.map(lambda cell: self._translated(name, cell))
        return self._words[name]

    def incidents(self) -> pl.Series:
        """Cleaned like `words`, but too many to visit each."""
        if self._incidents is None:
            cells = self.cells.get("incident", repeated(None, len(self), pl.String))
            self._incidents = clean_all(cells.cast(pl.String))
        return self._incidents

    def _translated(self, name: str, cell: str | None) -> str | None:
        word = cell if (name, cell) == ("mission", "none") else clean(cell)
        table = self.translations.get(name)
        return table.get(f"={word}") or table.get(fold(word), word) if word and table else word

    def time_cells(self) -> list[pl.Series]:
        own = [cells for name, cells in self.cells.items() if name in ("time", "date")]
        return own + [column.cells for column in self.timed]

    def replace_cells(self, name: str, cells: pl.Series) -> None:
        self.cells[name] = cells
        self._words.pop(name, None)
        self._incidents = None

    def reject(self, reasons: Iterable[tuple[int, Reason | None]]) -> None:
        """The first reason for a row stands."""
        for index, reason in reasons:
            if reason:
                self.rejected.setdefault(index, reason)

    def reject_where(self, mask: pl.Series, reason: Reason) -> None:
        if mask.any():
            self.reject((index, reason) for index in mask.arg_true())

    def kept(self) -> pl.Series:
        mask = repeated(True, len(self), pl.Boolean)
        return mask.scatter(sorted(self.rejected), False) if self.rejected else mask

    def note(
        self,
        code: str,
        text: Text,
        *,
        partial: bool = False,
        rows: Iterable[int] = (),
        columns: Iterable[str] = (),
    ) -> None:
        self.add(note(code, text, partial=partial, rows=rows, columns=columns))

    def add(self, said: Note) -> None:
        self.notes.append(said.in_file(self.source.name))

    def release(self) -> None:
        """Frees the cells once the events are read."""
        self.cells.clear()
        self.timed.clear()
        self.stations.clear()
        self._words.clear()
        self._incidents = None
