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
    in_order = sorted(unclear.items(), reverse=not ascending)
    for _, group in groupby(in_order, key=lambda item: item[1].early // (7 * DAY)):
        night = list(group)
        steps = [(n, a.early - b.early) for n, ((_, a), (_, b)) in enumerate(pairwise(night), 1) if b < a]
        if len(steps) == 1 and steps[0][1] > CLEAR_STEP_BACK and night[0][1].early != night[0][1].late:
            change = steps[0][0]
            settled |= {
                index: time.early if n < change else time.late for n, (index, time) in enumerate(night)
            }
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
