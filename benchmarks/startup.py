"""The first run, a later small check, and what scripts/run adds to it."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from .measure import FUNKAUDIT, cost

ROOT = Path(__file__).parent.parent
CHECK = ["check", str(ROOT / "examples/harburg-export.csv"), "--region", "harburg"]

if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        caches = [{"FUNKAUDIT_CACHE": f"{folder}/{number}"} for number in range(3)]
        first = sorted((cost([*FUNKAUDIT, *CHECK], 1, cache) for cache in caches), key=lambda c: c.seconds)
        print("first run, empty cache ", first[1])
        print("later check            ", cost([*FUNKAUDIT, *CHECK], 11, caches[0]))
    direct, wrapped = (
        cost([*start, "--help"], 21).seconds for start in (FUNKAUDIT, [str(ROOT / "scripts/run")])
    )
    print(f"scripts/run adds        {(wrapped - direct) * 1000:6.0f} ms (Python {sys.version.split()[0]})")
