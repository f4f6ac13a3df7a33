"""Groups runs into incidents: those that share a number while one of them is still under way."""

from collections.abc import Sequence

from .runs import Run
from .windows import HOUR, Windows

_UNCLOSED = 6 * HOUR  # for so long, a run whose end the log does not show may have gone on


def incidents_of(runs: Sequence[Run], windows: Windows) -> list[int]:
    """For runs in order of time: the first position of each one's incident."""
    latest: dict[str, tuple[int, int]] = {}  # by number: a run that has it, and until when it is taken
    joined: dict[int, int] = {}  # the first position of a run -> that of an earlier one of its incident

    def earliest(first: int) -> int:
        while first in joined:
            first = joined[first]
        return first

    for run in runs:
        until = run.end + (windows.repeat if run.over else _UNCLOSED)
        for number in run.numbers:
            other, taken = latest.get(number) or (0, run.start - 1)
            if run.start > taken:
                latest[number] = run.first, until
                continue
            ours, theirs = earliest(run.first), earliest(other)
            if ours != theirs:
                joined[max(ours, theirs)] = min(ours, theirs)
            latest[number] = min(ours, theirs), max(taken, until)
    return [earliest(run.first) if run.first in joined else run.first for run in runs]
