"""Grids of cells, as workbooks and their imitations hold them: finds the one with the log."""

from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import polars as pl

from ....kb.errors import InputError
from ....kb.model import Text, tr
from .. import limits
from ..cells import PADDING, fold, listed, quoted
from ..notes import note
from .merges import SHARED_TIME, Merge, shared_times, spread
from .table import HEAD_ROWS, Body, HeaderScore, Row, Table, find_header, name_columns

ALL_SHEETS = "*"
TOO_FEW_CELLS = tr("it has fewer cells than the header, so its times may stand in the wrong columns")
CHOOSE = tr("Choose one with --sheet NAME; the name '*' stands for all that hold a log.")


@dataclass(frozen=True)
class Grid:
    title: str
    cells: pl.DataFrame  # text, from the first row on
    merges: Sequence[Merge] = ()
    visible: bool = True
    gapless: Mapping[int, int] = field(default_factory=dict)  # rows that may omit empty cells: their lengths


class _Candidate(NamedTuple):
    holds_log: bool
    visible: bool
    known_headers: int
    name: str
    table: Table

    @property
    def rank(self) -> tuple[bool, bool, int]:
        return self.holds_log, self.visible, self.known_headers


def frame_of(name: str, rows: Sequence[Row]) -> pl.DataFrame:
    width = max(map(len, rows), default=0)
    limits.check_size(name, columns=width, cells=len(rows) * max(width, 1))
    return pl.DataFrame(
        pl.Series(str(n), [row[n] if n < len(row) else None for row in rows], dtype=pl.String)
        for n in range(width)
    )


def tables_of(
    name: str, kind: str, grids: Iterable[Grid], score: HeaderScore, sheet: str | None
) -> list[Table]:
    """One table, unless all sheets are asked for."""
    candidates = []
    for grid in (grid for grid in grids if not grid.cells.is_empty()):
        table = _table(spread(name, grid.cells, grid.merges), grid, kind, score)
        known = score(table.headers)
        candidates.append(_Candidate(known > 1 and table.has_times(), grid.visible, known, grid.title, table))
    if not candidates:
        raise InputError(tr("The workbook or sheet is empty."), tr("Export it again."), file=name)
    best = max(candidates, key=lambda candidate: candidate.rank)
    logs = [c for c in candidates if c.holds_log and c.visible == best.visible]
    if sheet == ALL_SHEETS and logs:
        return [replace(c.table, part=c.name if len(logs) > 1 else None) for c in logs]
    if len(equals := [c.name for c in logs if c.rank == best.rank]) > 1:
        cause = tr("Several sheets hold a log: {equals}.", equals=listed(equals))
        raise InputError(cause, CHOOSE, file=name, field="sheet")
    if others := listed(c.name for c in logs if c is not best):
        said = tr("The sheet {name} was read, but not {others}.", name=quoted(best.name), others=others)
        said = Text.plain(" ").join((said, CHOOSE))
        return [best.table.with_notes(note("other_sheets", said, partial=True))]
    return [best.table]


def wanted_titles(name: str, titles: list[str], wanted: str | None) -> list[str]:
    if not wanted or wanted == ALL_SHEETS:
        return titles
    numbered = [title for number, title in enumerate(titles, start=1) if str(number) == wanted]
    alike = [title for title in titles if fold(title) == fold(wanted)]
    if found := [title for title in titles if title == wanted] or alike or numbered:
        return found[:1]
    cause = tr("There is no sheet {wanted}.", wanted=quoted(wanted))
    raise InputError(cause, tr("Use one of: {titles}.", titles=listed(titles, 40)), file=name, field="sheet")


def _table(frame: pl.DataFrame, grid: Grid, kind: str, score: HeaderScore) -> Table:
    head = frame.head(HEAD_ROWS).rows()
    index = find_header(head, score)
    body = frame.slice(index + 1)

    def load(positions: Sequence[int], _repetitive: Container[int]) -> Body:
        has_text = pl.all().str.strip_chars(PADDING).ne("").fill_null(False)
        filled = body.select(pl.any_horizontal(has_text)).to_series()
        rows = pl.int_range(index + 2, frame.height + 1, dtype=pl.UInt32, eager=True).filter(filled)
        unclear = [top + 1 for top in shared_times(frame, grid.merges, positions) if top > index]
        broken = dict.fromkeys(rows.is_in(unclear).arg_true(), SHARED_TIME)
        needed = [p for p in positions if grid.gapless and (score([head[index][p]]) or body[:, p].count())]
        last = max(needed, default=0)
        short = [top + 1 for top, length in grid.gapless.items() if top > index and length <= last]
        broken |= dict.fromkeys(rows.is_in(short).arg_true(), TOO_FEW_CELLS)
        return Body(rows, [body.to_series(position).filter(filled) for position in positions], broken)

    details = {"sheet": grid.title} if grid.title else {}
    return Table(kind, name_columns(head[index]), head[index + 1 :], load, details, head[:index])
