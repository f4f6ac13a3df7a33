"""How often a station is marked: with evenly spread slips, and with one that is planted as bad.

python -m funkaudit.benchmarks.marks [--region R] [--seeds N] [--days N]
"""

import argparse
import io
import random
from collections import Counter
from dataclasses import replace

import polars as pl

from .. import checker, kb
from ..checker.say.cases import Cases
from ..checker.say.concentrations import concentrations
from ..checker.simulation import Request, simulate

STATIONS = ("A", "B", "C", "D", "E")
EVEN, BAD = 0.05, 0.3  # the share of episodes with a slip


def simulated(request: Request, knowledge: kb.KnowledgeBase) -> checker.Audit:
    log = io.BytesIO()
    simulate(request, knowledge, log)
    return checker.check(checker.Upload("log.csv", log.getvalue()), ontology=knowledge, records=["all"])


def dealt(audit: checker.Audit, seed: int) -> dict[str, str]:
    """Each unit's station, by lot: the stations differ in their unit types, as real ones do."""
    units = sorted(audit.events["unit"].unique())
    random.Random(seed).shuffle(units)
    return {unit: STATIONS[place % len(STATIONS)] for place, unit in enumerate(units)}


def placed(audit: checker.Audit, homes: dict[str, str]) -> checker.Audit:
    station = pl.col("unit").cast(pl.String).replace_strict(homes, default=None)
    return replace(audit, events=audit.events.with_columns(station=station))


def planted(even: checker.Audit, bad: checker.Audit, station: str) -> checker.Audit:
    """The station's verdicts are those of the worse days."""
    shift = len(even.events)
    worse = bad.events.with_columns(pl.col("id", "run", "incident_id") + shift)
    events = pl.concat([table.cast({pl.Enum: pl.String}) for table in (even.events, worse)])
    verdicts = pl.concat([even.verdicts, bad.verdicts.with_columns(pl.col("event") + shift)])
    own = events["station"][verdicts["event"]].eq_missing(station)
    return replace(even, events=events, verdicts=verdicts.filter(own == (verdicts["event"] >= shift)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--region", default="harburg")
    parser.add_argument("--seeds", type=int, default=100)
    parser.add_argument("--days", type=int, default=14)
    given = parser.parse_args()
    knowledge, marked = kb.load(), Counter[str]()
    request = Request(region=given.region, days=given.days, units=30, slip_rate=EVEN)
    worse = simulated(replace(request, seed=0, slip_rate=BAD), knowledge)
    for seed in range(1, given.seeds + 1):
        audit = simulated(replace(request, seed=seed), knowledge)
        homes = dealt(audit, seed)
        audit = placed(audit, homes)
        marked.update({f"even slips, {row.by}" for row in concentrations(Cases(audit)) if row.stands_out})
        rows = concentrations(Cases(planted(audit, placed(worse, homes), "A")), ["station"])
        marked.update(
            {f"A is bad, {'A' if row.group == 'A' else 'another'}" for row in rows if row.stands_out}
        )
    print(f"Seeds with a mark, of {given.seeds}:")
    for case, count in sorted(marked.items()):
        print(f"  {case}: {count}")


if __name__ == "__main__":
    main()
