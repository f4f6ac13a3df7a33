"""Joins a date that is spread over columns for day, month and year."""

from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from ....kb.model import tr
from ..cells import fold, listed
from ..containers.table import Table
from ..notes import note
from ..times.spelling import has_date

PARTS = (("tag", "day", "jour"), ("monat", "month", "mois"), ("jahr", "year", "annee"))
JOINED = tr("The date was put together from {headers}.")


def with_whole_dates(table: Table) -> Table:
    """The column of days gets the whole date, unless another column has one."""
    names = list(map(fold, table.headers))
    parts = [next((p for p, name in enumerate(names) if name in words), -1) for words in PARTS]
    if -1 in parts or any(has_date(cell) for p in range(len(names)) for cell in table.sample_of(p)[:3]):
        return table
    day = parts[0]
    dates = _dates([pl.Series(table.cells_of(p), dtype=pl.String) for p in parts])
    table = table.rewritten(parts, lambda cells: {day: _dates([cells[p] for p in parts])})
    sample = [
        [date if p == day else cell for p, cell in enumerate(row)]
        for row, date in zip(table.sample, dates, strict=True)
    ]
    headers = [table.headers[p] for p in parts]
    said = note("columns_inferred", JOINED.format(headers=listed(headers)), columns=headers)
    return replace(table, sample=sample).with_notes(said)


def _dates(parts: Sequence[pl.Series]) -> pl.Series:
    day, month, year = (part.cast(pl.String).str.strip_chars(" .") for part in parts)
    return (day + ". " + month + ". " + year).str.replace(r"^(\d+)\. (\d+)\. ", "$1.$2.")
