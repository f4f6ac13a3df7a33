"""The events of one file, before they are joined with those of the others."""

from dataclasses import dataclass
from enum import IntFlag, auto

import polars as pl

from .coded import repeated
from .log import RowDoubt
from .sheet import Sheet

DOUBT = pl.Enum(RowDoubt)


class Inferred(IntFlag):
    """The columns of an event that were inferred. A number while we read, words in the finished table."""

    EVENT = auto()
    VALUE = auto()
    UNIT_TYPE = auto()
    MISSION = auto()
    REGION = auto()
    FLAGS = auto()


@dataclass
class Part:
    sheet: Sheet
    events: pl.DataFrame  # the event table's columns, with `time` in milliseconds and without `source`
    lost: pl.DataFrame | None  # row, unit, incident and time, as far as known, of rows that may hide an event


def with_doubt(doubts: pl.Series, mask: pl.Series, doubt: RowDoubt) -> pl.Series:
    """An earlier doubt stays."""
    if not mask.any():
        return doubts
    return repeated(doubt.value, len(doubts), DOUBT).zip_with(
        mask.fill_null(False) & doubts.is_null(), doubts
    )


def with_flags(cell: str, *flags: str) -> str:
    """A cell of the event table's `flags`, with these added."""
    return " ".join(sorted({*cell.split(), *flags}))
