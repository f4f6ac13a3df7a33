"""Opens a file as a table, going by its content and never by its name."""

from ....kb.errors import InputError
from ....kb.model import Text
from ..files import EXPORT_AGAIN, Content
from .delimited import open_delimited
from .encoding import to_utf8
from .table import HeaderScore, Table


def open_table(content: Content, score: HeaderScore, sheet: str | None, encoding: str | None) -> Table:
    name = content.name
    data, encoding = to_utf8(name, content.data, encoding)
    if not data or data.isspace():
        raise InputError(Text("The file is empty.", "Die Datei ist leer."), EXPORT_AGAIN, file=name)
    return open_delimited(name, data, encoding, score)
