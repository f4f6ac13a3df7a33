"""The same deadline rules in funkaudit and in Declare4Py, which lives in an environment of its own.

usage: python -m funkaudit.benchmarks.declare PYTHON_WITH_DECLARE4PY
"""

import json
import random
import statistics
import subprocess
import sys
import time
from datetime import UTC, datetime, timedelta
from functools import partial
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl

from ..checker.evaluation import evaluate_region, parameter_values
from ..checker.judge.outcomes import VIOLATED
from ..checker.logs import ReadKeywords, read_logs
from ..kb import load
from ..kb.model import CORE, Limit, Moment, Response, Rule, tr

RUNS = 7_000
STEPS = {
    "Alarm": "",
    "AssignmentAccepted": "3",
    "OnScene": "4",
    "PatientAboard": "7",
    "AtDestination": "8",
    "AvailableByRadio": "1",
    "AvailableAtStation": "2",
}
SECONDS = (60, 120, 300, 600, 900)
DEADLINES = [(first, then, seconds) for first, then in pairwise(STEPS) for seconds in SECONDS]


def write_log(path: Path) -> None:
    dice, rows = random.Random(1), []
    for run in range(RUNS):
        moment = datetime(2025, 1, 1, tzinfo=UTC) + timedelta(minutes=5 * run)
        for activity, key in STEPS.items():
            event = "status" if key else "alarm"
            rows.append((moment.isoformat(), f"RTW {run % 50}", event, key, run, activity))
            moment += timedelta(seconds=dice.randint(20, 1000))
    columns = ["time", "unit", "event", "value", "incident", "activity"]
    pl.DataFrame(rows, schema=columns, orient="row").sort("time", maintain_order=True).write_csv(path)


def our_side(path: Path) -> tuple[float, list[int]]:
    """Timed from the parsed log to the counts, as on the other side; that includes building the runs."""
    kb = load()
    log = read_logs([path], kb, ReadKeywords(region="harburg", until="2026-01-01 00:00:00"))
    name = tr("deadline")
    duty = partial(Rule, region="harburg", label=name, sections=(), severity="must", responsible="crew")

    def events(meaning: str) -> tuple[Moment]:
        return (Moment(CORE + meaning, name, frozenset([CORE + meaning])),)

    rules = [
        duty(id=str(number), iri="", pattern=Response(events(first), events(then), Limit(seconds)))
        for number, (first, then, seconds) in enumerate(DEADLINES)
    ]
    times = []
    for _ in range(9):
        started = time.perf_counter()
        verdicts = evaluate_region(kb, log, "harburg", rules, parameter_values(kb, {})).verdicts.frame
        counts = dict(verdicts.filter(outcome=VIOLATED).group_by("rule").len().iter_rows())
        times.append(time.perf_counter() - started)
    return statistics.median(times), [counts.get(number, 0) for number in range(len(rules))]


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        path = Path(folder, "log.csv")
        write_log(path)
        our_seconds, our_counts = our_side(path)
        rival = (sys.argv[1], Path(__file__).with_name("declare_rival.py"), path, json.dumps(DEADLINES))
        their_seconds, their_counts = json.loads(subprocess.check_output(rival, text=True).splitlines()[-1])
    print(f"{len(DEADLINES)} deadline rules on {RUNS * len(STEPS):,} events")
    print(f"funkaudit  {our_seconds:7.3f} s, {sum(our_counts):,} violations")
    print(f"Declare4Py {their_seconds:7.3f} s, {sum(their_counts):,} violations")
    equal = our_counts == their_counts
    print(f"{their_seconds / our_seconds:.0f} times faster; equal counts for every rule: {equal}")
