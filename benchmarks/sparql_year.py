"""SPARQL on one centre's simulated year: indexing, each named query, a restart, a decision and deletions.

Usage: python -m funkaudit.benchmarks.sparql_year [--events N] [--slips SHARE]
"""

import argparse
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx
import psutil

from ..kb.sparql import named_queries
from .measure import serving, simulate

QUERIES = named_queries()
ON_AUDITS, ON_THE_ONTOLOGY = "slowest-turnouts", "deadlines"


class Server:
    def __init__(self, client: httpx.Client, pid: int) -> None:
        self.client, self._process = client, psutil.Process(pid)

    def ask(self, name: str) -> str:
        answer = self.client.post("/sparql", data={"query": QUERIES[name].query}).raise_for_status()
        return f"{name}, {len(answer.json()['results']['bindings']):,} rows"

    def save(self, log: Path) -> str:
        files = {"file": log.read_bytes()}
        return self.client.post("/v1/audits", files=files).raise_for_status().headers["location"]

    def await_index(self) -> None:
        while (state := self.client.get("/healthz").json()["index"]["state"]) != "ready":
            assert state == "indexing"
            time.sleep(0.5)

    def show(self, name: str, work: Callable[[], object]) -> None:
        """Other work on the machine changes the CPU time less."""
        started, cpu = time.perf_counter(), self._cpu_seconds()
        result = work()
        label = name.format(result)
        print(f"{label:<76}{time.perf_counter() - started:8.2f}{self._cpu_seconds() - cpu:8.2f}", flush=True)

    def _cpu_seconds(self) -> float:
        while True:
            try:
                return sum(sum(p.cpu_times()[:4]) for p in (self._process, *self._process.children()))
            except psutil.NoSuchProcess:  # it now counts among the server's ended children
                continue


@contextmanager
def running(data: Path) -> Iterator[Server]:
    with serving(data, "--query-seconds", "120") as (client, pid):
        yield Server(client, pid)


def show_size(name: str, data: Path) -> None:
    files = {path.stat().st_ino: path.stat().st_size for path in data.rglob("*") if path.is_file()}
    print(f"{name}: {sum(files.values()) / 2**20:,.1f} MiB on disk", flush=True)


def measure(year: Path, day: Path, data: Path) -> None:
    with running(data) as server:
        audit = server.save(year)
        saved = server.client.get(audit).json()
        counts = (saved["input"]["events"], saved["input"]["runs"], saved["review"]["undecided"])
        print(f"{'{:,} events, {:,} runs, {:,} findings'.format(*counts):<76}{'s':>8}{'CPU s':>8}")
        server.show("after the save: {}", partial(server.ask, ON_THE_ONTOLOGY))
        server.show("the rest of the indexing", server.await_index)
        show_size("store and index", data)
    with running(data) as server:
        client, on_audits = server.client, partial(server.ask, ON_AUDITS)
        server.show("first after a restart: {}", on_audits)
        finding = client.get(f"{audit}/findings").json()["findings"][0]["id"]
        decision = {"decision": "dismissed", "name": "QM", "reason": "No coverage"}
        client.post(f"{audit}/findings/{finding}/decisions", json=decision).raise_for_status()
        server.show("after a decision: {}", partial(server.ask, "review-decisions"))
        for name in QUERIES:
            server.show("{}", partial(server.ask, name))
        small = server.save(day)
        server.show("after saving a small audit: {}", on_audits)
        server.show("deleting that", lambda: client.delete(small).raise_for_status())
        server.show("after that: {}", on_audits)
        show_size("store and index", data)
        small = server.save(day)
        server.show("deleting the year", lambda: client.delete(audit).raise_for_status())
        server.show("after that: {}", partial(server.ask, ON_THE_ONTOLOGY))
        client.delete(small).raise_for_status()
        show_size("without audits", data)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--events", type=int, default=600_000)
    parser.add_argument("--slips", default="20%", help="as for `funkaudit simulate`")
    chosen = parser.parse_args()
    with TemporaryDirectory() as folder:
        year, day = Path(folder, "year.csv"), Path(folder, "day.csv")
        for log, events in ((year, chosen.events), (day, 1600)):
            simulate(log, "harburg", events, "--records", "alarm,status", "--slips", chosen.slips)
        measure(year, day, Path(folder, "data"))


if __name__ == "__main__":
    main()
