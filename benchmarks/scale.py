"""A region's whole rule book on simulated logs, with findings to CSV, against the floor.

usage: python -m funkaudit.benchmarks.scale [REGION...]     (each at 1M events, the first also at 10M)
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from ..kb import load
from .measure import check_to_csv, cost, simulate, typical

# The least that any checker has to do: start Polars, read the file, parse its times and sort it.
# It skips the offsets, which Polars parses slowly; they would flatter the ratio.
FLOOR = """
import sys, polars as pl
log = pl.read_csv(sys.argv[1], infer_schema=False)
log.with_columns(pl.col("time").str.slice(0, 19).str.to_datetime("%Y-%m-%dT%H:%M:%S")).sort("unit", "time")
"""


def measure(folder: str, region: str, events: int, records: str = "all") -> float:
    log = Path(folder, "log.csv")
    simulate(log, region, events, "--records", records)
    floors, checks = [], []
    for _ in range(9 if events <= 1_000_000 else 1):  # in turn, since a shared machine changes its pace
        floors.append(cost([sys.executable, "-c", FLOOR, log], 1, succeeded=(0,)))
        check, count = check_to_csv(log, 1, "--records", records)
        checks.append(check)
    floor, check = typical(floors), typical(checks)
    figures = f"floor {floor}  check {check}  {check.seconds / floor.seconds:.1f} x  {count:,} findings"
    print(f"{region:14} {records:13} {events:>10,} events  {figures}", flush=True)
    return check.seconds


if __name__ == "__main__":
    kb = load()
    regions = sys.argv[1:] or sorted(kb.regions, key=lambda region: -len(kb.regions[region].rules))
    with TemporaryDirectory() as folder:
        million = [measure(folder, region, 1_000_000) for region in regions]
        measure(folder, regions[0], 1_000_000, "alarm,status")
        ten_million = measure(folder, regions[0], 10_000_000)
        print(f"10M events take {ten_million / million[0]:.1f} times as long as 1M")
