"""Builds the next snapshot."""

import errno
import os
import shutil
import threading
from collections.abc import Callable, Mapping
from io import BufferedWriter, FileIO
from pathlib import Path
from typing import Any, BinaryIO

from msgspec.structs import replace

from ..child import Child
from ..model import Text
from . import writer
from .graphs import Graphs, UnreadableGraph
from .snapshots import STORE, Snapshot, Snapshots

STEP_BYTES = 64 << 20  # of Turtle; after so much, a snapshot is finished, which a restart then builds on
BATCH_BYTES = 28 << 20  # of Turtle, which the engine sorts into one set of files
SMALL_FILES = 4  # slow a look-up as much as a large one
GROWTH = 6  # bytes on disk for a byte of Turtle
# A graph of this size, and so many times as large as all before it, starts a snapshot of its own. The others
# are added to that, so that deleting one of them does not cost the large one anew.
LARGE_BYTES, DWARFS = 4 << 20, 4


class Builder:
    def __init__(self, snapshots: Snapshots, ontology: str, graphs: Graphs, mutable: frozenset[str]) -> None:
        self._snapshots, self._ontology, self._graphs, self._mutable = snapshots, ontology, graphs, mutable
        self.stopped = threading.Event()  # ends the writing of Turtle; the process has to be killed
        self.process = Child(background=True)
        self.underway = 0.0  # how many graphs' worth the unfinished snapshot has loaded
        self.scattered = 0.0  # the scatter that it has added, until the caller resets this

    def step(self, wanted: Mapping[str, int]) -> dict[str, Text]:
        """Comes nearer to what is wanted, or returns a graph that is in the way, with the reason."""
        base, draft = self._snapshots.base, self._snapshots.draft()
        held = base.revisions if base else {}
        added: dict[str, Path] = {}
        amended: dict[str, Path] = {}
        size = 0
        for number, (graph, revision) in enumerate(wanted.items()):
            turtle = draft / f"{number}.ttl"
            try:
                if graph not in held and size < STEP_BYTES:
                    own = self._written(graph, self._graphs.write, turtle).stat().st_size
                    if own >= max(LARGE_BYTES, DWARFS * (size + (base.size if base else 0))):
                        for other in (*added.values(), *amended.values()):
                            other.unlink()
                        base, held, added, amended, size = None, {}, {graph: turtle}, {}, own
                        break
                    added[graph], size = turtle, size + own
                elif held.get(graph, revision) != revision:
                    amended[graph] = self._written(graph, self._graphs.write_changes, turtle)
            except UnreadableGraph as error:
                return {graph: error.cause}
        _demand_space(draft, GROWTH * size + (0 if base else 3 * len(self._ontology)))

        def advance(read: int) -> None:
            self.underway += len(added) * read / max(size, 1)

        start = self._snapshots.store_of(base) if base else self._ontology
        work = (draft / STORE, start, added, amended, self._mutable)
        try:
            if faults := self.process.call(writer.extend, *work, report=advance):
                return {graph: Text.plain(fault) for graph, fault in faults.items()}
        finally:
            self.underway = 0
        scatter = size / BATCH_BYTES + len(added) / SMALL_FILES
        self.scattered += scatter
        revisions = {graph: wanted[graph] for graph in (*held, *added)}
        size += base.size if base else 0
        scatter += base.scatter if base else 0
        self._snapshots.add(
            Snapshot(draft.name, self._snapshots.edition, revisions, size, scatter, not added)
        )
        return {}

    def compact(self, snapshot: Snapshot) -> None:
        draft = self._snapshots.draft()
        _demand_space(draft, 3 * GROWTH * snapshot.size)
        self.process.call(writer.compact, draft / STORE, self._snapshots.store_of(snapshot))
        self._snapshots.add(replace(snapshot, name=draft.name, scatter=0, amends=False))

    def _written(self, graph: str, write: Callable[[str, BinaryIO], None], turtle: Path) -> Path:
        with _Stoppable(turtle, self.stopped.is_set) as out:
            write(graph, out)
        return turtle


def _demand_space(folder: Path, size: int) -> None:
    """Beforehand, as an attempt that fills the disk could make a save fail."""
    if shutil.disk_usage(folder).free < size:
        raise _os_error(errno.ENOSPC)


def _os_error(code: int) -> OSError:
    return OSError(code, os.strerror(code))


class _Stoppable(BufferedWriter):
    def __init__(self, path: Path, stopped: Callable[[], bool]) -> None:
        super().__init__(FileIO(path, "w"))
        self._stopped = stopped

    def write(self, content: Any, /) -> int:
        if self._stopped():
            raise _os_error(errno.EINTR)
        return super().write(content)
