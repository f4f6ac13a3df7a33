"""What runs in the process that writes a snapshot."""

from collections.abc import Callable, Collection, Mapping
from io import FileIO
from pathlib import Path

from pyoxigraph import NamedNode, Quad, RdfFormat, Store, parse

from .worker import noticing_damage, opened

REPORT_BYTES = 1 << 20


def extend(
    target: Path,
    base: Path | str,
    added: Mapping[str, Path],
    amended: Mapping[str, Path],
    mutable: Collection[str],
    report: Callable[[int], None],
) -> dict[str, str]:
    """Starts from a store, or from N-Quads. Reports the bytes that it has read since the last report.

    A graph whose Turtle does not parse is returned with the fault. The target is then unusable.
    """
    store = _copy(base, target) if isinstance(base, Path) else Store(target)
    if isinstance(base, str):
        store.bulk_load(base, RdfFormat.N_QUADS, lenient=True)
    for graph, turtle in {**added, **amended}.items():
        try:
            if graph in added:
                with _Reporting(turtle, report) as source:
                    store.bulk_load(source, RdfFormat.TURTLE, to_graph=NamedNode(graph), lenient=True)
            else:
                _amend(store, NamedNode(graph), turtle, mutable)
        except SyntaxError as fault:
            return {graph: str(fault)}
        turtle.unlink()
    store.flush()
    return {}


def compact(target: Path, base: Path) -> None:
    _copy(base, target).optimize()


def _copy(base: Path, target: Path) -> Store:
    opened(base).backup(target)
    return Store(target)


def _amend(store: Store, graph: NamedNode, turtle: Path, mutable: Collection[str]) -> None:
    new = {Quad(s.subject, s.predicate, s.object, graph) for s in parse(path=turtle, format=RdfFormat.TURTLE)}
    replaced = [
        *((None, NamedNode(predicate)) for predicate in mutable),
        *((quad.subject, quad.predicate) for quad in new if quad.predicate.value not in mutable),
    ]
    with noticing_damage():
        old = {quad for pattern in replaced for quad in store.quads_for_pattern(*pattern, None, graph)}
    for quad in old - new:
        store.remove(quad)
    store.extend(new - old)


class _Reporting(FileIO):
    def __init__(self, path: Path, report: Callable[[int], None]) -> None:
        super().__init__(path)
        self._report, self._unreported = report, 0

    def read(self, size: int | None = -1, /) -> bytes:
        content = super().read(size)
        self._unreported += len(content)
        if self._unreported >= REPORT_BYTES or not content:
            self._report(self._unreported)
            self._unreported = 0
        return content
