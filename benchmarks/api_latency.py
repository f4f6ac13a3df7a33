"""Measures a real server over loopback: one incident, alone and beside a large upload, and a large audit.

Usage: python -m funkaudit.benchmarks.api_latency [--requests N] [--findings N]
All logs are invented.
"""

import argparse
import csv
import io
import statistics
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta
from tempfile import TemporaryDirectory

import httpx

from .measure import serving

START = datetime(2025, 1, 6, 8)
MILLISECOND = timedelta(milliseconds=1)
# Seconds after the alarm. The acceptance is late in every region.
STEPS = ((0, ""), (400, "3"), (700, "4"), (1500, "7"), (2200, "8"), (2700, "1"), (3300, "2"))


def run(start: datetime, unit: str, incident: int) -> list[dict[str, str]]:
    return [
        {
            "time": (start + timedelta(seconds=after)).isoformat(),
            "unit": unit,
            "event": "status" if key else "alarm",
            "value": key,
            "incident": str(incident),
            "unit_type": unit.split()[0],
            "mission": "emergency",
        }
        for after, key in STEPS
    ]


def large_log(runs: int) -> bytes:
    out = io.StringIO()
    writer = csv.DictWriter(out, list(run(START, "RTW 1", 0)[0]))
    writer.writeheader()
    for number in range(runs):
        rows = run(START + timedelta(minutes=5 * number), f"RTW {number % 40}", number)
        writer.writerows(row | {"time": row["time"] + "Z"} for row in rows)
    return out.getvalue().encode()


def milliseconds(request: Callable[[], httpx.Response]) -> float:
    started = time.perf_counter()
    request().raise_for_status()
    return (time.perf_counter() - started) * 1000


def show(name: str, times: list[float]) -> None:
    p95 = sorted(times)[round(0.95 * (len(times) - 1))]
    print(f"{name:<52}{len(times):>6}{statistics.median(times):>12.1f}{p95:>12.1f}", flush=True)


def measure(name: str, request: Callable[[], httpx.Response], count: int) -> None:
    request()  # warms up
    show(name, [milliseconds(request) for _ in range(count)])


def one_incident(client: httpx.Client, region: str, records: str) -> Callable[[], httpx.Response]:
    events = [event for unit in ("RTW 1", "RTW 2", "NEF 1") for event in run(START, unit, 1)]
    return lambda: client.post("/v1/check", json={"region": region, "records": records, "events": events})


def large_audit(client: httpx.Client, runs: int, requests: int) -> None:
    log, small = large_log(runs), one_incident(client, "harburg", "alarm,status")
    with ThreadPoolExecutor() as pool:
        saving = pool.submit(client.post, "/v1/audits", files={"file": log}, data={"region": "harburg"})
        beside = [milliseconds(small)]
        while not saving.done():
            beside.append(milliseconds(small))
    saved = saving.result().raise_for_status()
    audit, findings = saved.headers["location"], saved.json()["review"]["undecided"]
    show(f"one incident, beside an upload of {len(log) >> 20} MiB", beside)
    show(f"that upload: {runs * len(STEPS)} events, {findings} findings", [saved.elapsed / MILLISECOND])
    last_page = f"{audit}/findings?offset={max(findings - 100, 0)}"
    measure("last page of findings", lambda: client.get(last_page), requests)
    searched = f"{audit}/findings?month=2025-01&text=rtw"
    measure("findings by month and text", lambda: client.get(searched), requests)
    finding = client.get(last_page).json()["findings"][0]["id"]
    measure("a finding with its incident", lambda: client.get(f"{audit}/findings/{finding}"), requests)
    measure("statistics", lambda: client.get(f"{audit}/statistics"), 5)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--requests", type=int, default=200, help="for each measurement")
    parser.add_argument(
        "--findings", type=int, default=100_000, help="of the large audit, at least; 0 skips it"
    )
    chosen = parser.parse_args()
    print(f"{'':<52}{'n':>6}{'median ms':>12}{'p95 ms':>12}")
    with TemporaryDirectory() as data, serving(data) as (client, _):
        for region in (entry["id"] for entry in client.get("/v1/regions").json()):
            for records in ("alarm,status", "all"):
                name = f"one incident, {region}, records {records}"
                measure(name, one_incident(client, region, records), chosen.requests)
        if chosen.findings:
            large_audit(client, chosen.findings, chosen.requests)


if __name__ == "__main__":
    main()
