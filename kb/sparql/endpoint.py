"""Hands each query to a worker that can be killed, with the index or, if that will do, with the ontology."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from queue import LifoQueue

import pyoxigraph

from ..child import Child, ChildEnded
from ..errors import FunkauditError
from ..knowledge import KnowledgeBase
from ..loading import Statements
from ..model import tr
from ..prefixes import prefixes_of
from ..sources import content_hash
from . import worker
from .builder import Builder
from .graphs import Graphs, Vocabulary
from .index import Index, Revisions
from .messages import Answer, IndexBehind, IndexDamaged, Query, QueryError, QueryLimitError
from .screening import safe_prefixes
from .snapshots import Snapshots

ASSERTED, INFERRED = "urn:funkaudit:graph:asserted", "urn:funkaudit:graph:inferred"
WORKERS = 2
ANALYSIS_SECONDS = 10


class Endpoint:
    """The index is built in `folder`, in the background. Nothing is lost by removing it.

    With an `edition`, which has to change with the way that the graphs are written, it outlasts `close`.
    With their `vocabulary`, a query that cannot match them never waits for it.
    """

    def __init__(
        self,
        kb: KnowledgeBase,
        ontology: Statements,
        graphs: Graphs,
        folder: Path,
        *,
        seconds: float,
        memory_bytes: int,
        edition: str | None = None,
        vocabulary: Vocabulary | None = None,
        warn: Callable[[FunkauditError], None] = lambda _: None,
    ) -> None:
        # In one text, as the two share blank nodes.
        self._ontology = _in_graph(ontology.asserted, ASSERTED) + _in_graph(ontology.inferred, INFERRED)
        self._graphs, self._lasting = graphs, edition is not None
        self._vocabulary = None if vocabulary and f"<{vocabulary.namespace}" in self._ontology else vocabulary
        self._prefixes = safe_prefixes(prefixes_of(kb))
        self._seconds, self._memory_bytes = seconds, memory_bytes
        self._workers = [Child() for _ in range(WORKERS)]
        self._idle: LifoQueue[Child] = LifoQueue()
        for child in self._workers:
            self._idle.put(child)
        self._closed = False
        made_of = content_hash(
            part.encode() for part in (self._ontology, edition or "", pyoxigraph.__version__)
        )
        snapshots = Snapshots(folder, made_of)
        builder = Builder(
            snapshots, self._ontology, graphs, vocabulary.mutable if vocabulary else frozenset()
        )
        self.index = Index(snapshots, builder, graphs, warn)

    def ask(self, query: Query) -> Answer:
        try:
            return self.ask_now(query)
        except IndexBehind:
            return self.ask_when_indexed(query)

    def ask_now(self, query: Query) -> Answer:
        """Raises `IndexBehind` if the query has to wait."""
        try:
            return self._from_index(query, self._graphs.revisions())
        except IndexDamaged:
            self.discard()
        except IndexBehind:
            pass
        with self._worker() as child:
            if not self._stays_in_ontology(child, query):
                raise IndexBehind
            return self._answer(child, None, query)

    def ask_when_indexed(self, query: Query) -> Answer:
        """Holds no worker while it waits."""
        asked, rebuilt = dict(self._graphs.revisions()), False
        while True:
            try:
                return self._from_index(query, asked)
            except IndexBehind:
                self.index.catch_up()
            except IndexDamaged:
                self.discard()
                if rebuilt:
                    raise
                rebuilt = True

    def discard(self) -> None:
        """Removes the index."""
        with self.index.without(None):
            pass

    def close(self) -> None:
        self._closed = True
        for child in self._workers:
            child.kill()
        try:
            self.index.close()
        finally:
            for child in [self._idle.get() for _ in self._workers]:
                child.stop()
                self._idle.put(child)
        if not self._lasting:
            self.discard()

    @contextmanager
    def _worker(self) -> Iterator[Child]:
        child = self._idle.get()
        try:
            if self._closed:
                raise QueryLimitError(tr("The server is stopping."))
            yield child
        except ChildEnded as ended:
            raise self._stopped(ended) from None
        finally:
            self._idle.put(child)

    def _from_index(self, query: Query, asked: Revisions) -> Answer:
        with self._worker() as child, self.index.reading(asked) as store:
            return self._answer(child, store, query)

    def _answer(self, child: Child, store: Path | None, query: Query) -> Answer:
        child.call(worker.prepare, None if store else self._ontology)  # does not count against the query
        asked = (store, query, self._prefixes)
        return child.call(worker.answer, *asked, seconds=self._seconds, memory_bytes=self._memory_bytes)

    def _stays_in_ontology(self, child: Child, query: Query) -> bool:
        if not self._vocabulary:
            return False
        child.call(worker.prepare, self._ontology)
        asked = (query, self._prefixes, self._vocabulary)
        try:
            return child.call(worker.stays, *asked, seconds=ANALYSIS_SECONDS, memory_bytes=self._memory_bytes)
        except ChildEnded:
            return False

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
