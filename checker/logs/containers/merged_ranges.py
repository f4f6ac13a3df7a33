"""Where the cells of a workbook are merged, which its reader does not tell."""

import io
import re
import struct
from collections.abc import Iterator
from xml.etree import ElementTree
from zipfile import ZipFile

from ..files import unless_damaged
from .compound import compound_stream
from .extent import column_number
from .merges import Merge

XLSX_RANGE = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})["']""")
ODS_PART = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)((?:\s[^>]*)?)/?>")
ODS_COUNT = re.compile(rb"""number-(\w+-\w+)=["'](\d{1,9})""")
XLS_SHEET, XLS_END, XLS_BEGIN, XLS_MERGES = 0x85, 0x0A, 0x809, 0xE5  # types of record


def merged_ranges(name: str, data: bytes, kind: str) -> list[list[Merge]]:
    """For each sheet, in the workbook's order."""
    with unless_damaged(name, kind.upper(), LookupError, ValueError, struct.error, ElementTree.ParseError):
        if kind == "xls":
            return list(_of_xls(compound_stream(data, ("Workbook", "Book"))))
        with ZipFile(io.BytesIO(data)) as archive:
            return list(_of_ods(archive.read("content.xml")) if kind == "ods" else _of_xlsx(archive))


def _of_xlsx(archive: ZipFile) -> Iterator[list[Merge]]:
    members = {member.lower().replace("\\", "/"): member for member in archive.namelist()}
    if "xl/workbook.xml" not in members:  # XLSB
        return
    links = ElementTree.fromstring(archive.read(members["xl/_rels/workbook.xml.rels"]))
    book = ElementTree.fromstring(archive.read(members["xl/workbook.xml"]))
    paths = {link.get("Id"): link.get("Target", "").lower().lstrip("/").removeprefix("xl/") for link in links}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        link = next((value for key, value in sheet.attrib.items() if key.endswith("}id")), None)
        member = members.get(f"xl/{paths.get(link)}")
        yield [
            _between(int(top) - 1, int(bottom) - 1, column_number(left) - 1, column_number(right) - 1)
            for left, top, right, bottom in XLSX_RANGE.findall(archive.read(member) if member else b"")
        ]


def _of_ods(content: bytes) -> list[list[Merge]]:
    sheets: list[list[Merge]] = []
    row = next_row = column = 0
    for part in ODS_PART.finditer(content if re.search(rb"""-spanned=["'](?!1["'])""", content) else b""):
        counts = {key: int(count) for key, count in ODS_COUNT.findall(part[2])}
        if part[1] == b"table":
            sheets.append([])
            next_row = 0
        elif part[1] == b"table-row":
            row, next_row, column = next_row, next_row + counts.get(b"rows-repeated", 1), 0
        else:
            merge = Merge(row, column, counts.get(b"rows-spanned", 1), counts.get(b"columns-spanned", 1))
            if merge.height * merge.width > 1:
                sheets[-1].append(merge)
            column += counts.get(b"columns-repeated", 1)
    return sheets


def _of_xls(stream: bytes) -> Iterator[list[Merge]]:
    starts = [struct.unpack_from("<I", body)[0] for kind, body in _records(stream, 0) if kind == XLS_SHEET]
    for start in starts:
        lists = (body[2:] for kind, body in _records(stream, start) if kind == XLS_MERGES)
        yield [_between(*corners) for ranges in lists for corners in struct.iter_unpack("<4H", ranges)]


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Those of one sheet, which may hold charts with a beginning and an end of their own."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        depth += (kind == XLS_BEGIN) - (kind == XLS_END)
        if depth <= 0:
            return
        yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _between(top: int, bottom: int, left: int, right: int) -> Merge:
    return Merge(top, left, max(bottom - top, 0) + 1, max(right - left, 0) + 1)
