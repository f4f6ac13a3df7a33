"""Writes rows into a workbook, each cell by its type, so that text never becomes a formula or a link."""

import textwrap
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from itertools import chain, islice
from typing import Any

from xlsxwriter import Workbook

from ...kb.model import Language, tr

Cell = str | int | float | date | datetime | None
LONGEST_TEXT = 32_767
_LINE_POINTS, _TALLEST_ROW = 15, 409
_ROWS_SAMPLED = 200  # to see which columns hold figures


class Styles:
    def __init__(self, book: Workbook, lang: Language) -> None:
        # Translators: number formats of Excel.
        day = tr("yyyy-mm-dd")[lang]

        def style(**properties: object) -> Any:
            return book.add_format({"valign": "top", **properties})

        self.title = style(bold=True, font_size=16)
        self.heading = style(bold=True, font_size=12)
        figure = {"align": "right", "indent": 2}  # clear of a filter's button
        header = {"bold": True, "bg_color": "#DDE4EC", "bottom": 1, "text_wrap": True}
        self.header, self.figure_header = style(**header), style(**header, **figure)
        self.line = style()
        self.by_type = {
            str: style(num_format="@"),
            Prose: style(text_wrap=True),
            Share: style(num_format="0.0 %", **figure),
            int: style(num_format="#,##0", **figure),
            float: style(num_format="#,##0.0", **figure),
            datetime: style(num_format=f"{day} hh:mm:ss", align="left"),
            Day: style(num_format=day, align="left"),
            date: style(num_format=tr("yyyy-mm")[lang], align="left"),
        }


class Share(float):
    """Shown as a percentage."""


class Day(date):
    """Shown in full, where a plain date stands for its month."""


class Prose(str):
    """Wraps in its cell."""


class Sheet:
    def __init__(self, book: Workbook, styles: Styles, name: str, widths: Sequence[int]) -> None:
        self._sheet, self._styles, self._row = book.add_worksheet(name), styles, 0
        self._widths, self._lines = widths, 1
        for column, width in enumerate(widths):
            self._sheet.set_column(column, column, width)
        self._sheet.set_paper(9)  # A4
        self._sheet.set_landscape()
        self._sheet.fit_to_pages(1, 0)
        self._sheet.set_footer("&L&A&R&P / &N")
        self._sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})

    def add(self, cells: Sequence[Cell] = (), style: Any = None) -> None:
        sheet, row = self._sheet, self._row
        for column, cell in enumerate(cells):
            if cell is None:
                continue
            look = style or self._styles.by_type[type(cell)]
            if isinstance(cell, str):
                text = cell if len(cell) <= LONGEST_TEXT else cell[: LONGEST_TEXT - 1] + "…"
                sheet.write_string(row, column, text, look)
                if isinstance(cell, Prose):
                    self._make_room(text, self._widths[column])
            elif isinstance(cell, date):
                sheet.write_datetime(row, column, cell, look)
            else:
                sheet.write_number(row, column, cell, look)
        self._row, self._lines = row + 1, 1

    def block(self, title: str, header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
        """One of several tables on a sheet."""
        self.add()
        self.add([title], self._styles.heading)
        self._table(header, rows)

    def fill(self, header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
        """The sheet's only table, with filters and a header that stays."""
        self._table(header, rows)
        self._sheet.autofilter(0, 0, self._row - 1, len(header) - 1)
        self._sheet.freeze_panes(1, 0)
        self._sheet.repeat_rows(0)

    def _table(self, header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
        rest = iter(rows)
        first = list(islice(rest, _ROWS_SAMPLED))
        for column, title in enumerate(header):
            figures = any(isinstance(cells[column], int | float) for cells in first)
            look = self._styles.figure_header if figures else self._styles.header
            self._sheet.write_string(self._row, column, title, look)
            self._make_room(title, self._widths[column] - 2 * figures)
        self.add()
        for cells in chain(first, rest):
            self.add(cells)

    def _make_room(self, text: str, width: int) -> None:
        """Not every program makes a row as high as its wrapped text."""
        if (lines := len(textwrap.wrap(text, width))) > self._lines:
            self._lines = lines
            self._sheet.set_row(self._row, min(lines * _LINE_POINTS, _TALLEST_ROW))

    def print_only(self, columns: int) -> None:
        self._sheet.print_area(0, 0, self._row - 1, columns - 1)
