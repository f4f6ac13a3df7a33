"""Names the formats that we do not read, so that none is taken for a table without a header."""

import re
from pathlib import PureWindowsPath

from ....kb.errors import InputError
from ....kb.model import Text

SAVE_AS = Text(
    "Save it as CSV, XLSX, XLS, ODS, JSON or Parquet.",
    "Speichern Sie sie als CSV, XLSX, XLS, ODS, JSON oder Parquet.",
)
UNPACK = Text("Unpack it, or pack it as ZIP.", "Entpacken Sie sie, oder packen Sie sie als ZIP.")
LOCK_FILE = (
    Text(
        "This is the lock file of an open workbook.", "Das ist die Sperrdatei einer geöffneten Arbeitsmappe."
    ),
    Text("Name the workbook itself, without ~$.", "Geben Sie die Arbeitsmappe selbst an, ohne ~$."),
)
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
        Text("This is XML, but no spreadsheet of Excel's.", "Das ist XML, aber keine Excel-Tabelle."),
        SAVE_AS,
    ),
    rb"(?ims).*?^(?:CREATE TABLE|INSERT INTO) \S+ (?:\(|VALUES|NOT EXISTS)": (
        Text("This is an SQL dump.", "Das ist ein SQL-Dump."),
        Text("Export the table as CSV.", "Exportieren Sie die Tabelle als CSV."),
    ),
    rb"\s*\[?\s*\{\s*(?:'\w+'|\w+)\s*:": (
        Text(
            "This looks like JSON, but its keys lack double quotes.",
            "Das sieht aus wie JSON, aber den Schlüsseln fehlen doppelte Anführungszeichen.",
        ),
        Text("Write it as JSON.", "Schreiben Sie es als JSON."),
    ),
    rb'[^{\n]+\{\s*"\w+"\s*:.*\n[^{\n]+\{\s*"\w+"\s*:': (
        Text("Each line has other text before its JSON.", "Jede Zeile hat vor ihrem JSON anderen Text."),
        Text("Remove what stands before the first {.", "Entfernen Sie, was vor der ersten { steht."),
    ),
    rb'(?:[^{\[\n]*\n){1,30}+\s*+\[?\s*+\{\s*"[^"\n]+"\s*:': (
        Text("There is other text above the JSON.", "Über dem JSON steht anderer Text."),
        Text("Remove all lines but the JSON.", "Entfernen Sie alle Zeilen außer dem JSON."),
    ),
}


def refuse_binary(name: str, data: bytes) -> None:
    if len(data) < 1000 and b"\0" in data and PureWindowsPath(name).name.startswith("~$"):
        raise InputError(*LOCK_FILE, file=name)
    for start, (kind, remedy) in BINARY.items():
        if re.match(start, data):
            cause = Text(
                f"This is {kind}, which cannot be read.", f"Das ist {kind} und lässt sich nicht lesen."
            )
            raise InputError(cause, remedy, file=name)


def refuse_other_text(name: str, start: bytes) -> None:
    if len(re.findall(rb"[\0-\x08\x0e-\x19]", start)) > max(2, len(start) // 50):
        cause = Text("This is neither text nor a workbook.", "Das ist weder Text noch eine Arbeitsmappe.")
        raise InputError(cause, SAVE_AS, file=name)
    for pattern, (cause, remedy) in TEXTS.items():
        if re.match(pattern, start):
            raise InputError(cause, remedy, file=name)
