"""Splits the rows of a CSV file that a spreadsheet opened with the wrong separator, and saved as one column."""

from dataclasses import replace

from ..containers.delimited import SEPARATORS, open_delimited
from ..containers.table import HeaderScore, Table


def with_columns_split(name: str, table: Table, score: HeaderScore) -> Table:
    if not any(separator in line for line in whole_lines(table) for separator in SEPARATORS):
        return table
    body = table.load([0], ())
    if not len(body.rows) or body.broken:
        return table
    # Blank lines keep each row at its number.
    lines = [""] * body.rows[-1]
    lines[max(0, body.rows[0] - 2)] = table.headers[0]
    for row, cell in zip(body.rows, body.columns[0], strict=True):
        lines[row - 1] = " ".join((cell or "").splitlines())
    split = open_delimited(name, "\n".join([*lines, ""]).encode(), "utf-8", score)
    if body.rows[0] < 2 or score(split.headers) < 2:
        return table
    details = {**table.details, "separator": split.details["separator"]}
    return replace(split, format=table.format, details=details, notes=table.notes, part=table.part)


def whole_lines(table: Table) -> list[str]:
    """The first rows, if the table has nothing but its first column."""
    if not table.sample or any(table.sample_of(p) for p in range(1, len(table.headers))):
        return []
    return [*table.headers[:1], *table.sample_of(0)]
