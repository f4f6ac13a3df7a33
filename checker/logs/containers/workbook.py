"""XLSX, XLS and ODS: finds the sheet that holds the log."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import polars as pl

from ....kb.errors import InputError
from ....kb.model import Text
from .. import limits
from ..cells import PADDING, fold, listed, quoted
from ..files import damaged
from ..notes import note
from ..times.spelling import is_time
from .archive import with_readable_errors, with_readable_times, workbook_kind
from .table import HEAD_ROWS, Body, HeaderScore, Table, find_header, name_columns

ALL_SHEETS = "*"
CHOOSE = Text(
    "Choose one with --sheet NAME, or all that hold a log with --sheet '*'.",
    "Wählen Sie eines mit --sheet NAME oder alle, die ein Protokoll enthalten, mit --sheet '*'.",
)


class _Candidate(NamedTuple):
    rank: tuple[bool, bool, int]  # holds a log, is visible, known headers
    name: str
    table: Table


def open_workbook(name: str, data: bytes, score: HeaderScore, sheet: str | None) -> list[Table]:
    kind = workbook_kind(name, data)
    candidates = list(_candidates(name, data, kind, score, sheet))
    if not candidates:
        cause = Text("The workbook or sheet is empty.", "Die Arbeitsmappe oder das Blatt ist leer.")
        raise InputError(cause, Text("Export it again.", "Exportieren Sie sie erneut."), file=name)
    best = max(candidates, key=lambda candidate: candidate.rank)
    logs = [c for c in candidates if c.rank[0] and c.rank[1] == best.rank[1]]
    if sheet == ALL_SHEETS and logs:
        return [replace(c.table, part=c.name if len(logs) > 1 else None) for c in logs]
    if len(equals := [c.name for c in logs if c.rank == best.rank]) > 1:
        cause = Text(
            f"Several sheets hold a log: {listed(equals)}.",
            f"Mehrere Blätter enthalten ein Protokoll: {listed(equals)}.",
        )
        raise InputError(cause, CHOOSE, file=name, field="sheet")
    if others := listed(c.name for c in logs if c is not best):
        said = Text(
            f"The sheet {quoted(best.name)} was read, but not {others}. {CHOOSE.en}",
            f"Das Blatt {quoted(best.name)} wurde gelesen, nicht aber {others}. {CHOOSE.de}",
        )
        return [replace(best.table, notes=(note("other_sheets", said, partial=True),))]
    return [best.table]


def _candidates(
    name: str, data: bytes, kind: str, score: HeaderScore, wanted: str | None
) -> Iterator[_Candidate]:
    import fastexcel

    try:
        prepare = {"ods": with_readable_times, "xlsx": with_readable_errors}.get(kind)
        book = fastexcel.read_excel(prepare(data) if prepare else data)
        for title in _titles(name, book.sheet_names, wanted):
            sheet = book.load_sheet(title, header_row=None, skip_rows=0, dtypes="string")
            if sheet.width > limits.COLUMNS:
                raise limits.too_many(name, limits.COLUMNS, Text("columns", "Spalten"))
            if sheet.width and sheet.height:
                table = _table(sheet.to_polars(), kind, title, score)
                known = score(table.headers)
                holds_a_log = known > 1 and any(is_time(cell) for row in table.sample for cell in row)
                yield _Candidate((holds_a_log, sheet.visible == "visible", known), title, table)
    except BaseException as error:
        # A fault in the Rust reader arrives as a panic, which is no Exception and has no importable class.
        if isinstance(error, fastexcel.FastExcelError) or type(error).__name__ == "PanicException":
            raise damaged(name, kind.upper()) from None
        raise


def _titles(name: str, titles: list[str], wanted: str | None) -> list[str]:
    if wanted in (None, "", ALL_SHEETS):
        return titles
    assert wanted
    numbered = [title for number, title in enumerate(titles, start=1) if str(number) == wanted]
    if (
        found := [t for t in titles if t == wanted]
        or [t for t in titles if fold(t) == fold(wanted)]
        or numbered
    ):
        return found[:1]
    raise InputError(
        Text(f"There is no sheet {quoted(wanted)}.", f"Das Blatt {quoted(wanted)} gibt es nicht."),
        Text(f"Use one of: {listed(titles, 40)}.", f"Möglich sind: {listed(titles, 40)}."),
        file=name,
        field="sheet",
    )


def _table(frame: pl.DataFrame, kind: str, title: str, score: HeaderScore) -> Table:
    head = frame.head(HEAD_ROWS).rows()
    index = find_header(head, score)
    body = frame.slice(index + 1)

    def load(positions: Sequence[int], _repetitive: Container[int]) -> Body:
        has_text = pl.all().str.strip_chars(PADDING).ne("").fill_null(False)
        filled = body.select(pl.any_horizontal(has_text)).to_series()
        rows = pl.int_range(index + 2, frame.height + 1, dtype=pl.UInt32, eager=True)
        return Body(rows.filter(filled), [body.to_series(position).filter(filled) for position in positions])

    return Table(kind, name_columns(head[index]), head[index + 1 :], load, {"sheet": title}, head[:index])
