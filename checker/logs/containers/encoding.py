"""Turns text in any usual encoding into UTF-8."""

import codecs
import re

from ....kb.errors import InputError
from ....kb.model import tr
from ..cells import quoted

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CHUNK = 1 << 15  # small enough to stay in the processor's cache
UTF8_LETTER = re.compile(rb"\xc3[\x80-\xbf]")
DECLARED = re.compile(rb"""(?i)<(?:meta[^<>]*charset|\?xml[^<>]*encoding)\s*=\s*["']?([\w-]+)""")
ESCAPED_BYTES = re.compile("[\udc80-\udcff]+")
NAME_IT = tr("Name its encoding with --encoding, such as utf-8, utf-16, cp1252 or cp850.")


def to_utf8(name: str, data: bytes, encoding: str | None = None) -> tuple[bytes, str]:
    """The text without a byte-order mark, and the encoding that it had. A mark wins over the option."""
    if data.startswith(codecs.BOM_UTF8):
        data, encoding = data[len(codecs.BOM_UTF8) :], None
    encoding = next((e for mark, e in MARKS if data.startswith(mark)), encoding) or _unmarked_utf16(data)
    if encoding:
        return _decode(name, data, encoding), encoding
    if data.isascii() or _is_utf8(data):
        return data, "utf-8"
    if declared := _declared(data):
        return _decode(name, data, declared), declared
    if UTF8_LETTER.search(data):  # exports in two encodings, joined into one file
        text = ESCAPED_BYTES.sub(_as_windows, data.decode("utf-8", "surrogateescape"))
        return text.encode(), "utf-8, cp1252"
    return data.decode("cp1252", "replace").encode(), "cp1252"


def _decode(name: str, data: bytes, encoding: str) -> bytes:
    try:
        return data.decode(encoding).encode()
    except UnicodeError:
        cause = tr("The file is not valid {encoding}.", encoding=encoding)
    except (LookupError, ValueError):
        cause = tr("There is no encoding {encoding}.", encoding=quoted(encoding))
    raise InputError(cause, NAME_IT, file=name, field="encoding")


def _declared(data: bytes) -> str | None:
    """By HTML or XML. Where it says Unicode or Latin-1, the bytes tell better."""
    match = DECLARED.search(data[:4096]) if data[:100].lstrip().startswith(b"<") else None
    try:
        encoding = codecs.lookup(match[1].decode()).name if match else "ascii"
    except LookupError:
        return None
    return None if encoding.startswith("utf") or encoding in ("ascii", "iso8859-1", "cp1252") else encoding


def _unmarked_utf16(data: bytes) -> str | None:
    start = data[:400]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 3 and not min(even, odd):
        return "utf-16-le" if odd else "utf-16-be"
    return None


def _is_utf8(data: bytes) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for start in range(0, len(data), CHUNK):
            decoder.decode(data[start : start + CHUNK], final=start + CHUNK >= len(data))
    except UnicodeDecodeError:
        return False
    return True


def _as_windows(match: re.Match[str]) -> str:
    return match[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")
