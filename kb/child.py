"""Calls functions in a process of their own, which can be killed and gives its memory back."""

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, Literal, TypeVar

import psutil

from .errors import FunkauditError

T = TypeVar("T")
Ending = Literal["time", "memory", "crash"]
WATCH_SECONDS = 0.02
FAMILY_SECONDS = 0.25  # between searches for descendants, which go through all of the system's processes
END_SECONDS = 5
NICENESS = 5


class ChildEnded(Exception):
    def __init__(self, ending: Ending) -> None:
        super().__init__(ending)
        self.ending = ending


class Child:
    """Starts with its first call, and again after it ended. Takes one call at a time."""

    def __init__(self, *, background: bool = False) -> None:
        self._background = background
        self._process: subprocess.Popen[bytes] | None = None

    def call(
        self,
        function: Callable[..., T],
        *arguments: object,
        report: Callable[..., None] | None = None,
        seconds: float | None = None,
        memory_bytes: int | None = None,
    ) -> T:
        """With `report`, the function gets a last argument that calls it here."""
        process = self._running()
        assert process.stdin and process.stdout
        with _watched(process, seconds, memory_bytes) as exceeded:
            try:
                pickle.dump((function, arguments, report is not None), process.stdin, pickle.HIGHEST_PROTOCOL)
                process.stdin.flush()
                while (message := pickle.load(process.stdout))[0] == "report" and report:
                    report(*message[1])
            except (EOFError, OSError, pickle.UnpicklingError):
                self.stop()
                raise ChildEnded(exceeded[0] if exceeded else "crash") from None
        # What this call left in memory must not count against the next.
        if exceeded or (memory_bytes and _memory(_family(process)) > memory_bytes // 2):
            self.stop()
        if message[0] == "error":
            raise message[1]
        result: T = message[1]
        return result

    def kill(self) -> None:
        """Unlike `stop`, safe while another thread is in `call`."""
        if process := self._process:
            kill_family(process)

    def stop(self) -> None:
        process, self._process = self._process, None
        if process:
            with suppress(OSError), process:
                kill_family(process)
            process.wait()

    def _running(self) -> subprocess.Popen[bytes]:
        if self._process is None or self._process.poll() is not None:
            self.stop()
            start = f"from {__name__} import _serve; _serve({os.getpid()}, {self._background})"
            command = [sys.executable, "-P", "-c", start]
            self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        return self._process


def kill_family(process: subprocess.Popen[bytes]) -> None:
    """Returns once they are gone, since Windows removes no file that a process holds open."""
    descendants = _family(process)[1:]
    process.kill()
    deadline = time.monotonic() + END_SECONDS
    for member in descendants:
        with suppress(psutil.Error):
            member.kill()
            while _is_alive(member) and time.monotonic() < deadline:
                time.sleep(0.005)


def _family(process: subprocess.Popen[bytes]) -> list[psutil.Process]:
    """On Windows, a virtual environment's python.exe only launches the process that does the work."""
    with suppress(psutil.Error):
        if process.poll() is None:
            head = psutil.Process(process.pid)
            return [head, *head.children(recursive=True)]
    return []


def _is_alive(process: psutil.Process) -> bool:
    return process.is_running() and process.status() != psutil.STATUS_ZOMBIE


def _memory(family: list[psutil.Process]) -> int:
    total = 0
    for member in family:
        with suppress(psutil.Error):
            total += member.memory_info().rss
    return total


@contextmanager
def _watched(
    process: subprocess.Popen[bytes], seconds: float | None, memory_bytes: int | None
) -> Iterator[list[Ending]]:
    exceeded: list[Ending] = []
    finished, started = threading.Event(), time.monotonic()

    def watch() -> None:
        family: list[psutil.Process] = []
        next_search = started
        while not exceeded and not finished.wait(WATCH_SECONDS):
            if memory_bytes and time.monotonic() >= next_search:
                family, next_search = _family(process), time.monotonic() + FAMILY_SECONDS
            if seconds and time.monotonic() - started > seconds:
                exceeded.append("time")
            elif memory_bytes and _memory(family) > memory_bytes:
                exceeded.append("memory")
        if exceeded:
            kill_family(process)

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield exceeded
    finally:
        finished.set()
        watcher.join()


def _serve(parent: int, background: bool) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # on Ctrl-C the parent decides
    if background and hasattr(os, "nice"):
        os.nice(NICENESS)
    threading.Thread(target=_end_with, args=(parent,), daemon=True).start()
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a stray print must not land among the answers

    def send(kind: str, content: object) -> None:
        pickle.dump((kind, content), answers, pickle.HIGHEST_PROTOCOL)
        answers.flush()

    def answer(function: Callable[..., object], arguments: tuple[Any, ...], reports: bool) -> None:
        reporter = [lambda *news: send("report", news)] if reports else []
        try:
            send("result", function(*arguments, *reporter))
        except FunkauditError as error:
            send("error", error)
        except Exception:
            send("error", RuntimeError(traceback.format_exc()))

    with suppress(EOFError, BrokenPipeError, pickle.UnpicklingError):
        while True:
            answer(*pickle.load(sys.stdin.buffer))


def _end_with(parent: int) -> None:
    with suppress(psutil.Error):
        process = psutil.Process(parent)
        while _is_alive(process):
            time.sleep(0.5)
    os._exit(1)
