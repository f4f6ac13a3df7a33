"""The first run, a later small check, and what scripts/run adds to it."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from .measure import FUNKAUDIT, cost

ROOT = Path(__file__).parent.parent
CHECK = [*FUNKAUDIT, "check", str(ROOT / "examples/harburg-export.csv"), "--region", "harburg"]

if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        caches = [f"{folder}/{number}" for number in range(3)]
        first = sorted((cost(CHECK, 1, FUNKAUDIT_CACHE=cache) for cache in caches), key=lambda c: c.seconds)
        print("first run, empty cache ", first[1])
        print("later check            ", cost(CHECK, 11, FUNKAUDIT_CACHE=caches[0]))
    direct = cost([*FUNKAUDIT, "--help"], 21).seconds
    wrapped = cost([ROOT / "scripts/run", "--help"], 21).seconds
    print(f"scripts/run adds        {(wrapped - direct) * 1000:6.0f} ms (Python {sys.version.split()[0]})")
