"""Bounds the work that runs at once, and keeps large work out of the way of small work."""

from collections.abc import Callable
from typing import TypeVar

import anyio

from ..kb import LimitError
from ..kb.child import Child, ChildEnded
from ..kb.model import tr
from .problems import busy
from .progress import Report

T = TypeVar("T")


class Lane:
    """Runs so many calls in threads, lets so many more wait, and refuses the rest."""

    def __init__(self, running: int, waiting: int) -> None:
        self._threads, self._room = anyio.CapacityLimiter(running), running + waiting

    async def run(self, call: Callable[[], T]) -> T:
        if not self._room:
            raise busy()
        self._room -= 1
        try:
            return await anyio.to_thread.run_sync(call, limiter=self._threads)
        finally:
            self._room += 1


class Work:
    def __init__(self) -> None:
        self._small, self._large = Lane(running=2, waiting=64), Lane(running=1, waiting=4)
        self._child = Child(background=True)

    async def run(
        self, function: Callable[..., T], *arguments: object, large: bool, report: Report | None = None
    ) -> T:
        """Large work gets a process: in a thread it would hold up every other at the interpreter lock."""

        def in_thread() -> T:
            return function(*arguments, *([report] if report else []))

        def in_process() -> T:
            try:
                return self._child.call(function, *arguments, report=report)
            except ChildEnded:
                cause = tr("The work ended early, most likely for lack of memory.")
                raise LimitError(cause, tr("Check a shorter period.")) from None
            finally:
                self._child.stop()

        return await (self._large.run(in_process) if large else self._small.run(in_thread))

    def close(self) -> None:
        self._child.kill()
