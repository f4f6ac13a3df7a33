"""Looks at a workbook from outside, and refuses what would exhaust the memory once it is opened."""

import io
import re
import zipfile
import zlib
from datetime import datetime, timedelta

from ....kb.errors import InputError
from ....kb.model import tr
from .. import limits
from ..files import unless_damaged
from .extent import ods_extent, xlsx_extent

ZIP = (b"PK\x03\x04", b"PK\x05\x06")
ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError)
XLSX_ERROR = re.compile(rb' t="e"(?=[^<>]*>)')
ODS_TIME = re.compile(rb'office:time-value="P(?:(\d{1,5})D)?T(\d{1,7})H(\d\d?)M(\d\d?(?:\.\d+)?)S"')
NO_WORKBOOK = (tr("This is an office document, but no workbook."), tr("Copy its table into a workbook."))


def is_document(name: str, data: bytes) -> bool:
    """Whether a ZIP archive is a file of an office program."""
    with unless_damaged(name, "ZIP/XLSX/ODS", *ZIP_FAULTS), zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = {member.lower().replace("\\", "/") for member in archive.namelist()}
    is_open_document = "content.xml" in names and not names.isdisjoint(("mimetype", "meta-inf/manifest.xml"))
    return is_open_document or not names.isdisjoint(("[content_types].xml", "xl/workbook.xml"))


def workbook_kind(name: str, data: bytes) -> str:
    if not data.startswith(b"PK"):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise InputError(tr("The workbook has a password."), tr("Save it without one."), file=name)
        if "WordDocument".encode("utf-16-le") in data and "Workbook".encode("utf-16-le") not in data:
            raise InputError(*NO_WORKBOOK, file=name)
        return "xls"
    limit = limits.unpacked_bytes(len(data))
    with unless_damaged(name, "XLSX/ODS", *ZIP_FAULTS), zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limit:
            raise limits.unpacks_too_large(name, limit)
        if not _is_workbook(archive):
            raise InputError(*NO_WORKBOOK, file=name)
        if archive.testzip():  # which also proves the sizes that the archive states
            raise zipfile.BadZipFile
        kind = "ods" if "content.xml" in archive.namelist() else "xlsx"
        extent = ods_extent(archive) if kind == "ods" else xlsx_extent(archive)
    limits.check_size(name, cells=extent.cells)
    if extent.repeated_bytes > limit:
        raise limits.unpacks_too_large(name, limit)
    return kind


def _is_workbook(archive: zipfile.ZipFile) -> bool:
    if "content.xml" in archive.namelist():
        return "mimetype" not in archive.namelist() or b"spreadsheet" in archive.read("mimetype")
    return any(member.startswith("xl") for member in archive.namelist())


def with_readable_times(ods: bytes) -> bytes:
    """Asked for text, the reader takes an ODS time cell for an empty one. So these become dates, as in XLSX."""

    def as_date(match: re.Match[bytes]) -> bytes:
        days, hours, minutes, seconds = (float(part or 0) for part in match.groups())
        span = timedelta(days=days, hours=hours, minutes=minutes, seconds=round(seconds, 3))
        start = datetime(1899, 12, 31 if span.days < 2 else 30)
        return f'office:date-value="{(start + span).isoformat()}"'.encode()

    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(ods)) as source, zipfile.ZipFile(buffer, "w") as copy:
        for name in {"mimetype", "META-INF/manifest.xml", "content.xml"}.intersection(source.namelist()):
            copy.writestr(name, ODS_TIME.sub(as_date, source.read(name)))
    return buffer.getvalue()


def with_readable_errors(xlsx: bytes) -> bytes:
    """The reader takes a cell like #REF! for an empty one, which would look like a status never sent."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(xlsx)) as source:
        sheets = [name for name in source.namelist() if name.startswith("xl/worksheets/")]
        if not any(XLSX_ERROR.search(source.read(name)) for name in sheets):
            return xlsx
        with zipfile.ZipFile(buffer, "w") as copy:
            for name in dict.fromkeys(source.namelist()):
                content = source.read(name)
                copy.writestr(name, XLSX_ERROR.sub(b' t="str"', content) if name in sheets else content)
    return buffer.getvalue()
