"""How many of a full log's breaches are found by answering only the prompts of its stripped export."""

import argparse
import statistics
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from support.listening import trial  # type: ignore[import-not-found]
from support.simulation import REGIONS  # type: ignore[import-not-found]

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("regions", nargs="*", default=REGIONS)
parser.add_argument("--days", type=int, default=14)
parser.add_argument("--slips", type=int, default=60)
parser.add_argument("--seed", type=int, default=1)
parser.add_argument("--untidy", action="store_true")
parser.add_argument("--clean", type=int, help="how many incidents without a breach to try; default: all")
options = parser.parse_args()

print(
    "| region | incidents | breaches | from the export | found | invented | prompts, most | facts, median |"
)
print("|---" * 8 + "|")
remarks: list[str] = []
for region in options.regions:
    simulation = {name: getattr(options, name) for name in ("days", "slips", "seed", "untidy")}
    result = trial(region, options.clean, **simulation)
    breaches = result.breaches.total()
    found = f"{result.found} ({result.found * 100 // max(breaches, 1)} %)"
    counts = (len(result.prompts), breaches, result.from_log.total(), found, result.invented.total())
    effort = (max(result.prompts), f"{statistics.median(result.facts):g}")
    print("|", " | ".join(map(str, (region, *counts, *effort))), "|", flush=True)
    for word, own in (("missed", result.missed), ("invented", result.invented)):
        remarks += (f"{word}: {rule}, {unit}, {time}" for rule, unit, time in own)
print("", *remarks, sep="\n")
