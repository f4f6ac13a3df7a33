"""The XML spreadsheet of Excel 2003, which some systems save as .xls."""

import io
from xml.etree import ElementTree

from .. import limits
from ..files import unless_damaged
from .merges import Merge
from .sheets import Grid, frame_of, tables_of, wanted_titles
from .table import HeaderScore, Table

NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"
SS = f"{{{NAMESPACE}}}"


def open_xml_sheets(name: str, data: bytes, score: HeaderScore, sheet: str | None) -> list[Table]:
    with unless_damaged(name, "XML", ElementTree.ParseError, ValueError):
        if b"<!ENTITY" in data:  # no export defines any, and they can multiply
            raise ElementTree.ParseError
        grids = _grids(name, data)
    titles = wanted_titles(name, [grid.title for grid in grids], sheet)
    return tables_of(name, "xml", (grid for grid in grids if grid.title in titles), score, sheet)


def _grids(name: str, data: bytes) -> list[Grid]:
    grids: list[Grid] = []
    rows: list[list[str | None]] = []
    merges: list[Merge] = []
    width = 0
    # As text, since the encoding that it declares is no longer its own.
    for _, element in ElementTree.iterparse(io.StringIO(data.decode().lstrip())):
        if element.tag == f"{SS}Row":
            top = max(_number(element, "Index") - 1, len(rows))
            cells = _cells(name, element, top, merges)
            width = max(width, len(cells), 26)
            limits.check_size(name, columns=width, cells=(top + 1) * width)
            rows += [*[[]] * (top - len(rows)), cells]
            element.clear()
        elif element.tag == f"{SS}Worksheet":
            title = _attribute(element, "Name") or str(len(grids) + 1)
            hidden = "Hidden" in element.findtext("{*}WorksheetOptions/{*}Visible", "")
            grids.append(Grid(title, frame_of(name, rows), merges, not hidden))
            rows, merges, width = [], [], 0
    return grids


def _cells(name: str, row: ElementTree.Element, top: int, merges: list[Merge]) -> list[str | None]:
    cells: list[str | None] = []
    for cell in row.iterfind(f"{SS}Cell"):
        left = max(_number(cell, "Index") - 1, len(cells))
        down, across = _number(cell, "MergeDown"), _number(cell, "MergeAcross")
        limits.check_size(name, columns=left + 1 + across)
        cells += [*[None] * (left - len(cells)), _text(cell.find(f"{SS}Data")), *[None] * across]
        if down or across:
            merges.append(Merge(top, left, down + 1, across + 1))
    return cells


def _text(data: ElementTree.Element | None) -> str | None:
    if data is None:
        return None
    text = "".join(data.itertext())
    is_time = _attribute(data, "Type") == "DateTime"
    return text.replace("T", " ").removesuffix(".000") if is_time else text  # as XLSX gives it


def _attribute(element: ElementTree.Element, key: str) -> str | None:
    return element.get(SS + key) or element.get(key)


def _number(element: ElementTree.Element, key: str) -> int:
    return max(int(_attribute(element, key) or 0), 0)
