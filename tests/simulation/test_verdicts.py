"""The checker and the simulator were written apart, each from the regulations. They have to agree."""

from datetime import date

import pytest

from funkaudit.checker.simulation.book import read_book
from support.simulation import REGIONS, knowledge, simulated, tally

pytestmark = pytest.mark.parametrize("region", REGIONS)

FEWER = [
    ["alarm", "status"],
    ["alarm", "status", "call_request", "instruction"],
    ["alarm", "status", "voice"],
    ["status", "voice", "talkgroup", "context"],
]


def assert_found_as_planted(simulation):
    findings = simulation.findings("violated")
    assert tally(findings) == tally(simulation.answers)
    sections = {finding["rule"]: finding["sections"] for finding in findings}
    assert [a for a in simulation.answers if a["section"] not in sections[a["rule"]]] == []


def test_compliant_days_give_no_violation_and_no_unknown(region):
    simulation = simulated(region, days=120)
    assert simulation.findings("violated") == []
    assert simulation.findings("unknown") == []


@pytest.mark.parametrize("records", FEWER, ids=",".join)
def test_fewer_channels_give_no_violation(region, records):
    assert simulated(region, days=120, records=records).findings("violated") == []


def test_a_wide_table_gives_no_violation(region):
    assert simulated(region, days=120, layout="wide").findings("violated") == []


@pytest.mark.parametrize("layout", ["events", "wide"])
@pytest.mark.parametrize("start", [date(2025, 3, 29), date(2025, 10, 25)], ids=["spring", "autumn"])
def test_a_clock_change_gives_no_violation(region, start, layout):
    assert simulated(region, start=start, days=2, units=300, layout=layout).findings("violated") == []


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_every_kind_of_slip_is_found_once_under_its_section(region, seed):
    kinds = read_book(region, knowledge()).slips
    simulation = simulated(region, seed=seed, days=10, slips=2 * len(kinds))
    assert {answer["slip"] for answer in simulation.answers} == set(kinds)
    assert_found_as_planted(simulation)


def test_slips_at_a_rate_are_found_in_a_busy_region(region):
    simulation = simulated(region, events=20_000, units=40, slip_rate=0.1)
    assert len(simulation.answers) > 50
    assert_found_as_planted(simulation)


@pytest.mark.parametrize("shown", [{"layout": "wide"}, {"records": FEWER[0]}], ids=["wide", "statuses"])
def test_slips_that_are_planted_in_an_export_show_in_it(region, shown):
    simulation = simulated(region, days=10, slips=20, **shown)
    assert len(simulation.answers) == 20
    assert_found_as_planted(simulation)


def test_there_are_many_kinds_of_slip_and_not_only_the_crews(region):
    slips = read_book(region, knowledge()).slips.values()
    assert len(slips) >= 10
    assert {answer.responsible for slip in slips for answer in slip.source.answers} >= {"crew", "centre"}
