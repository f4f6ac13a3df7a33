"""Puts the cell above in place of a ditto mark."""

from collections.abc import Container, Sequence
from dataclasses import replace

import polars as pl

from ....kb.model import tr
from ..cells import listed
from ..coded import Coded
from ..containers.table import Body, Table
from ..notes import Note, note

_MARK = r"""(?i)^[\s-]*(?:%s|[“”„〃]+|d(?:i?t+o)\.?|s\. ?o\.?|idem)[\s-]*$"""
DITTO = _MARK % "\"+|''"
IN_ANY_COLUMN = _MARK % '"'  # a pair of quotes may be an empty text
REPEATED = tr("Ditto marks in {headers} were read as the cell above.")


def without_dittos(
    table: Table, body: Body, positions: Sequence[int], searched: Container[int]
) -> tuple[Body, list[Note]]:
    """`body` has the columns at `positions`. A mark with nothing above it stays."""
    columns, headers = list(body.columns), []
    for n, position in enumerate(positions):
        if position in searched and (marked := _marks(columns[n])).any():
            places = pl.int_range(len(marked), dtype=pl.UInt32, eager=True)
            columns[n] = columns[n][places.set(marked, None).forward_fill().fill_null(places)]
            headers.append(table.headers[position])
    said = note("ditto_marks", REPEATED.format(headers=listed(headers)), columns=headers)
    return replace(body, columns=columns), [said] if headers else []


def _marks(cells: pl.Series) -> pl.Series:
    if cells.dtype == pl.String:
        return cells.str.contains(IN_ANY_COLUMN).fill_null(False)
    words: Coded[str | None] = Coded.of(cells)
    return _marks(pl.Series(words.values, dtype=pl.String))[words.codes]
