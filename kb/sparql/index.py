"""Keeps the snapshots in step with the graphs, in a thread of its own."""

import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Literal

from msgspec import Struct

from ..child import ChildEnded
from ..errors import FunkauditError, OutputError
from ..model import tr
from .builder import Builder
from .graphs import Graphs, UnreadableGraph
from .messages import IndexBehind, IndexDamaged, QueryLimitError
from .snapshots import Snapshot, Snapshots

POLL_SECONDS = 2  # other processes change the graphs too
MOST_SCATTER = 4  # before the index is compacted
Revisions = Mapping[str, int]


class Progress(Struct, frozen=True):
    state: Literal["ready", "indexing", "failed"]
    done: int  # graphs
    total: int  # without the skipped
    percent: int


class Index:
    def __init__(
        self, snapshots: Snapshots, builder: Builder, graphs: Graphs, warn: Callable[[FunkauditError], None]
    ) -> None:
        self._snapshots, self._builder, self._graphs, self._warn = snapshots, builder, graphs, warn
        self._skipped: Revisions = {}
        self._failure: OutputError | None = None
        self._tried: Revisions | None = None  # what failed is tried again only for a query, or after a change
        self._incompactable: Snapshot | None = None
        self._turn = threading.Lock()  # to change the folder
        self._changed = threading.Condition()  # guards the following
        self._asked, self._served, self._pausing = 1, 0, 0  # rounds of catching up; callers of `_paused`
        self._gives_way = False  # the present work is only housekeeping, which no query should wait for
        self._closed = False
        threading.Thread(target=self._run, name="sparql-index", daemon=True).start()

    @contextmanager
    def reading(self, asked: Revisions) -> Iterator[Path | None]:
        """A store with all that there was when a query was asked and still is; None if that is nothing."""
        present = self._graphs.revisions()
        wanted = self._readable(
            {graph: min(asked[graph], present[graph]) for graph in asked.keys() & present}
        )
        with self._snapshots.reading() as snapshot:
            held = snapshot.revisions if snapshot and self._is_usable(snapshot, present) else {}
            if not _within(wanted, held):
                raise IndexBehind
            yield self._snapshots.store_of(snapshot) if snapshot and held else None

    def catch_up(self) -> None:
        """Waits for a round that starts after this call."""
        with self._changed:
            self._asked = own = self._asked + 1
            self._changed.notify_all()
            while not self._changed.wait_for(lambda: self._closed or self._served >= own, 0.05):
                if self._gives_way:
                    self._builder.process.kill()
            if self._closed:
                raise QueryLimitError(tr("The server is stopping."))
            if failure := self._failure:
                raise OutputError(failure.cause, failure.remedy, file=failure.file)

    @property
    def skipped(self) -> tuple[str, ...]:
        return tuple(self._skipped)

    def progress(self) -> Progress:
        present, newest = self._graphs.revisions(), self._snapshots.newest
        wanted = self._readable(present)
        held = newest.revisions if newest and self._is_usable(newest, present) else {}
        done = len(wanted.keys() & held)
        if _within(wanted, held) and self._builder.scattered < MOST_SCATTER:
            return Progress("ready", done, done, 100)
        percent = min(int(100 * (done + self._builder.underway) / max(len(wanted), 1)), 99)
        return Progress("failed" if self._failure else "indexing", done, len(wanted), percent)

    @contextmanager
    def without(self, graph: str | None) -> Iterator[None]:
        """Removes every file that has held the graph, or all files, and builds nothing during the block."""
        with self._paused():
            self._snapshots.keep(lambda snapshot: graph is not None and graph not in snapshot.revisions)
            self._snapshots.sweep(wait=True)
            self._skipped = {name: revision for name, revision in self._skipped.items() if name != graph}
            self._tried = None
            yield

    def close(self) -> None:
        self._closed = True
        with self._paused():
            self._snapshots.sweep(wait=True)

    @contextmanager
    def _paused(self) -> Iterator[None]:
        with self._changed:
            self._pausing += 1
            self._builder.stopped.set()
        while not self._turn.acquire(timeout=0.05):
            self._builder.process.kill()  # building may take minutes
        try:
            yield
        finally:
            self._turn.release()
            with self._changed:
                self._pausing -= 1
                if not self._pausing:
                    self._builder.stopped.clear()
                self._changed.notify_all()

    def _run(self) -> None:
        while not self._closed:
            with self._changed:
                self._changed.wait_for(lambda: self._asked > self._served and not self._pausing, POLL_SECONDS)
            with self._turn:
                if not (self._closed or self._pausing):
                    self._round()

    def _round(self) -> None:
        asked = self._asked
        try:
            self._update(for_a_query=asked > self._served)
            if self._builder.scattered >= MOST_SCATTER:  # else the waiting queries might run out of time
                self._compact()
        except Exception as error:  # whatever it is, the waiting queries have to hear of it
            if self._pausing:
                return
            why = str(error).strip().rpartition("\n")[2]
            cause = tr("The index cannot be built ({why}).", why=why)
            remedy = tr("Check the free space and the permissions. The next query tries again.")
            failure = OutputError(cause, remedy, file=str(self._snapshots.folder))
            if not self._failure:
                self._warn(failure)
            self._failure = failure
        finally:
            self._builder.scattered = 0
            self._tidy()
        with self._changed:
            self._served, self._gives_way = asked, True
            self._changed.notify_all()
        self._compact()
        with self._changed:
            self._gives_way = False

    def _update(self, for_a_query: bool) -> None:
        present = self._graphs.revisions()
        self._skipped = {graph: at for graph, at in self._skipped.items() if present.get(graph) == at}
        if self._failure and present == self._tried and not for_a_query:
            return
        self._tried, self._failure = present, None
        try:
            self._bring_to(present)
        except IndexDamaged:
            self._snapshots.keep(lambda _: False)
            self._bring_to(present)

    def _bring_to(self, present: Revisions) -> None:
        while True:
            wanted = self._readable(present)
            self._snapshots.keep(partial(self._is_usable, present=wanted))
            with suppress(OutputError):
                self._snapshots.sweep(wait=False)
            if wanted == (newest.revisions if (newest := self._snapshots.newest) else {}):
                return
            if newest and len(newest.revisions) == 1:
                self._compact()  # before others join it, as deleting one of them would undo that
            for graph, why in self._builder.step(wanted).items():
                self._skipped = {**self._skipped, graph: wanted[graph]}
                cause = tr("SPARQL leaves out {graph}, which is damaged: {why}", graph=graph, why=why)
                self._warn(UnreadableGraph(cause))

    def _compact(self) -> None:
        newest = self._snapshots.newest
        if not newest or newest.scatter < MOST_SCATTER or newest is self._incompactable:
            return
        if self._failure or self._pausing:
            return
        try:
            self._builder.compact(newest)
        except (OSError, RuntimeError, ChildEnded, IndexDamaged):  # it answers all the same, if more slowly
            self._incompactable = None if self._pausing else newest
        self._tidy()

    def _tidy(self) -> None:
        self._builder.process.stop()
        with suppress(OutputError):  # a deletion insists on it
            self._snapshots.sweep(wait=False)

    def _readable(self, revisions: Revisions) -> Revisions:
        return {graph: at for graph, at in revisions.items() if self._skipped.get(graph, -1) < at}

    def _is_usable(self, snapshot: Snapshot, present: Revisions) -> bool:
        return _within(snapshot.revisions, present) and self._snapshots.store_of(snapshot).exists()


def _within(some: Revisions, others: Revisions) -> bool:
    return all(others.get(graph, -1) >= revision for graph, revision in some.items())
