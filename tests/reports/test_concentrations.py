import random
from dataclasses import replace
from datetime import datetime, timedelta
from math import comb

import polars as pl
import pytest

from funkaudit.api.store.upgrades import upgraded
from funkaudit.checker.say.cases import Cases
from funkaudit.checker.say.chance import chance_of_excess, wilson
from funkaudit.checker.say.concentrations import concentrations
from funkaudit.checker.say.spread import spreads
from funkaudit.kb import InputError
from support.audits import TAKEOVER, audit_of, decided, run

STATIONS, RUNS = "ABCD", 240


@pytest.fixture(scope="module")
def clean():
    """Runs that keep every duty. The stations take turns."""
    start = datetime(2025, 4, 1)
    audit = audit_of(
        *(run(f"{start + timedelta(hours=5 * n)}", f"RTW {n % 4}", f"{n}", 30) for n in range(RUNS))
    )
    number = pl.col("incident").cast(pl.Int32)
    station = (number % 4).replace_strict(dict(enumerate(STATIONS)))
    return replace(audit, events=audit.events.with_columns(number=number, station=station))


def spoiled(audit, numbers, **columns):
    """Every verdict of these runs is a breach."""
    bad = audit.events["number"][audit.verdicts["event"]].is_in(list(numbers))
    verdicts = audit.verdicts.with_columns(
        outcome=pl.when(bad).then(pl.lit("violated")).otherwise(pl.lit("met"))
    )
    return replace(audit, verdicts=verdicts, events=audit.events.with_columns(**columns))


def stations(audit):
    return {row.group: row for row in concentrations(Cases(audit), ["station"])}


def marked(audit):
    return [name for name, row in stations(audit).items() if row.stands_out]


def test_a_bad_station_is_marked_and_comes_first(clean):
    audit = spoiled(clean, [*range(2, 100, 4), *range(101, 117)])
    assert marked(audit) == list(stations(audit))[:1] == ["C"]
    own = stations(audit)["C"].after_dismissals
    assert (own.runs, own.breached) == (60, 29)
    assert own.expected < own.low < own.share < own.high


def test_even_slips_seldom_mark_a_station_though_a_run_fails_as_a_whole(clean):
    seeds = (random.Random(seed).sample(range(RUNS), 24) for seed in range(40))
    assert sum(bool(marked(spoiled(clean, numbers))) for numbers in seeds) <= 2


def test_one_of_two_is_not_the_worst(clean):
    small = pl.when(pl.col("number") < 2).then(pl.lit("tiny")).otherwise("station")
    found = stations(spoiled(clean, [0, *range(3, 24, 4), 4, 5], station=small))
    assert (found["tiny"].after_dismissals.share, found["tiny"].stands_out, next(iter(found))) == (
        0.5,
        False,
        "D",
    )


def test_a_station_is_not_marked_for_its_kind_of_mission(clean):
    fires = [n for n in range(RUNS) if n % 4 == 0 or n % 12 == 1]
    mission = pl.when(pl.col("number").is_in(fires)).then(pl.lit("fire")).otherwise(pl.lit("emergency"))
    audit = spoiled(clean, fires[:40], mission=mission)
    assert marked(audit) == []
    assert [row.group for row in concentrations(Cases(audit), ["mission"]) if row.stands_out] == ["fire"]


def test_the_runs_of_one_incident_do_not_count_one_by_one(clean):
    numbers = range(0, 48, 4)
    together = pl.when(pl.col("number").is_in(numbers[2:])).then(0).otherwise("incident_id")
    assert marked(spoiled(clean, numbers)) == ["A"]
    assert marked(spoiled(clean, numbers, incident_id=together)) == []


def test_a_mark_that_dismissals_take_away_still_shows(clean):
    audit = spoiled(clean, range(0, 80, 4))
    findings = audit.verdicts.filter(outcome="violated").with_columns(decision=pl.lit("dismissed"))
    own = stations(replace(audit, findings=findings))["A"]
    assert (own.before_dismissals.breached, own.before_dismissals.stands_out) == (20, True)
    assert (own.after_dismissals.runs, own.after_dismissals.breached, own.stands_out) == (40, 0, False)


def test_units_come_only_on_request_and_a_hint_is_no_duty(clean):
    assert "unit" not in {row.by for row in concentrations(Cases(clean))}
    with pytest.raises(InputError, match="no duty"):
        concentrations(Cases(clean), rule="core/overlapping-runs")


@pytest.mark.parametrize(("runs", "share"), [(10, 0.02), (50, 0.1), (400, 0.01), (30, 0.6)])
def test_the_chance_of_an_excess_is_never_understated(runs, share):
    for count in range(1, runs + 1):
        exact = sum(comb(runs, k) * share**k * (1 - share) ** (runs - k) for k in range(count, runs + 1))
        if 1e-9 < exact < 0.05:
            assert chance_of_excess(count - runs * share, runs * share * (1 - share)) >= 0.9 * exact


def test_wilson_gives_the_known_interval():
    assert wilson(0.5, 2) == pytest.approx((0.0945, 0.9055), abs=1e-4)


def test_the_limit_ends_a_band_and_dismissals_show():
    after = (0, 60, 61, 75, 95, 500)
    audit = audit_of(*(run(f"2025-03-0{n + 1} 08:00", "RTW 1", f"{n}", s) for n, s in enumerate(after)))
    (spread,) = spreads(Cases(decided(audit, "2", "dismissed")), [TAKEOVER])
    bands = {b.up_to_seconds: (b.met, b.violated, b.dismissed) for b in spread.bands if b.met or b.violated}
    assert bands == {
        10: (1, 0, 0),
        60: (1, 0, 0),
        70: (0, 1, 1),
        80: (0, 1, 0),
        100: (0, 1, 0),
        None: (0, 1, 0),
    }
    assert (spread.limit_seconds, spread.late, spread.median_excess_seconds) == (60, 3, 35)
    assert spreads(Cases(replace(audit, verdicts=upgraded("verdicts", audit.verdicts.drop("elapsed"))))) == []
