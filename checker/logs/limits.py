"""How much we read. A state's yearly export is about 3 million rows and 1 GB."""

from ...kb.errors import LimitError
from ...kb.model import Text, tr

MIB = 1 << 20
FILE_BYTES = 4096 * MIB  # also after unpacking
SETTINGS_BYTES = 1 * MIB  # a mapping file or phrase table
LINE_BYTES = 1 * MIB
PACKING_RATIO = 500  # logs pack by a factor of 5 to 30
ALWAYS_UNPACKED_BYTES = 64 * MIB  # below this, the ratio does not matter
JSON_DEPTH = 64
COLUMNS = 2000
MEMBERS = 2000  # of a ZIP archive
PARQUET_ROWS = 50_000_000
SHEET_CELLS = 50_000_000  # in the rectangle that a worksheet spans

SPLIT = tr("Export a shorter period or fewer columns.")


def unpacked_bytes(packed: int) -> int:
    return min(FILE_BYTES, max(ALWAYS_UNPACKED_BYTES, packed * PACKING_RATIO))


def too_large(file: str, limit: int) -> LimitError:
    size = f"{limit / MIB:.0f} MiB"
    cause = tr("The file is larger than the limit of {size}.", size=size)
    return LimitError(cause, SPLIT, file=file)


def unpacks_too_large(file: str, limit: int) -> LimitError:
    size = f"{limit / MIB:.0f} MiB"
    cause = tr("The file unpacks to more than {size}, the limit for a file of its size.", size=size)
    return LimitError(cause, SPLIT, file=file)


def too_many(file: str, limit: int, things: Text) -> LimitError:
    cause = tr("The file exceeds the limit of {n} {things}.", n=limit, things=things)
    return LimitError(cause, SPLIT, file=file)


def check_size(file: str, *, columns: int = 0, cells: int = 0) -> None:
    if columns > COLUMNS:
        raise too_many(file, COLUMNS, tr("columns"))
    if cells > SHEET_CELLS:
        raise too_many(file, SHEET_CELLS, tr("cells on a sheet"))
