"""The same log as JSON Lines and as CSV, with findings to CSV.

usage: python -m funkaudit.benchmarks.json_lines [EVENTS [REPEATS]]     (1M and 5)
"""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl

from ..kb import load
from .measure import FUNKAUDIT, cost

MOST = 2  # times as long as the CSV file


def shapes(log: pl.DataFrame) -> Iterator[tuple[str, pl.DataFrame]]:
    yield "event log", log
    is_alarm = pl.col("event") == "alarm"
    vehicle = pl.struct(id="unit", radioName="unit", unitType="unit_type")
    data = pl.struct(
        status=pl.when(~is_alarm).then("value"),
        radioName=pl.when(~is_alarm).then("unit"),
        externalId=pl.when(is_alarm).then("incident"),
        vehicles=pl.when(is_alarm).then(pl.concat_list(vehicle)),
    )
    keys = log.filter(pl.col("event").is_in(["alarm", "status"]))
    yield "Alamos", keys.select(type=pl.col("event").str.to_uppercase(), timestamp="time", data=data)


def as_table(records: pl.DataFrame) -> pl.DataFrame:
    """A list of objects stays JSON, in its cell."""
    if "data" not in records.columns:
        return records
    vehicles = "[" + pl.col("vehicles").list.first().struct.json_encode() + "]"
    return records.unnest("data").with_columns(vehicles=pl.when(pl.col("type") == "ALARM").then(vehicles))


def compare(folder: str, region: str, shape: str, records: pl.DataFrame, repeats: int) -> float:
    table, lines = Path(folder, "log.csv"), Path(folder, "log.jsonl")
    as_table(records).write_csv(table)
    records.write_ndjson(lines)
    costs, findings = [], []
    for log in (table, lines):
        out = Path(folder, "findings.csv")
        costs.append(
            cost([*FUNKAUDIT, "check", log, "--region", region, "--format", "csv", "-o", out], repeats)
        )
        findings.append(out.read_bytes().count(b"\n") - 1)
    if findings[0] != findings[1]:
        sys.exit(f"{shape}: the two files give {findings} findings")
    csv, jsonl = costs
    ratio = jsonl.seconds / csv.seconds
    cpu = (
        f"CPU {csv.cpu_seconds:.2f} s, {jsonl.cpu_seconds:.2f} s, {jsonl.cpu_seconds / csv.cpu_seconds:.2f} x"
    )
    print(
        f"{shape:10} {records.height:>9,} rows  CSV {csv}  JSON Lines {jsonl}  {ratio:.2f} x  ({cpu})",
        flush=True,
    )
    return ratio


if __name__ == "__main__":
    events = int(sys.argv[1]) if sys.argv[1:] else 1_000_000
    repeats = int(sys.argv[2]) if sys.argv[2:] else 5
    kb = load()
    region = max(kb.regions, key=lambda region: len(kb.regions[region].rules))
    with TemporaryDirectory() as folder:
        simulated = Path(folder, "simulated.csv")
        size = ["--events", str(events), "--units", str(max(events // 3000, 20)), "--slips", "5%"]
        subprocess.run([*FUNKAUDIT, "simulate", "--region", region, *size, "-o", simulated], check=True)
        log = pl.read_csv(simulated, infer_schema=False)
        ratios = [compare(folder, region, shape, records, repeats) for shape, records in shapes(log)]
    sys.exit(max(ratios) > MOST)
