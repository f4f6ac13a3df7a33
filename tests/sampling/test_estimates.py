import random
from collections import Counter

import polars as pl
import pytest
from msgspec.structs import replace

from funkaudit.checker.sampling.draw import draw
from funkaudit.checker.sampling.estimates import estimates, interval
from funkaudit.checker.sampling.results import OUTSIDE, CaseFinding
from funkaudit.kb import InputError
from support.audits import audit_of, run


@pytest.fixture(scope="module")
def audit():
    return audit_of(*(run(f"2025-03-{day:02}T08:00:07", "RTW 1", str(day), 30) for day in range(1, 11)))


def drawn(events, size, seed, **within):
    cases = draw(events, size, seed, within.get("mission"), within.get("station")).cases
    return [case.incident for case in cases]


def test_a_seed_always_draws_the_same_and_a_larger_size_goes_on_from_there(audit):
    assert drawn(audit.events, 3, 7) == drawn(audit.events, 5, 7)[:3] != drawn(audit.events, 3, 8)
    assert sorted(map(int, drawn(audit.events, 99, 7))) == list(range(1, 11))


def test_every_incident_is_as_likely(audit):
    counts = Counter(number for seed in range(100) for number in drawn(audit.events, 5, seed))
    assert len(counts) == 10 and all(35 <= count <= 65 for count in counts.values())


def test_a_sample_within_a_station_or_a_mission(audit):
    events = audit.events.with_columns(station=pl.when(pl.col("incident") < "3").then(pl.lit("Nord")))
    assert sorted(drawn(events, 9, 1, station="Nord", mission="emergency")) == ["1", "10", "2"]
    with pytest.raises(InputError, match="Use one of: emergency"):
        drawn(events, 9, 1, mission="fire")


def test_one_verdict_in_each_incident_gives_wilsons_interval():
    assert interval(8, [1] * 10) == pytest.approx((0.490, 0.943), abs=0.001)


def test_the_interval_holds_its_level_when_an_incidents_verdicts_agree():
    chance, held = random.Random(1), 0
    for _ in range(1000):
        sizes = [chance.randint(1, 6) for _ in range(20)]
        low, high = interval(sum(size for size in sizes if chance.random() < 0.7), sizes)
        held += low <= 0.7 <= high
    assert held >= 935


def test_a_duty_that_could_only_be_met_does_not_flatter_the_share(audit):
    met = CaseFinding(**dict.fromkeys(CaseFinding.__struct_fields__) | {"rule": "r", "missing": []})
    met = replace(met, outcome="met", checkable=True)
    [plain] = estimates(audit.overview, [[met]] * 5)
    [unheard] = estimates(audit.overview, [[met]] * 5 + [[replace(met, checkable=False)]] * 5)
    [outside] = estimates(
        audit.overview, [[met]] * 5 + [[replace(met, outcome="unknown", missing=[OUTSIDE])]] * 5
    )
    assert (unheard.met, unheard.judged, unheard.unknown, unheard.low) == (5, 5, 5, plain.low)
    assert outside.low < 0.25 < plain.low
