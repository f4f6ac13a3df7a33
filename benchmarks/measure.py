"""Times whole processes."""

import os
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import astuple, dataclass
from pathlib import Path

import httpx

FUNKAUDIT = [sys.executable, "-P", "-m", "funkaudit.cli"]


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_gib: float
    cpu_seconds: float  # of all threads; other work on the machine changes it less

    def __str__(self) -> str:
        return f"{self.seconds:6.2f} s {self.peak_gib:5.2f} GiB"


def cost(
    command: Sequence[str | Path],
    repeats: int = 5,
    succeeded: Sequence[int] = (0, 1),  # a check's 1 only says that there are findings
    **environment: str,
) -> Cost:
    costs = []
    for _ in range(repeats):
        started = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, env={**os.environ, **environment})
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in succeeded:
            sys.exit(f"{command} ended with status {process.returncode}")
        peak = usage.ru_maxrss / (2**30 if sys.platform == "darwin" else 2**20)
        costs.append(Cost(seconds, peak, usage.ru_utime + usage.ru_stime))
    return typical(costs)


def typical(costs: Sequence[Cost]) -> Cost:
    """The median times and the highest resident memory."""
    seconds, peaks, cpu_seconds = zip(*map(astuple, costs), strict=True)
    return Cost(statistics.median(seconds), max(peaks), statistics.median(cpu_seconds))


@contextmanager
def serving(data: str | Path, *options: str) -> Iterator[tuple[httpx.Client, int]]:
    """A client of a server that has just started, and its process id."""
    command = [*FUNKAUDIT, "serve", "--port", "0", "--data", str(data), *options]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert process.stderr
            address = re.findall(r"http://\S+", process.stderr.readline())[0]
            with httpx.Client(base_url=address, timeout=1800, trust_env=False) as client:
                yield client, process.pid
        finally:
            process.terminate()


def check_to_csv(log: Path, repeats: int, *options: str) -> tuple[Cost, int]:
    """With the number of findings."""
    findings = log.with_name("findings.csv")
    measured = cost([*FUNKAUDIT, "check", log, *options, "--format", "csv", "-o", findings], repeats)
    with findings.open("rb") as lines:
        return measured, sum(1 for _ in lines) - 1


def simulate(log: Path, region: str, events: int, *options: str) -> None:
    size = ["--events", str(events), "--units", str(max(events // 3000, 20)), "--slips", "5%"]
    subprocess.run([*FUNKAUDIT, "simulate", "--region", region, *size, *options, "-o", log], check=True)
