"""How far the latest long requests have come, under ids that their clients chose."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Literal

from msgspec import Struct

Stage = Literal["receiving", "waiting", "reading", "checking", "saving", "done", "failed"]
Report = Callable[[Stage, int, int], None]
REMEMBERED = 256


class Progress(Struct):
    """While `checking`, `done` of `total` rules have been evaluated."""

    stage: Stage = "receiving"
    done: int = 0
    total: int = 0


class ProgressBoard:
    def __init__(self) -> None:
        self._entries: dict[str, Progress] = {}

    def get(self, progress_id: str) -> Progress | None:
        return self._entries.get(progress_id)

    @contextmanager
    def tracking(self, progress_id: str | None) -> Iterator[Report]:
        entry = Progress()
        if progress_id:
            self._entries.pop(progress_id, None)
            self._entries[progress_id] = entry
            if len(self._entries) > REMEMBERED:
                del self._entries[next(iter(self._entries))]

        def report(stage: Stage, done: int, total: int) -> None:
            entry.total, entry.done, entry.stage = total or entry.total, done or entry.done, stage

        try:
            yield report
        except BaseException:
            entry.stage = "failed"
            raise
        entry.stage = "done"
