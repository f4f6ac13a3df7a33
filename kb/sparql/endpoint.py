"""Keeps an index in step with the graphs that it covers, and hands queries to workers that can be killed."""

import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from queue import LifoQueue
from typing import BinaryIO, Protocol

from ..child import Child, ChildEnded
from ..errors import FunkauditError, OutputError
from ..knowledge import KnowledgeBase
from ..loading import Statements
from ..model import tr
from ..prefixes import prefixes_of
from . import worker
from .folder import remove_index
from .messages import Answer, Query, QueryError, QueryLimitError
from .screening import safe_prefixes

ASSERTED, INFERRED = "urn:funkaudit:graph:asserted", "urn:funkaudit:graph:inferred"
WORKERS = 2


class Graphs(Protocol):
    """The named graphs beside the ontology's, written as Turtle."""

    def revisions(self) -> Mapping[str, int]:
        """By the graph's IRI, a number that changes when the graph does."""

    def write(self, graph: str, out: BinaryIO) -> None: ...

    def write_changes(self, graph: str, out: BinaryIO) -> None:
        """Statements that replace those with the same subject and predicate."""


class _Interrupted(Exception):
    """The index was discarded while it was being built."""


class Endpoint:
    """The index is built in `folder` when a query needs it. Nothing is lost by removing it."""

    def __init__(
        self,
        kb: KnowledgeBase,
        ontology: Statements,
        graphs: Graphs,
        folder: Path,
        *,
        seconds: float,
        memory_bytes: int,
    ) -> None:
        self._ontology, self._graphs, self._folder = ontology, graphs, folder
        self._prefixes = safe_prefixes(prefixes_of(kb))
        self._seconds, self._memory_bytes = seconds, memory_bytes
        self._indexed: dict[str, int] | None = None
        self._turn = threading.Lock()
        self._discarding: set[object] = set()
        self._closed = False
        self._writer, self._workers = Child(background=True), [Child() for _ in range(WORKERS)]
        self._idle: LifoQueue[Child] = LifoQueue()
        for child in self._workers:
            self._idle.put(child)

    def ask(self, query: Query) -> Answer:
        child = self._ready_worker()
        try:
            child.call(worker.open_index, self._index)  # a worker's start does not count against the query
            asked = (self._index, query, self._prefixes)
            return child.call(worker.answer, *asked, seconds=self._seconds, memory_bytes=self._memory_bytes)
        except ChildEnded as ended:
            raise self._stopped(ended) from None
        except OutputError:
            self._indexed = None
            raise
        finally:
            self._idle.put(child)

    def discard(self) -> None:
        """Removes the index. The engine would keep the texts of a graph that is merely dropped."""
        self._discarding.add(caller := object())
        self._writer.kill()  # building may take minutes, and would be in vain
        with self._turn, self._workers_stopped():
            self._discarding.remove(caller)
            self._remove()

    def close(self) -> None:
        self._closed = True
        for child in self._workers:
            child.kill()
        self.discard()

    @property
    def _index(self) -> Path:
        return self._folder / "graphs"

    def _ready_worker(self) -> Child:
        while not self._closed:
            with self._turn, suppress(_Interrupted):
                self._catch_up()
                return self._idle.get()
            time.sleep(0.05)  # gives `discard` its turn
        raise QueryLimitError(tr("The server is stopping."))

    def _catch_up(self) -> None:
        wanted = dict(self._graphs.revisions())
        if wanted == self._indexed and self._index.exists():
            return
        with self._workers_stopped():
            try:
                self._bring_to(wanted)
            except (OSError, RuntimeError, ChildEnded) as error:
                if self._discarding:
                    raise _Interrupted from None
                why = str(error).strip().rpartition("\n")[2]
                cause = tr("The index cannot be built ({why}).", why=why)
                raise OutputError(cause, file=str(self._folder)) from error
            finally:
                self._writer.stop()

    def _bring_to(self, wanted: dict[str, int]) -> None:
        indexed, self._indexed = self._indexed, None  # after a failure, the next query starts afresh
        if indexed is None or indexed.keys() - wanted.keys() or not self._index.exists():
            self._remove()
            self._folder.mkdir(mode=0o700, parents=True)
            ontology = self._ontology
            nquads = _in_graph(ontology.asserted, ASSERTED) + _in_graph(ontology.inferred, INFERRED)
            self._writer.call(worker.add_quads, self._index, nquads)  # at once: the two share blank nodes
            indexed = {}
        for graph, revision in wanted.items():
            if graph not in indexed:
                self._load(graph, self._graphs.write, worker.add_graph)
            elif indexed[graph] != revision:
                self._load(graph, self._graphs.write_changes, worker.amend_graph)
        self._indexed = wanted

    def _load(
        self, graph: str, write: Callable[[str, BinaryIO], None], load: Callable[[Path, str, Path], None]
    ) -> None:
        turtle = self._folder / "incoming.ttl"
        with turtle.open("wb") as out:
            write(graph, out)
        if self._discarding:
            raise _Interrupted
        self._writer.call(load, self._index, graph, turtle)
        turtle.unlink()

    def _remove(self) -> None:
        self._indexed = None
        remove_index(self._folder)

    @contextmanager
    def _workers_stopped(self) -> Iterator[None]:
        """The engine allows no reader while the index is written. Waits for the running queries."""
        for _ in self._workers:
            self._idle.get().stop()
        try:
            yield
        finally:
            for child in self._workers:
                self._idle.put(child)

    def _stopped(self, ended: ChildEnded) -> FunkauditError:
        if ended.ending == "crash":
            cause = tr("The engine broke down on this query.")
            return QueryError(cause, tr("Nest it less deeply."), field="query")
        seconds, size = f"{self._seconds:g} s", f"{self._memory_bytes >> 20} MiB"
        cause = (
            tr("The query was stopped at the time limit of {seconds} (--query-seconds).", seconds=seconds)
            if ended.ending == "time"
            else tr("The query was stopped at the memory limit of {size} (--query-memory).", size=size)
        )
        remedy = tr("Narrow it, and prefer MINUS to FILTER NOT EXISTS.")
        return QueryLimitError(cause, remedy, field="query")


def _in_graph(ntriples: str, graph: str) -> str:
    return "".join(f"{line.removesuffix('.')} <{graph}> .\n" for line in ntriples.split("\n") if line)
