"""Notices logs whose times are coarser than they look."""

import re
from collections.abc import Sequence

import polars as pl

from ..coded import repeated
from .column import Stamps
from .spelling import DAY, MINUTE, MINUTE_SLACK

ENOUGH_TIMES = 30
DAY_COUNT = re.compile(r"\s*(?:0|\d{5})[.,](\d+)\s*")


def slacks(columns: Sequence[Stamps], cells: Sequence[pl.Series], precision: str | None) -> list[pl.Series]:
    """The slack of each column of a file. One column may be coarser than the others."""
    if (coarse := _slack_of_day_counts(cells)) > (MINUTE_SLACK if precision == "minutes" else 0):
        return [repeated(coarse, len(column.ms), pl.UInt32) for column in columns]
    if precision == "seconds":
        return [column.slack for column in columns]
    whole_file = precision == "minutes" or _in_minutes(pl.concat([column.ms for column in columns]))
    return [
        repeated(MINUTE_SLACK, len(column.ms), pl.UInt32)
        if whole_file or (len(columns) > 1 and _in_minutes(column.ms))
        else column.slack
        for column in columns
    ]


def _slack_of_day_counts(cells: Sequence[pl.Series]) -> int:
    """A spreadsheet's 45719.33 is saved as it is shown, and needs five decimals to tell the second."""
    sample = [cell for column in cells for cell in column.head(200).to_list() if cell]
    decimals = [len(match[1]) for cell in sample if (match := DAY_COUNT.fullmatch(cell))]
    return DAY // int(10 ** max(decimals)) if 2 * len(decimals) > len(sample) and max(decimals) < 5 else 0


def _in_minutes(ms: pl.Series) -> bool:
    if len(ms) < ENOUGH_TIMES or (ms.head(1000) % MINUTE).max() or (ms % MINUTE).max():
        return False
    return ms.drop_nulls().n_unique() >= ENOUGH_TIMES
