"""The events of one file, before they are joined with those of the others."""

from dataclasses import dataclass
from enum import IntFlag, auto

import polars as pl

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


def with_doubt(rows: pl.DataFrame, where: pl.Series | pl.Expr, doubt: RowDoubt) -> pl.DataFrame:
    """An earlier doubt stays."""
    mask = where if isinstance(where, pl.Series) else rows.select(where).to_series()
    if not mask.any():
        return rows
    return rows.with_columns(doubt=pl.coalesce("doubt", pl.when(mask).then(pl.lit(doubt.value, DOUBT))))


def with_flags(cell: str, *flags: str) -> str:
    """A cell of the event table's `flags`, with these added."""
    return " ".join(sorted({*cell.split(), *flags}))
