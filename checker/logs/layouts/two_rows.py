"""Joins a header that is written on two rows."""

from collections.abc import Container, Sequence
from dataclasses import replace

from ..cells import clean
from ..containers.table import Body, HeaderScore, Row, Table, name_columns
from ..times.spelling import is_time
from .headers import without_copy_number


def with_whole_header(table: Table, score: HeaderScore) -> Table:
    """The row below or above belongs to the header if more columns are understood with it."""
    own = [without_copy_number(header, table.headers) or None for header in table.headers]
    known = score(own)
    if table.sample and not any(map(is_time, table.sample[0])):
        joined = _joined(own, table.sample[0], score)[: len(own)]
        if score(joined) > known:

            def load(positions: Sequence[int], repetitive: Container[int]) -> Body:
                body = table.load(positions, repetitive)
                broken = {index - 1: why for index, why in body.broken.items() if index}
                return replace(body, rows=body.rows[1:], columns=[c[1:] for c in body.columns], broken=broken)

            return replace(table, headers=name_columns(joined), sample=table.sample[1:], load=load)
    if table.above and not any(map(is_time, table.above[-1])):
        joined = _joined(table.above[-1], own, score)[: len(own)]
        if score(joined) > known:
            return replace(table, headers=name_columns(joined), above=table.above[:-1])
    return table


def _joined(upper: Row, lower: Row, score: HeaderScore) -> list[str | None]:
    """An upper cell also stands over the lower cells to its right, up to the next upper one."""
    names: list[str | None] = []
    group = None
    for position in range(max(len(upper), len(lower))):
        top, below = (clean(row[position]) if position < len(row) else None for row in (upper, lower))
        group = top or (group if below else None)
        both = f"{group} {below}" if group and below and group != below else below or top
        names.append(next((name for name in (both, below, top) if name and score([name])), both))
    return names
