"""Removes an index for certain, since it holds a copy of each audit."""

import shutil
import time
from pathlib import Path

from ..errors import OutputError
from ..model import tr

PAUSES = (0, 0.1, 0.3, 1)  # seconds; on Windows, a virus scanner may hold a file open for a moment


def remove_index(folder: Path) -> None:
    for pause in PAUSES:
        time.sleep(pause)
        shutil.rmtree(folder, ignore_errors=True)
        if _is_gone(folder):
            return
    raise OutputError(
        tr("The SPARQL index cannot be removed, and may still hold copies of findings."),
        tr("Close the program that uses this folder and try again, or remove the folder yourself."),
        file=str(folder),
    )


def _is_gone(folder: Path) -> bool:
    try:
        folder.lstat()
    except OSError as error:  # Windows denies access to what is open and waits to be deleted
        return isinstance(error, FileNotFoundError | NotADirectoryError)
    return False
