"""Counts the intervals of San Francisco's Fire Department Calls for Service without funkaudit, and with it.

python -m funkaudit.benchmarks.recount FILE.csv
"""

import csv
import statistics
import sys
from collections import defaultdict
from datetime import datetime
from pathlib import Path

from ..checker import check
from ..checker.say.interval_figures import Times

STEPS = ("Dispatch", "Response", "On Scene", "Transport", "Hospital", "Available")
SPANS = {
    "turnout": ("Dispatch", "Response"),
    "travel": ("Response", "On Scene"),
    "response": ("Dispatch", "On Scene"),
    "on_scene": ("On Scene", "Left"),
    "transport": ("Transport", "Hospital"),
    "handover": ("Hospital", "Available"),
}


def recounted(path: Path) -> dict[str, list[float]]:
    runs, incidents = [], defaultdict[str, dict[str, datetime]](dict)
    with path.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            cells = {step: row[f"{step} DtTm"] for step in STEPS}
            cells["Left"] = cells["Transport"] or cells["Available"]
            run = {
                step: datetime.strptime(cell, "%m/%d/%Y %I:%M:%S %p") for step, cell in cells.items() if cell
            }
            runs.append(run)
            first = incidents[row["Incident Number"]]
            first |= {step: min(time, first.get(step, time)) for step, time in run.items()}
    return {
        name: [
            (case[end] - case[start]).total_seconds()
            for case in (incidents.values() if name == "response" else runs)
            if start in case and end in case and case[start] <= case[end]
        ]
        for name, (start, end) in SPANS.items()
    }


def main() -> None:
    path = Path(sys.argv[1])
    counted = recounted(path)
    print("interval: measured, median, p90 and p95 of funkaudit | of the plain count")
    for row in Times(check(path, region="harburg", unit_type="RTW", mission="emergency")).figures():
        cuts = statistics.quantiles(counted[row.interval], n=20, method="inclusive")
        theirs = (len(counted[row.interval]), *(round(cuts[place], 3) for place in (9, 17, 18)))
        print(
            f"{row.interval}:",
            row.measured,
            row.median_seconds,
            row.p90_seconds,
            row.p95_seconds,
            "|",
            *theirs,
        )


if __name__ == "__main__":
    main()
