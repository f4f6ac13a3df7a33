"""Respells times of day that only their neighbours show to be such: 07.12.05, 0712, and 71205 for 071205."""

import re
from collections.abc import Callable
from dataclasses import replace

import polars as pl

from ..containers.table import Table
from .headers import Hint, hints_of, recognise

Respelling = Callable[[pl.Series], pl.Series]

DOTTED = r"^\s*([01]?\d|2[0-3])\.([0-5]\d)\.([0-5]\d)\s*$"
SIX_DIGITS = r"^([01]\d|2[0-3])([0-5]\d)([0-5]\d)$"
FOUR_DIGITS = r"^([01]\d|2[0-3])([0-5]\d)$"


def with_whole_clocks(table: Table, keys: frozenset[str]) -> Table:
    def names_a_time(header: str, hint: Hint) -> bool:
        if match := recognise(header):
            return match.field == "time"
        return bool(hint.step) and not (hint.dated or hint.length)

    hints = enumerate(hints_of(table.headers, keys))
    samples = {p: table.sample_of(p) for p, hint in hints if names_a_time(table.headers[p], hint)}
    places, respelled = _respelling(samples)
    if not places:
        return table

    sample = [list(row) for row in table.sample]
    for position in places:
        rows = [row for row in sample if position < len(row)]
        cells = respelled(pl.Series([row[position] for row in rows], dtype=pl.String))
        for row, cell in zip(rows, cells, strict=True):
            row[position] = cell
    return replace(table, sample=sample).rewritten(
        (), lambda loaded: {p: respelled(c.cast(pl.String)) for p, c in loaded.items() if p in places}
    )


def _respelling(samples: dict[int, list[str]]) -> tuple[list[int], Respelling]:
    """The columns to respell, and how."""
    dotted = {p: [m for cell in cells if (m := re.match(DOTTED, cell))] for p, cells in samples.items()}
    if places := [p for p, found in dotted.items() if any(int(m[2]) > 12 for m in found)]:  # no month
        short = [p for p, found in dotted.items() if len(found) == 1]  # too few to tell by themselves
        return places + short, lambda cells: cells.str.replace(DOTTED, "$1:$2:$3")
    digits = {p: [cell for cell in cells if cell.isdecimal() and cell != "0"] for p, cells in samples.items()}
    if any(re.match(SIX_DIGITS, cell) for cells in digits.values() for cell in cells):
        places = [p for p, cells in digits.items() if cells and max(map(len, cells)) in (5, 6)]
        return [p for p in places if all(re.match(SIX_DIGITS, cell.zfill(6)) for cell in digits[p])], _padded
    places = [p for p, cells in digits.items() if cells and all(re.match(FOUR_DIGITS, c) for c in cells)]
    if any(cell.startswith("0") for p in places for cell in digits[p]):  # no amount begins with a zero
        return places, lambda cells: cells.str.replace(FOUR_DIGITS, "$1:$2")
    return [], _padded


def _padded(cells: pl.Series) -> pl.Series:
    """A spreadsheet drops the leading zeros."""
    whole = cells.str.zfill(6).str.replace(SIX_DIGITS, "$1:$2:$3")
    return whole.zip_with(cells.str.contains(r"^\d{1,6}$").fill_null(False) & (cells != "0"), cells)
