"""Shapes that would expose quadratic work: one unit with very many events, one incident with very many units."""

from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl

from ..checker.rulebook.example_notation import timeline_events
from ..kb import load
from .measure import check_to_csv

RUN = (
    "HLF fire: 0:00 alarm, 1:00 3, 1:10 5, 1:15 J, 3:00 4, 4:00 gateway=A, "
    "5:00 report=situation, 7:00 gateway_off=A, 8:00 1, 9:00 2"
)


def runs(count: int, apart_seconds: int, **columns: pl.Expr) -> pl.DataFrame:
    steps = pl.DataFrame(timeline_events([RUN], datetime(2025, 4, 1)))
    steps = steps.with_columns(pl.col("time").str.to_datetime())
    later = pl.duration(seconds=pl.col("run") * apart_seconds)
    log = pl.DataFrame({"run": range(count)}).join(steps, how="cross")
    time = (pl.col("time") + later).dt.strftime("%Y-%m-%dT%H:%M:%SZ")
    return log.with_columns(time=time, **columns).drop("run").sort("time")


SHAPES: dict[str, Callable[[int], pl.DataFrame]] = {
    "one unit, numbered runs": lambda size: runs(size // 10, 601, incident=pl.col("run")),
    "one unit, no numbers": lambda size: runs(size // 10, 601, incident=pl.lit(None)),
    "one incident, a unit per 10 events": lambda size: runs(size // 10, 1, unit=pl.format("Unit {}", "run")),
}

if __name__ == "__main__":
    region = max(load().regions.values(), key=lambda region: len(region.rules)).id
    print(f"{region}'s rules; ten times the events may cost at most ten times the time")
    with TemporaryDirectory() as folder:
        log = Path(folder, "log.csv")
        for name, shape in SHAPES.items():
            for size in (10_000, 100_000, 1_000_000):
                shape(size).write_csv(log)
                measured, _ = check_to_csv(log, 3, "--region", region, "--records", "all")
                print(f"{name:36} {size:>9,} events", measured, flush=True)
