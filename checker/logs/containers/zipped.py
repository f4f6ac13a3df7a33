"""A ZIP archive of exports. Each member that holds a log is read as a file of its own."""

import io
import re
import zipfile
from collections.abc import Callable
from dataclasses import replace

from ....kb.errors import InputError, LimitError
from ....kb.model import Text, tr
from .. import limits
from ..cells import quoted
from ..files import GZIP, Content, gunzip, unless_damaged
from ..notes import note
from ..times.spelling import is_time
from .archive import ZIP, ZIP_FAULTS, is_document
from .table import Table

CLUTTER = re.compile(r"(?i)(?:^|/)(?:__MACOSX/.*|\.DS_Store|Thumbs\.db|desktop\.ini|~\$[^/]*|)$")
CLOCK = re.compile(r"(?i)\d(?:[:h]\d\d| ?uhr)")
UNPACK = tr("Unpack it, and check the files in it.")
PASSWORD = tr("It has a password.")
METHOD = tr("It is packed in a way other than Deflate.")
ARCHIVE_AGAIN = tr("It is an archive itself.")
NO_LOG = tr("No columns of units and times were recognised in it.")
NO_ROWS = tr("It has no rows below a header.")
NOT_READ = tr("{member} in the archive was not read. {why}")


def open_zip(
    content: Content, open_member: Callable[[Content], list[Table]], holds_a_log: Callable[[Table], bool]
) -> list[Table]:
    name, limit = content.name, limits.unpacked_bytes(len(content.data))
    opened: list[Table] = []
    unread: dict[str, Text] = {}
    room = limit
    with unless_damaged(name, "ZIP", *ZIP_FAULTS):
        archive = zipfile.ZipFile(io.BytesIO(content.data))
    members = [member for member in archive.infolist() if not CLUTTER.search(member.filename)]
    if len(members) > limits.MEMBERS:
        raise limits.too_many(name, limits.MEMBERS, tr("files in an archive"))
    for member in sorted(members, key=lambda member: member.filename):
        title = member.filename
        try:
            if member.file_size > room:
                raise limits.unpacks_too_large(name, limit)
            data = _unpacked(f"{name} [{title}]", archive, member, room)
            if (room := room - _size(data)) < 0:
                raise limits.unpacks_too_large(name, limit)
            tables = open_member(Content(f"{name} [{title}]", data, content.digest))
            opened += (replace(t, part=f"{title}, {t.part}" if t.part else title) for t in tables)
        except InputError as error:
            if isinstance(error, LimitError) or error.field or len(members) == 1:  # an option can settle it
                raise
            unread[title] = error.cause

    # If none is recognised, the reader says which column it lacks.
    logs = [t for t in opened if holds_a_log(t)] or [t for t in opened if t.has_times()] or opened[:1]
    read = {table.part for table in logs}
    skipped = [table for table in opened if table.part not in read]
    unread |= {str(table.part): NO_LOG if table.sample else NO_ROWS for table in skipped}
    harmless = {table.part for table in skipped if _is_timeless(table)}
    said = {member: NOT_READ.format(member=quoted(member), why=why) for member, why in unread.items()}
    if not logs:
        raise InputError(next(iter(said.values()), tr("The archive is empty.")), UNPACK, file=name)
    notes = (note("member_not_read", text, partial=member not in harmless) for member, text in said.items())
    return [logs[0].with_notes(*notes), *logs[1:]]


def _is_timeless(table: Table) -> bool:
    """A read-me, a fleet list, or a month without a run: nothing that could have been judged."""
    cells = [cell for row in (*table.above, table.headers, *table.sample) for cell in row if cell]
    return not any(is_time(cell) or CLOCK.search(cell) for cell in cells)


def _unpacked(name: str, archive: zipfile.ZipFile, member: zipfile.ZipInfo, room: int) -> bytes:
    if member.flag_bits & 1:
        raise InputError(PASSWORD, UNPACK, file=name)
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # the others know no limit
        raise InputError(METHOD, UNPACK, file=name)
    with unless_damaged(name, "ZIP", *ZIP_FAULTS), archive.open(member) as stream:
        data = stream.read(member.file_size + 1)
    data = gunzip(name, data, room) if data.startswith(GZIP) else data
    if data.startswith(ZIP) and not is_document(name, data):
        raise InputError(ARCHIVE_AGAIN, UNPACK, file=name)
    return data


def _size(data: bytes) -> int:
    """A workbook is packed once more."""
    if not data.startswith(ZIP):
        return len(data)
    with zipfile.ZipFile(io.BytesIO(data)) as workbook:
        return max(len(data), sum(member.file_size for member in workbook.infolist()))
