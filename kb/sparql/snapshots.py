"""The index on disk: a few snapshots, each a folder that never changes once it is finished.

The next one starts as hard links to the files of an earlier one. So queries go on while it is written, a
crash spoils nothing, and a deletion can fall back on a snapshot that never held the graph. The engine would
keep the texts of a graph that is merely dropped.
"""

import threading
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import mkdtemp

import msgspec

from .folder import remove_index

MANIFEST = "snapshot.json"  # written last
STORE = "graphs"


class Snapshot(msgspec.Struct, frozen=True):
    name: str  # of its folder
    edition: str  # stands for the ontology, and for the code that wrote it
    revisions: dict[str, int]
    size: int  # bytes of Turtle: what it would cost to build again
    scatter: float  # about how many large files a look-up has to search; 0 once it is compacted
    amends: bool = False  # it adds no graph to the snapshot before it


class Snapshots:
    """Any thread may read. One at a time may change."""

    def __init__(self, folder: Path, edition: str) -> None:
        self.folder, self.edition = folder, edition
        self._kept = sorted(self._finished(), key=lambda snapshot: (snapshot.size, snapshot.amends))
        self._readers: Counter[str] = Counter()
        self._changed = threading.Condition()

    @property
    def newest(self) -> Snapshot | None:
        return next(reversed(self._kept), None)

    @property
    def base(self) -> Snapshot | None:
        """What the next one builds on. Amendments are made anew each time, so that they do not pile up."""
        return next((snapshot for snapshot in reversed(self._kept) if not snapshot.amends), None)

    def store_of(self, snapshot: Snapshot) -> Path:
        return self.folder / snapshot.name / STORE

    @contextmanager
    def reading(self) -> Iterator[Snapshot | None]:
        """The newest, which stays on disk meanwhile."""
        with self._changed:
            snapshot = self.newest
            held = Counter([snapshot.name] if snapshot else [])
            self._readers += held
        try:
            yield snapshot
        finally:
            with self._changed:
                self._readers -= held
                self._changed.notify_all()

    def draft(self) -> Path:
        self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        return Path(mkdtemp(prefix="snapshot-", dir=self.folder))

    def add(self, new: Snapshot) -> None:
        (self.folder / new.name / MANIFEST).write_bytes(msgspec.json.encode(new))
        with self._changed:
            self._kept = [*_worth_keeping([old for old in self._kept if not old.amends], new), new]

    def keep(self, wanted: Callable[[Snapshot], bool]) -> None:
        with self._changed:
            self._kept = list(filter(wanted, self._kept))

    def sweep(self, *, wait: bool) -> None:
        """Removes all that is not kept. What a query still reads is waited for, or left for the next time."""
        with self._changed:
            if wait:
                self._changed.wait_for(lambda: self._readers.keys() <= {kept.name for kept in self._kept})
            needed = {kept.name for kept in self._kept} | self._readers.keys()
        unneeded = (path for path in self.folder.glob("*") if path.name not in needed)
        for path in list(unneeded) if needed else [self.folder]:
            if path.is_dir():
                remove_index(path)

    def _finished(self) -> Iterator[Snapshot]:
        for manifest in self.folder.glob(f"*/{MANIFEST}"):
            with suppress(OSError, msgspec.DecodeError):
                snapshot = msgspec.json.decode(manifest.read_bytes(), type=Snapshot)
                if (snapshot.edition, snapshot.name) == (self.edition, manifest.parent.name):
                    yield snapshot


def _worth_keeping(earlier: list[Snapshot], new: Snapshot) -> Iterator[Snapshot]:
    """Those that save more work than has been done since. That leaves a handful."""
    if not (new.scatter or new.amends):  # a compacted snapshot shares no file with them, so one has to do
        earlier = [snapshot for snapshot in earlier if not snapshot.scatter][:1]
    size_before = 0
    for snapshot in earlier:
        if snapshot.size - size_before >= new.size - snapshot.size:
            size_before = snapshot.size
            yield snapshot
