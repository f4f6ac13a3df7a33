"""Names the formats that we do not read, so that none is taken for a table without a header."""

import re
from pathlib import PureWindowsPath

from ....kb.errors import InputError
from ....kb.model import tr

SAVE_AS = tr("Save it as CSV, XLSX, XLS, ODS, JSON or Parquet.")
UNPACK = tr("Unpack it, or pack it as ZIP.")
LOCK_FILE = (tr("This is the lock file of an open workbook."), tr("Name the workbook itself, without ~$."))
BINARY = {
    rb"%PDF": ("PDF", SAVE_AS),
    rb"\{\\rtf": ("RTF", SAVE_AS),
    rb"SQLite format 3": ("SQLite", SAVE_AS),
    rb"(?s).{4}Standard (?:Jet|ACE) DB": ("Access", SAVE_AS),
    rb"7z\xbc\xaf|Rar!\x1a|BZh\d1AY|\xfd7zXZ": ("7z/RAR/bzip2/xz", UNPACK),
    rb"(?s).{257}ustar[\0 ]": ("TAR", UNPACK),
}
TEXTS = {
    rb"\s*<(?:\?xml|[\w:.-]+(?:\s[^<>]*)?>\s*<)": (
        tr("This is XML, but no spreadsheet of Excel's."),
        SAVE_AS,
    ),
    rb"(?ims).*?^(?:CREATE TABLE|INSERT INTO) \S+ (?:\(|VALUES|NOT EXISTS)": (
        tr("This is an SQL dump."),
        tr("Export the table as CSV."),
    ),
    rb"\s*\[?\s*\{\s*(?:'\w+'|\w+)\s*:": (
        tr("This looks like JSON, but its keys lack double quotes."),
        tr("Write it as JSON."),
    ),
    rb'[^{\n]+\{\s*"\w+"\s*:.*\n[^{\n]+\{\s*"\w+"\s*:': (
        tr("Each line has other text before its JSON."),
        tr("Remove what stands before the first {."),
    ),
    rb'(?:[^{\[\n]*\n){1,30}+\s*+\[?\s*+\{\s*"[^"\n]+"\s*:': (
        tr("There is other text above the JSON."),
        tr("Remove all lines but the JSON."),
    ),
}


def refuse_binary(name: str, data: bytes) -> None:
    if len(data) < 1000 and b"\0" in data and PureWindowsPath(name).name.startswith("~$"):
        raise InputError(*LOCK_FILE, file=name)
    for start, (kind, remedy) in BINARY.items():
        if re.match(start, data):
            raise InputError(tr("This is {kind}, which cannot be read.", kind=kind), remedy, file=name)


def refuse_other_text(name: str, start: bytes) -> None:
    if len(re.findall(rb"[\0-\x08\x0e-\x19]", start)) > max(2, len(start) // 50):
        raise InputError(tr("This is neither text nor a workbook."), SAVE_AS, file=name)
    for pattern, (cause, remedy) in TEXTS.items():
        if re.match(pattern, start):
            raise InputError(cause, remedy, file=name)
