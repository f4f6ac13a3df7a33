"""Opens a file as a table, going by its content and never by its name."""

import re

from ....kb.errors import InputError
from ....kb.model import Text
from ..files import EXPORT_AGAIN, Content
from .delimited import open_delimited
from .encoding import to_utf8
from .json_text import LOOKS_LIKE_JSON, open_json
from .parquet import open_parquet
from .table import HeaderScore, Table
from .workbook import open_workbook

WORKBOOKS = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")
OTHER_FORMATS = {
    "PDF": rb"%PDF",
    "HTML/XML": rb"(?i)\s*<(?:\?xml|!doctype|html|table|head|body|meta)",
    "RTF": rb"\{\\rtf",
    "SQLite": rb"SQLite format 3",
    "7z/RAR/bzip2/xz": rb"7z\xbc\xaf|Rar!\x1a|BZh\d1AY|\xfd7zXZ",
}
SAVE_AS = Text(
    "Save it as CSV, XLSX, XLS, ODS, JSON or Parquet.",
    "Speichern Sie sie als CSV, XLSX, XLS, ODS, JSON oder Parquet.",
)


def open_tables(content: Content, score: HeaderScore, sheet: str | None, encoding: str | None) -> list[Table]:
    """One table, unless all sheets of a workbook are asked for."""
    name, data = content.name, content.data
    if data.startswith(WORKBOOKS):
        return open_workbook(name, data, score, sheet)
    if data.startswith(b"PAR1"):
        return [open_parquet(name, data)]
    for kind, start in OTHER_FORMATS.items():
        if re.match(start, data):
            cause = Text(
                f"This is {kind}, which cannot be read.", f"Das ist {kind} und lässt sich nicht lesen."
            )
            raise InputError(cause, SAVE_AS, file=name)
    data, encoding = to_utf8(name, data, encoding)
    data = data.rstrip(b"\0\x1a")  # padding, and the end-of-file mark of DOS
    if not data or data.isspace():
        raise InputError(Text("The file is empty.", "Die Datei ist leer."), EXPORT_AGAIN, file=name)
    if len(re.findall(rb"[\0-\x08\x0e-\x19]", data[:2000])) > max(2, len(data[:2000]) // 50):
        cause = Text("This is neither text nor a workbook.", "Das ist weder Text noch eine Arbeitsmappe.")
        raise InputError(cause, SAVE_AS, file=name)
    return [
        open_json(name, data) if LOOKS_LIKE_JSON.match(data) else open_delimited(name, data, encoding, score)
    ]
