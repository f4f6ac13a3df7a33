"""Notices JSON records that are nested, far down in a file whose first records are flat."""

from collections.abc import Collection, Mapping

import polars as pl

from ....kb.model import tr
from ..containers.table import Table
from ..sheet import Reason, Sheet
from .by_values import STATUS, speaks_of_status

A_TIME = r"\d:\d\d|\d{10}"
NESTED = Reason(
    tr("its times are nested, unlike those of the first records"),
    remedy=tr("Save the records of each shape as a file of their own."),
)


def late_columns(table: Table, read: Collection[int]) -> list[int]:
    """Those of which the sample, by which the file's shape was judged, shows nothing."""
    if not table.format.startswith("json"):
        return []
    return [p for p in range(len(table.headers)) if p not in read and not table.sample_of(p)]


def reject_nested(sheet: Sheet, late: Mapping[str, pl.Series]) -> None:
    """Times nested beside a whole row, such as those of remarks, hide nothing."""
    for header, cells in late.items():
        timed = cells.str.contains(A_TIME).fill_null(False)
        if timed.any():
            lists = cells.str.starts_with("[")
            statuses = lists & (cells.str.contains(f"(?i){STATUS.pattern}") | speaks_of_status(header))
            unnamed = ~sheet.words("unit").where(bool) & (lists | ("." in header))
            sheet.reject_where(timed & (statuses | unnamed), NESTED)
