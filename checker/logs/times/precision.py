"""Notices logs that write seconds but keep only minutes."""

from collections.abc import Sequence

import polars as pl

from ..coded import repeated
from .column import Stamps
from .spelling import MINUTE, MINUTE_SLACK

ENOUGH_TIMES = 30


def slacks(columns: Sequence[Stamps], precision: str | None) -> list[pl.Series]:
    """The slack of each column of a file. One column may be coarser than the others."""
    if precision == "seconds":
        return [column.slack for column in columns]
    whole_file = precision == "minutes" or _in_minutes(pl.concat([column.ms for column in columns]))
    return [
        repeated(MINUTE_SLACK, len(column.ms), pl.UInt32)
        if whole_file or (len(columns) > 1 and _in_minutes(column.ms))
        else column.slack
        for column in columns
    ]


def _in_minutes(ms: pl.Series) -> bool:
    if len(ms) < ENOUGH_TIMES or (ms.head(1000) % MINUTE).max() or (ms % MINUTE).max():
        return False
    return ms.drop_nulls().n_unique() >= ENOUGH_TIMES
