"""The compound file, the little file system inside an XLS workbook."""

import struct
from collections.abc import Collection, Sequence

NO_SECTOR = 0xFFFFFFFA  # and above
MINI_SECTOR = 64


def compound_stream(data: bytes, names: Collection[str]) -> bytes:
    """The first stream with one of these names. Raises LookupError, ValueError or struct.error."""
    size = 1 << min(struct.unpack_from("<H", data, 30)[0], 12)
    directory, _, mini_limit, mini_table, _, more, _ = struct.unpack_from("<7I", data, 48)
    sectors = data[size:]
    most = len(sectors) // size + 1

    table_sectors = _numbers(data[76:512])
    while more < NO_SECTOR and len(table_sectors) < most:
        *listed, more = _numbers(sectors[more * size : (more + 1) * size])
        table_sectors += listed
    table = _numbers(b"".join(sectors[n * size : (n + 1) * size] for n in table_sectors[:most]))

    entries = list(struct.iter_unpack("<64sH50xII4x", _chain(sectors, size, table, directory)))
    for name, length, start, count in entries:
        if name[: max(length - 2, 0)].decode("utf-16-le", "replace").title() not in names:
            continue
        if count >= mini_limit:
            return _chain(sectors, size, table, start)[:count]
        _, _, root_start, _ = entries[0]
        small = _chain(sectors, size, table, root_start)
        return _chain(small, MINI_SECTOR, _numbers(_chain(sectors, size, table, mini_table)), start)[:count]
    raise LookupError(names)


def _numbers(data: bytes) -> list[int]:
    return list(struct.unpack_from(f"<{len(data) // 4}I", data))


def _chain(sectors: bytes, size: int, table: Sequence[int], at: int) -> bytes:
    pieces: dict[int, bytes] = {}
    while at < NO_SECTOR and at not in pieces:
        pieces[at] = sectors[at * size : (at + 1) * size]
        at = table[at]
    return b"".join(pieces.values())
