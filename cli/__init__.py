"""The `funkaudit` command."""

import gc
import os

_OBJECTS_BETWEEN_COLLECTIONS = 200_000  # by default, loading the rules alone sets off a hundred
_ALLOCATOR = "_RJEM_MALLOC_CONF"


def main() -> None:
    _reuse_memory()
    # Importing makes many objects and no garbage, so collecting during it only delays the start.
    gc.disable()
    from .app import run

    gc.freeze()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    gc.enable()
    try:
        run()
    finally:
        gc.freeze()  # taking a large log apart piece by piece would only delay the end


def _reuse_memory() -> None:
    """Sets up the allocator of Polars, before that is imported, so that each stage gets what the last one freed.

    By default its threads keep their memory apart, and return it after half a second only to ask for it again.
    """
    arenas = ((os.cpu_count() or 1) + 1) // 2
    ours = f"narenas:{arenas},dirty_decay_ms:10000,oversize_threshold:0"
    os.environ[_ALLOCATOR] = ",".join(filter(None, (ours, os.environ.get(_ALLOCATOR))))  # the later one wins
