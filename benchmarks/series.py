"""Measures a series of twelve overlapping monthly exports on a real server: its overview, and bulk decisions.

Usage: python -m funkaudit.benchmarks.series [--runs N] [--repeats N]
The logs are invented. One run in eight is accepted late.
"""

import argparse
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from tempfile import TemporaryDirectory
from time import perf_counter

import httpx
import polars as pl

from .api_latency import show
from .measure import serving

MONTHS = [datetime(2025 + month // 12, month % 12 + 1, 1, tzinfo=UTC) for month in range(13)]
OVERLAP = timedelta(days=3)
UNITS, STATIONS = 100, 20
STEPS = {"": 0, "3": 40, "4": 500, "7": 1500, "8": 2200, "1": 2700, "2": 3300}  # seconds after the alarm
SERIES, QUARTER = "/v1/series/Year", "?since=2025-04-01&before=2025-07-01"
DECISION = {"decision": "dismissed", "name": "QM", "reason": "The radio in the hall was faulty."}


def year(runs: int) -> pl.DataFrame:
    run, steps = pl.col("incident"), pl.DataFrame({"value": STEPS.keys(), "after": STEPS.values()})
    late = pl.when(value="3").then((run.hash() % 8 == 0) * 45 + run % 15).otherwise(0)
    seconds = run * int((MONTHS[-1] - MONTHS[0]).total_seconds()) // runs + pl.col("after") + late
    return (
        pl.DataFrame({"incident": range(runs)})
        .join(steps, how="cross")
        .select(
            "value",
            "incident",
            time=MONTHS[0] + pl.duration(seconds=seconds),
            unit=pl.format("RTW {}", run % UNITS),
            station=pl.format("Wache {}", run % STATIONS),
            event=pl.when(value="").then(pl.lit("alarm")).otherwise(pl.lit("status")),
            unit_type=pl.lit("RTW"),
            mission=pl.lit("emergency"),
        )
        .sort("time")
    )


def overview(client: httpx.Client, period: str = "") -> None:
    """The requests of the page, in its two rounds."""
    rounds = (
        (f"{SERIES}{period}", "/v1/series"),
        (f"/v1/page/series/Year/overview{period}", "/v1/vocabulary"),
    )
    with ThreadPoolExecutor() as pool:
        for addresses in rounds:
            for answer in pool.map(client.get, addresses):
                answer.raise_for_status()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=100_000)
    parser.add_argument("--repeats", type=int, default=5, help="each with a server that has just started")
    chosen = parser.parse_args()
    times: dict[str, list[float]] = defaultdict(list)

    @contextmanager
    def timed(name: str) -> Iterator[None]:
        started = perf_counter()
        yield
        times[name].append((perf_counter() - started) * 1000)

    events = year(chosen.runs)
    with TemporaryDirectory() as data:
        with serving(data) as (client, _):
            for start, end in pairwise(MONTHS):
                log = events.filter(pl.col("time").is_between(start, end + OVERLAP)).write_csv().encode()
                with timed("adding a month"):
                    options = {"region": "harburg", "series": "Year"}
                    client.post("/v1/audits", files={"file": log}, data=options).raise_for_status()
            with timed(f"overview of {chosen.runs} runs, after the last month"):
                overview(client)
            assert client.get(SERIES).json()["input"]["runs"] == chosen.runs
        for _ in range(chosen.repeats):
            with serving(data) as (client, _):
                with timed("the same, as a server's first request"):
                    overview(client)
                with timed("the same again"):
                    overview(client)
                with timed("overview of a quarter"):
                    overview(client, QUARTER)
                with timed("a page of findings"):
                    count = client.get(f"{SERIES}/findings?outcome=violated").json()["total"]
                with timed(f"deciding {count} findings"):
                    client.post(f"{SERIES}/decisions?outcome=violated", json=DECISION).raise_for_status()
                with timed("overview after that"):
                    overview(client)
    print(f"{'':<52}{'n':>6}{'median ms':>12}{'p95 ms':>12}")
    for name, measured in times.items():
        show(name, measured)


if __name__ == "__main__":
    main()
