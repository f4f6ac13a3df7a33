"""The same log as JSON Lines and as CSV, with findings to CSV.

usage: python -m funkaudit.benchmarks.json_lines [EVENTS [REPEATS]]     (1M and 5)
"""

import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl

from ..kb import load
from .measure import check_to_csv, simulate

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
    csv, in_table = check_to_csv(table, repeats, "--region", region)
    jsonl, in_lines = check_to_csv(lines, repeats, "--region", region)
    if in_table != in_lines:
        sys.exit(f"{shape}: the two files give {in_table} and {in_lines} findings")
    ratio, cpu_ratio = jsonl.seconds / csv.seconds, jsonl.cpu_seconds / csv.cpu_seconds
    cpu = f"CPU {csv.cpu_seconds:.2f} s, {jsonl.cpu_seconds:.2f} s, {cpu_ratio:.2f} x"
    figures = f"CSV {csv}  JSON Lines {jsonl}  {ratio:.2f} x  ({cpu})"
    print(f"{shape:10} {records.height:>9,} rows  {figures}", flush=True)
    return ratio


if __name__ == "__main__":
    events = int(sys.argv[1]) if sys.argv[1:] else 1_000_000
    repeats = int(sys.argv[2]) if sys.argv[2:] else 5
    kb = load()
    region = max(kb.regions, key=lambda region: len(kb.regions[region].rules))
    with TemporaryDirectory() as folder:
        simulated = Path(folder, "simulated.csv")
        simulate(simulated, region, events)
        log = pl.read_csv(simulated, infer_schema=False)
        ratios = [compare(folder, region, shape, records, repeats) for shape, records in shapes(log)]
    sys.exit(max(ratios) > MOST)
