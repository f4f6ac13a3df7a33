"""HTML, which many systems save as .xls. As in Excel, its tables and texts stand one below the other."""

import email
import re
from collections import defaultdict
from dataclasses import dataclass, field
from html.parser import HTMLParser

from ....kb.errors import InputError
from ....kb.model import tr
from .. import limits
from ..notes import note
from ..times.spelling import mentions_clock
from .encoding import to_utf8
from .merges import Merge
from .sheets import Grid, frame_of, tables_of, wanted_titles
from .table import HEAD_ROWS, HeaderScore, Table, find_header

UNSHOWN = ("script", "style", "title", "xml")
BREAKS = ("br", "p", "div", "li", "caption", "h1", "h2", "h3", "h4", "h5", "h6")
NO_TABLE = tr("This HTML page holds no table.")
ONLY_A_FRAME = tr("This HTML page only points to its sheets, which lie in a folder beside it.")
SAVE_AGAIN = tr("Export the log again, or open it in Excel and save it as XLSX.")
CUT_OFF = tr("The file ends in the middle of its table.")
NOT_CLOSED = tr("The table is not closed, so the file may be cut off.")
HIDDEN = re.compile(r"(?i)display\s*:\s*none")
TO_THE_END = 1 << 20  # rows


@dataclass
class _Block:
    """A table, or a line of text between tables."""

    rows: list[list[str | None]] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    covered_until: dict[int, int] = field(default_factory=dict)  # by column: the first row that is free again
    cell: list[str] | None = None  # the text of the open cell
    place: int = 0  # its column


def open_html(name: str, text: str, score: HeaderScore, sheet: str | None) -> list[Table]:
    page = _Page(name)
    page.feed(text)
    page.close()
    if page.may_be_cut_off() and not page.after_row:
        raise InputError(CUT_OFF, SAVE_AGAIN, file=name)
    notes = (note("table_not_closed", NOT_CLOSED, partial=True),) if page.may_be_cut_off() else ()
    while page.open_tables:
        page.handle_endtag("table")
    if not any(len(row) > 1 for block in page.blocks for row in block.rows):
        raise InputError(ONLY_A_FRAME if re.search("(?i)<frame", text) else NO_TABLE, SAVE_AGAIN, file=name)
    blocks = _stacked(page.blocks, score)
    sheets = {str(n) if len(blocks) > 1 else "": block for n, block in enumerate(blocks, start=1)}
    titles = wanted_titles(name, list(sheets), sheet if len(sheets) > 1 else None)
    grids = (
        Grid(t, frame_of(name, sheets[t].rows), sheets[t].merges, gapless=_gapless(sheets[t])) for t in titles
    )
    *others, last = tables_of(name, "html", grids, score, sheet)
    return [*others, last.with_notes(*notes)]


def page_of_archive(name: str, data: bytes) -> bytes:
    """The HTML in a "single file web page" (MHTML), as UTF-8."""
    parts = (part for part in email.message_from_bytes(data).walk() if part.get_content_type() == "text/html")
    pages = (part.get_payload(decode=True) for part in parts)
    return b"<html>" + b"".join(to_utf8(name, page)[0] for page in pages if isinstance(page, bytes))


def _gapless(table: _Block) -> dict[int, int]:
    """Rows of several times without an empty cell. If one is short, any of its cells may be the one omitted."""
    covered = defaultdict(set)
    for top, left, height, width in table.merges:
        for row in range(top, top + height):
            covered[row].add(range(left, left + width))
    return {
        n: max([len(row), *(span.stop for span in covered[n])])
        for n, row in enumerate(table.rows)
        if sum(mentions_clock(cell or "") for cell in row) > 1
        and all(cell or any(column in span for span in covered[n]) for column, cell in enumerate(row))
    }


def _stacked(blocks: list[_Block], score: HeaderScore) -> list[_Block]:
    """A table with other headers begins a new sheet, so that it is never read under the wrong ones."""
    sheets, current = [_Block()], None
    for block in (block for block in blocks if block.rows):
        header = block.rows[find_header(block.rows[:HEAD_ROWS], score)]
        if score(header) > 1:
            if current and header != current:
                sheets.append(_Block())
            current = header
        sheets[-1].merges += (merge.moved(rows=len(sheets[-1].rows)) for merge in block.merges)
        sheets[-1].rows += block.rows
    return sheets


class _Page(HTMLParser):
    """End tags of cells and rows may be missing."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.blocks: list[_Block] = []
        self.open_tables: list[_Block] = []
        self.after_row = self._ended = False
        self._name, self._cells = name, 0
        self._loose: list[str] = []
        self._unshown: str | None = None

    def may_be_cut_off(self) -> bool:
        return bool(self.open_tables and self.open_tables[-1].rows) and not self._ended

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        # A hidden span is a key for sorting. Hidden rows are data, as in a workbook.
        if tag in UNSHOWN or (tag == "span" and HIDDEN.search(dict(attrs).get("style") or "")):
            self._unshown = tag
        elif tag in BREAKS:
            self._break()
        elif tag == "table":
            self._break()
            self.open_tables.append(_Block())
        elif self.open_tables and tag in ("tr", "td", "th"):
            table = self.open_tables[-1]
            _close_cell(table)
            if tag == "tr" or not table.rows or self.after_row:
                table.rows.append([])
            self.after_row, self._ended, self._unshown = False, False, None
            if tag != "tr":
                self._open_cell(table, dict(attrs))

    def handle_endtag(self, tag: str) -> None:
        self._ended |= tag in ("body", "html")
        if tag == self._unshown:
            self._unshown = None
        elif tag in BREAKS:
            self._break()
        elif self.open_tables and tag in ("td", "th", "tr", "table"):
            _close_cell(self.open_tables[-1])
            self.after_row = tag == "tr"
            if tag == "table":
                self._close_table(self.open_tables.pop())

    def handle_data(self, data: str) -> None:
        if not self._unshown:
            cell = self.open_tables[-1].cell if self.open_tables else None
            (self._loose if cell is None else cell).append(data)

    def _break(self) -> None:
        self.handle_data(" ")
        if line := " ".join("".join(self._loose).split()):
            self.blocks.append(_Block([[line]]))
        self._loose.clear()

    def _open_cell(self, table: _Block, attributes: dict[str, str | None]) -> None:
        top, row = len(table.rows) - 1, table.rows[-1]
        height, width = (_span(attributes.get(key)) for key in ("rowspan", "colspan"))
        height = TO_THE_END if attributes.get("rowspan") == "0" else height
        before = len(row)
        while table.covered_until.get(len(row), 0) > top:
            row.append(None)
        table.cell, table.place = [], len(row)
        row += [None] * width
        self._cells += len(row) - before
        limits.check_size(self._name, columns=len(row), cells=self._cells)
        if height * width > 1:
            table.merges.append(Merge(top, table.place, height, width))
            table.covered_until |= dict.fromkeys(range(table.place, len(row)), top + height)

    def _close_table(self, table: _Block) -> None:
        """A table within a cell is that cell's text, unless it has rows and columns, or one long row."""
        widths = [len(row) for row in table.rows if len(row) > 1]
        if self.open_tables and len(widths) < 2 and sum(widths) < 4:
            self.handle_data(" ".join(cell for row in table.rows for cell in row if cell))
        else:
            table.merges = [m._replace(height=min(m.height, len(table.rows) - m.top)) for m in table.merges]
            self.blocks.append(table)


def _close_cell(table: _Block) -> None:
    if table.cell is not None:
        table.rows[-1][table.place] = " ".join("".join(table.cell).split()) or None
        table.cell = None


def _span(attribute: str | None) -> int:
    digits = re.match(r"\s*([0-9]{1,5})", attribute or "")
    return max(int(digits[1]), 1) if digits else 1
