"""Settles times in the repeated hour of autumn, where their order allows only one reading."""

from itertools import groupby, pairwise

import polars as pl

from .spelling import DAY, MINUTE
from .zones import Unclear

CLEAR_STEP_BACK = 30 * MINUTE  # a smaller one may be a row out of place


def settle_by_file_order(times: pl.Series, unclear: dict[int, Unclear]) -> dict[int, int]:
    """In a file that is otherwise in order of time, the one step back is the clock change."""
    clear = times.clone().scatter(list(unclear), None).drop_nulls()
    ascending = clear.is_sorted()
    if not ascending and not clear.is_sorted(descending=True):
        return {}
    settled: dict[int, int] = {}
    in_order = sorted(unclear, reverse=not ascending)
    for _, group in groupby(in_order, key=lambda index: unclear[index].early // (7 * DAY)):
        night = {index: unclear[index] for index in group}
        first = next(iter(night.values()))
        steps_back = {n: a.early - b.early for n, (a, b) in enumerate(pairwise(night.values()), 1) if b < a}
        if len(steps_back) == 1 and first.early != first.late:
            change, size = steps_back.popitem()
            if size > CLEAR_STEP_BACK:
                for n, (index, time) in enumerate(night.items()):
                    settled[index] = time.early if n < change else time.late
    return settled


def settle_run(times: list[int | Unclear]) -> tuple[list[int], bool]:
    """The shortest reading that keeps a run's times in order, and whether it is the only one."""
    readings = {
        tuple(t if isinstance(t, int) else t.early if n < change else t.late for n, t in enumerate(times))
        for change in range(len(times) + 1)
    }
    ordered = [reading for reading in readings if list(reading) == sorted(reading)]
    best = min(ordered or readings, key=lambda reading: (max(reading) - min(reading), reading))
    skipped = any(isinstance(time, Unclear) and time.early == time.late for time in times)
    return list(best), len(ordered) == 1 and not skipped
