"""Gets a file's bytes from a path, standard input or an upload, and unpacks gzip."""

import gzip
import hashlib
import io
import os
import sys
import zlib
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from ...kb.errors import InputError
from ...kb.model import tr
from . import limits
from .options import LogFile, Upload

GZIP = b"\x1f\x8b"
CHUNK = 16 * limits.MIB
EXPORT_AGAIN = tr("Export or copy it again.")


@dataclass(frozen=True)
class Content:
    name: str
    data: bytes
    digest: Future[str]  # worked out on another core, while the file is being opened

    @property
    def sha256(self) -> str:
        return self.digest.result()


def read_file(file: LogFile, limit: int | None = None) -> Content:
    limit = limit or limits.FILE_BYTES
    name, data = (file.name, file.content) if isinstance(file, Upload) else _read_path(os.fspath(file), limit)
    if len(data) > limit:
        raise limits.too_large(name, limit)
    digest = _digest(data)
    if data.startswith(GZIP):
        data = gunzip(name, data, min(limit, limits.unpacked_bytes(len(data))))
    return Content(name, data, digest)


def _digest(data: bytes) -> Future[str]:
    pool = ThreadPoolExecutor(1)
    digest = pool.submit(lambda: hashlib.sha256(data).hexdigest())
    pool.shutdown(wait=False)
    return digest


def damaged(name: str, kind: str) -> InputError:
    cause = tr("The {kind} file is damaged or incomplete.", kind=kind)
    return InputError(cause, EXPORT_AGAIN, file=name)


@contextmanager
def unless_damaged(name: str, kind: str, *faults: type[BaseException]) -> Iterator[None]:
    try:
        yield
    except faults:
        raise damaged(name, kind) from None


def _read_path(name: str, limit: int) -> tuple[str, bytes]:
    if name == "-":
        return "stdin", _read_stream(sys.stdin.buffer, limit)
    path = Path(name)
    try:
        if path.is_dir():
            raise InputError(tr("This is a folder."), tr("Name the files in it."), file=name)
        if path.stat().st_size > limit:
            raise limits.too_large(name, limit)
        with path.open("rb") as stream:
            return name, stream.read() if path.is_file() else _read_stream(stream, limit)
    except (FileNotFoundError, ValueError):
        cause = tr("There is no such file.")
    except OSError as error:
        cause = tr("The file cannot be read ({strerror}).", strerror=error.strerror)
    raise InputError(cause, tr("Check the path and its permissions."), file=name)


def _read_stream(stream: BinaryIO | gzip.GzipFile, limit: int) -> bytes:
    """Stops soon after the limit, so that an endless stream ends too."""
    buffer = io.BytesIO()
    while buffer.tell() <= limit and (chunk := stream.read(CHUNK)):
        buffer.write(chunk)
    return buffer.getvalue()


def gunzip(name: str, packed: bytes, limit: int) -> bytes:
    with unless_damaged(name, "gzip", OSError, EOFError, zlib.error):
        data = _read_stream(gzip.GzipFile(fileobj=io.BytesIO(packed)), limit)
    if len(data) > limit:
        raise limits.unpacks_too_large(name, limit)
    return data
