"""The same log gives the same bytes, whatever the hash seed and the number of threads."""

import csv
import os
import random
import subprocess
import sys

from support.scenarios import COLUMNS, KB, example_stories, woven

WRITE_REPORTS = """
import sys
from funkaudit.checker import check
from funkaudit.checker.reports import write_report

audit = check(sys.argv[1], records=["alarm", "status", "call_request", "voice"], include_met=True)
for report_format in ("json", "csv", "text"):
    write_report(audit, report_format, sys.stdout.buffer)
"""


def test_reports_are_byte_stable_across_processes(tmp_path):
    rng, log = random.Random(1), tmp_path / "log.csv"
    with log.open("w", newline="", encoding="utf-8") as file:
        table = csv.DictWriter(file, (*COLUMNS, "region"), extrasaction="ignore")
        table.writeheader()
        for region in KB.regions:
            table.writerows(
                row | {"region": region} for row in woven(rng, example_stories(rng, KB.rules(region), 40))
            )

    def reports(seed, threads):
        environment = os.environ | {"PYTHONHASHSEED": seed, "POLARS_MAX_THREADS": threads}
        command = [sys.executable, "-P", "-c", WRITE_REPORTS, str(log)]
        return subprocess.run(command, env=environment, capture_output=True, check=True).stdout

    first = reports("1", "1")
    assert b'"violated"' in first and b'"unknown"' in first
    assert reports("2", "4") == first
