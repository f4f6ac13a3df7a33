"""Splits the rows of a CSV file that a spreadsheet opened with the wrong separator, and saved as one column."""

from dataclasses import replace

from ..containers.delimited import SEPARATORS, open_delimited
from ..containers.table import HeaderScore, Table


def with_columns_split(name: str, table: Table, score: HeaderScore) -> Table:
    header = table.headers[0] if table.headers else ""
    if not any(separator in header for separator in SEPARATORS) or not is_one_column(table):
        return table
    body = table.load([0], ())
    if not len(body.rows) or body.broken:
        return table
    # Blank lines keep each row at its number.
    lines = [""] * body.rows[-1]
    lines[max(0, body.rows[0] - 2)] = header
    for row, cell in zip(body.rows, body.columns[0], strict=True):
        lines[row - 1] = " ".join((cell or "").splitlines())
    split = open_delimited(name, "\n".join([*lines, ""]).encode(), "utf-8", score)
    if body.rows[0] < 2 or score(split.headers) < 2:
        return table
    details = {**table.details, "separator": split.details["separator"]}
    return replace(split, format=table.format, details=details, notes=table.notes, part=table.part)


def is_one_column(table: Table) -> bool:
    return bool(table.sample) and not any(table.sample_of(p) for p in range(1, len(table.headers)))
