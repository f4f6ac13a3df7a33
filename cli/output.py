"""Where a command's result goes: standard output, or a file that is either whole or untouched."""

import errno
import os
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

import msgspec

from ..kb import OutputError
from ..kb.model import tr

_CHOOSE_ANOTHER = tr("Choose another place with -o.")
_IN_USE = (
    tr("Another program, such as Excel, seems to have the file open."),
    tr("Close it there, or choose another name with -o."),
)


@contextmanager
def destination(path: Path | None, inputs: Iterable[str | Path | None] = ()) -> Iterator[BinaryIO]:
    if path is None or str(path) == "-":
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    try:
        if path.exists() and any(given and Path(given).exists() and path.samefile(given) for given in inputs):
            cause = tr("The output would overwrite an input.")
            raise OutputError(cause, _CHOOSE_ANOTHER, file=str(path))
        # A device or a pipe cannot be replaced, only written to.
        with path.open("wb") if path.exists() and not path.is_file() else _replacing(path.resolve()) as out:
            yield out
    except OSError as error:
        cause = tr("Cannot write it ({why}).", why=error.strerror or error)
        raise OutputError(cause, _CHOOSE_ANOTHER, file=str(path)) from None


@contextmanager
def _replacing(path: Path) -> Iterator[BinaryIO]:
    draft = path.with_name(f".funkaudit-{os.urandom(6).hex()}.tmp")
    with _unless_in_use(path), suppress(FileNotFoundError):
        if os.access(path, os.W_OK):
            path.open("r+b").close()  # better to learn it before the work than after
    try:
        with draft.open("xb") as out:
            with suppress(OSError):
                shutil.copymode(path, draft)
            yield out
        with _unless_in_use(path):
            draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def _unless_in_use(path: Path) -> Iterator[None]:
    """Windows denies access to an open file, although its permissions allow writing."""
    try:
        yield
    except OSError as error:
        if error.errno in (errno.EACCES, errno.EBUSY) and os.access(path, os.W_OK):
            raise OutputError(*_IN_USE, file=str(path)) from None
        raise


def show(listing_format: str, value: object, lines: Iterable[str]) -> None:
    """The value as JSON, or else the lines."""
    with destination(None) as out:
        if listing_format == "json":
            out.write(msgspec.json.format(msgspec.json.encode(value)) + b"\n")
        else:
            out.write("".join(f"{line}\n" for line in lines).lstrip("\n").encode())
