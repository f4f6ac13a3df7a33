"""How large a workbook's sheets become in memory, which their packed XML hides.

A sheet is held as a rectangle, so one cell far from the others can cost gigabytes. So can a repeated row
or a long text that many cells share.
"""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple
from zipfile import ZipFile

from .. import limits
from ..files import CHUNK

FILLED_FAR_RIGHT = re.compile(rb""" r=["']([A-Z]{2,7})\d+["'][^>/]*>""")
FILLED_FAR_DOWN = re.compile(rb""" r=["'][A-Z]+(\d{7,})["'][^>/]*>""")
FILLED_ROW = re.compile(rb""" r=["'][A-Z]+(\d{4,})["'][^>/]*>""")
SHARED_TEXT = re.compile(rb""" t=["']s["'][^>]*>\s*<[\w:]*v>(\d{1,9})<""")
LONG_TEXT = 1000
ROWS_REPEATED = re.compile(rb"""rows-repeated=["'](\d{1,18})""")
CELLS_REPEATED = re.compile(rb"""columns-repeated=["'](\d{1,18})""")
ODS_CELL = b"<table:table-cell"


class Extent(NamedTuple):
    cells: int  # of the largest sheet
    repeated_bytes: int


def xlsx_extent(archive: ZipFile) -> Extent:
    sheets = [name for name in archive.namelist() if "sheets/" in name]
    shared = b"".join(archive.read(name) for name in archive.namelist() if "sharedstrings" in name.lower())
    lengths = enumerate(map(len, re.split(rb"</[\w:]*si>", shared)))
    long = {number: length for number, length in lengths if length > LONG_TEXT}
    uses = Counter(number for name in sheets if long for number in _found(archive, name, SHARED_TEXT))
    return Extent(
        max((_spanned_cells(archive, name) for name in sheets), default=0),
        sum(long.get(int(number), 0) * count for number, count in uses.items()),
    )


def _spanned_cells(archive: ZipFile, name: str) -> int:
    width = max(map(column_number, set(_found(archive, name, FILLED_FAR_RIGHT))), default=26)
    rows = _found(archive, name, FILLED_ROW if width * 1_000_000 > limits.SHEET_CELLS else FILLED_FAR_DOWN)
    return width * max((int(row[:12]) for row in rows), default=1000)


def _found(archive: ZipFile, name: str, pattern: re.Pattern[bytes]) -> Iterator[bytes]:
    tail = b""
    with archive.open(name) as stream:
        while chunk := stream.read(CHUNK):
            yield from pattern.findall(tail + chunk)
            tail = chunk[-200:]


def column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def ods_extent(archive: ZipFile) -> Extent:
    """Empty rows and cells at the end, which LibreOffice repeats to the sheet's edge, cost nothing."""
    cells = repeated_bytes = 0
    for sheet in archive.read("content.xml").split(b"</table:table>"):
        height = width = 0
        for row in sheet.split(b"<table:table-row")[1:]:
            times = int(match[1]) if (match := ROWS_REPEATED.search(row)) else 1
            height += times
            if (last := row.rfind(b"value-type")) < 0:
                continue
            filled = row[: end if (end := row.find(ODS_CELL, last)) > 0 else None]
            repeats = sum(int(n) - 1 for n in CELLS_REPEATED.findall(filled))
            width = max(width, filled.count(ODS_CELL) + repeats)
            cells = max(cells, width * height)
            repeated_bytes += len(filled) * (times - 1) + _repeated_cell_bytes(filled) * times
    return Extent(cells, repeated_bytes)


def _repeated_cell_bytes(row: bytes) -> int:
    cells = row.split(ODS_CELL) if b"columns-repeated" in row else []
    repeats = ((cell, CELLS_REPEATED.search(cell)) for cell in cells if b"value-type" in cell)
    return sum(len(cell) * (int(match[1]) - 1) for cell, match in repeats if match)
