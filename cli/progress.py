"""Shows long work on standard error, if that is a terminal."""

import sys
import threading
from typing import Self

from ..kb.model import Language, tr

QUIET_SECONDS = 0.7  # quick work shows nothing, and does not wait for Rich to load


class Meter:
    def __init__(self, lang: Language) -> None:
        self._lang = lang
        self._state: tuple[str, int, int | None] = (
            tr("Loading the rules and reading the log")[lang],
            0,
            None,
        )
        self._stopped = threading.Event()
        self._thread = threading.Thread(target=self._show, daemon=True)

    def __enter__(self) -> Self:
        if sys.stderr is not None and sys.stderr.isatty():
            self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def checked(self, done: int, total: int) -> None:
        self._state = (tr("Checking rule {done} of {total}", done=done, total=total)[self._lang], done, total)

    def writing(self) -> None:
        self._state = (tr("Writing the report")[self._lang], 0, None)

    def stop(self) -> None:
        """Takes the meter off the terminal."""
        self._stopped.set()
        if self._thread.is_alive():
            self._thread.join()

    def _show(self) -> None:
        if self._stopped.wait(QUIET_SECONDS):
            return
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TextColumn

        with Progress(
            BarColumn(20),
            TextColumn("{task.description}"),
            console=Console(stderr=True),
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        ) as display:
            task = display.add_task("", total=None)
            while True:
                words, done, total = self._state
                display.tasks[0].total = total  # `update` cannot take a total back
                display.update(task, description=words, completed=done, refresh=True)
                if self._stopped.wait(0.1):
                    return
