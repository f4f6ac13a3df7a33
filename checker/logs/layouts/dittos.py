"""Puts the cell above in place of a ditto mark."""

import re
from collections.abc import Container, Sequence
from dataclasses import replace

import polars as pl

from ....kb.model import tr
from ..cells import listed
from ..containers.table import Body, Table
from ..notes import Note, note

_MARK = r"""(?i)^[\s-]*(?:%s|[“”„〃]+|d(?:i?t+o)\.?|s\. ?o\.?|idem)[\s-]*$"""
DITTO = _MARK % "\"+|''"
IN_ANY_COLUMN = _MARK % '"'  # a pair of quotes may be an empty text
REPEATED = tr("Ditto marks in {headers} were read as the cell above.")


def without_dittos(
    table: Table, body: Body, positions: Sequence[int], searched: Container[int]
) -> tuple[Body, list[Note]]:
    """`body` has the columns at `positions`. It is searched only if the first rows show the habit."""
    if not any(cell and is_ditto(cell) for row in table.sample for cell in row):
        return body, []
    columns, headers = list(body.columns), []
    for n, position in enumerate(positions):
        marked = columns[n].cast(pl.String).str.contains(IN_ANY_COLUMN).fill_null(False)
        if position in searched and marked.any():
            places = pl.int_range(len(marked), dtype=pl.UInt32, eager=True)
            columns[n] = columns[n][places.set(marked, None).forward_fill().fill_null(places)]
            headers.append(table.headers[position])
    said = note("ditto_marks", REPEATED.format(headers=listed(headers)), columns=headers)
    return replace(body, columns=columns), [said] if headers else []


def is_ditto(cell: str) -> bool:
    return bool(re.match(IN_ANY_COLUMN, cell))
