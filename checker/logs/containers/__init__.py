"""Opens a file as a table, going by its content and never by its name."""

import re
from collections.abc import Callable
from dataclasses import replace

from ....kb.errors import InputError
from ....kb.model import tr
from ..files import EXPORT_AGAIN, Content
from .archive import ZIP, is_document
from .delimited import open_delimited
from .encoding import to_utf8
from .html_tables import open_html, page_of_archive
from .json_text import is_json, open_json
from .parquet import open_parquet
from .table import HeaderScore, Table, holds
from .unreadable import refuse_binary, refuse_other_text
from .workbook import open_workbook
from .xml_sheets import NAMESPACE, open_xml_sheets
from .zipped import open_zip

XLS = b"\xd0\xcf\x11\xe0"
MHTML = re.compile(rb"(?i)(?:[\w-]+:.*\n(?:[ \t].*\n)*){0,12}Content-Type:\s*multipart/related")
# A title or a server's warning may come first, but not the separators of a table or JSON.
HTML = re.compile(
    rb'(?is)[^<;,|\t"]*+(?:[,\t]\s*+[^<;,|\t"]*+)?(?=<).*?<(?:!doctype html|html|table|head|body|meta)[\s>]'
)
SNIFFED = 1 << 16  # bytes


def open_tables(
    content: Content,
    score: HeaderScore,
    sheet: str | None,
    encoding: str | None,
    is_stream: Callable[[Table], bool] = lambda _: False,
) -> list[Table]:
    """Mostly one table. An archive, all sheets of a workbook and JSON with several lists give more."""
    name, data = content.name, content.data
    if data.startswith(ZIP) and not is_document(name, data):
        return open_zip(
            content,
            lambda member: open_tables(member, score, sheet, encoding, is_stream),
            lambda table: is_stream(table) or (holds(score, table.headers, "unit") and table.has_times()),
        )
    if data.startswith((*ZIP, XLS)):
        return open_workbook(name, data, score, sheet)
    if data.startswith(b"PAR1"):
        return [open_parquet(name, data)]
    refuse_binary(name, data)
    if MHTML.match(data[:2000]):
        data = page_of_archive(name, data)
    data, encoding = to_utf8(name, data, encoding)
    data = data.rstrip(b"\0\x1a")  # padding, and the end-of-file mark of DOS
    if not data or data.isspace():
        raise InputError(tr("The file is empty."), EXPORT_AGAIN, file=name)
    start = data[:SNIFFED]
    if re.match(rb"(?s)\s*(?=<).*?<(?:\w+:)?Workbook\s", start) and NAMESPACE.encode() in start:
        return open_xml_sheets(name, data, score, sheet)
    if HTML.match(start):
        tables = open_html(name, data.decode(), score, sheet)
        return [replace(table, details={"encoding": encoding, **table.details}) for table in tables]
    if is_json(data):
        return open_json(name, data, score, sheet, is_stream)
    refuse_other_text(name, data[:2000])
    return [open_delimited(name, data, encoding, score)]
