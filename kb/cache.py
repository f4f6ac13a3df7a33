"""A cache of compiled ontologies. Whatever goes wrong with it costs only time."""

import os
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from uuid import uuid4

MOST_FILES = 96


def _folder() -> Path:
    if chosen := os.environ.get("FUNKAUDIT_CACHE"):
        return Path(chosen)
    from platformdirs import user_cache_path

    return user_cache_path("funkaudit", appauthor=False)


def _seal(name: str, content: bytes) -> bytes:
    return sha256(name.encode() + content).hexdigest().encode()


def read(name: str) -> bytes | None:
    path = _folder() / f"{name}.kb"
    try:
        seal, _, content = path.read_bytes().partition(b"\n")
    except OSError:
        return None
    with suppress(OSError):
        path.touch()  # the least recently used files go first
    return content if seal == _seal(name, content) else None


def write(name: str, content: bytes) -> None:
    folder = _folder()
    draft = folder / f"{uuid4().hex}.kb"
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(_seal(name, content) + b"\n" + content)
        draft.replace(folder / f"{name}.kb")
        for stale in sorted(folder.glob("*.kb"), key=os.path.getmtime)[:-MOST_FILES]:
            stale.unlink()
