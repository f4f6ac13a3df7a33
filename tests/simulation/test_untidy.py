"""Untidiness adds no breach, and loses none that it does not put in doubt."""

import io
from collections import Counter

import pytest

from funkaudit.checker import Upload, check
from funkaudit.checker.logs.settings.spellings import loose_key
from funkaudit.checker.simulation import Request, simulate
from funkaudit.checker.simulation.untidy import KINDS
from support.simulation import REGIONS, binding, knowledge, simulated

SHOWN = {"events": {}, "statuses": {"records": ["alarm", "status"]}, "wide": {"layout": "wide"}}


def tally(rows):
    return Counter((loose_key(row["unit"]), row["rule"]) for row in rows)


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.parametrize("shown", SHOWN)
@pytest.mark.parametrize("region", REGIONS)
def test_untidy_days_give_the_planted_breaches_and_no_others(region, shown, seed):
    options = {"seed": seed, "days": 30, "slips": 30, **SHOWN[shown]}
    planted, untidy = tally(simulated(region, **options).answers), simulated(region, untidy=True, **options)
    found = tally(untidy.findings("violated"))
    in_doubt = tally(f for f in untidy.findings("unknown") if {"unclear_key", "outage"} & {*f["missing"]})
    assert not found - planted
    assert not tally(untidy.answers) - found - in_doubt
    assert found.total() >= 0.75 * planted.total()


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_changes_some_region_s_log(kind):
    assert any(
        simulated(region, days=40, untidy=[kind]).log != simulated(region, days=40).log for region in REGIONS
    )


def test_the_notes_tell_what_was_untidy():
    audit = check(Upload("log.csv", simulated("harburg", days=60, untidy=True).log), records=["all"])
    assert {note.code for note in audit.overview.input.notes} >= {
        *("keys_withdrawn", "unit_spellings", "left_out_test_alarm"),
        *("outage", "booked_ahead", "booked_at_arrival"),
    }


@pytest.mark.parametrize("region", REGIONS)
def test_alarms_on_another_clock_accuse_nobody_until_their_zone_is_given(region):
    log, alarms = io.BytesIO(), io.BytesIO()
    options = {"days": 10, "slips": 10, "records": ["alarm", "status"]}
    simulate(Request(region=region, **options), knowledge(), log, alarms=alarms)
    files = [Upload("log.csv", log.getvalue()), Upload("alarms.csv", alarms.getvalue())]
    assert binding(check(files, ontology=knowledge()), "violated") == []
    zoned = check(files, ontology=knowledge(), file_timezones={"alarms.csv": "UTC"})
    assert tally(binding(zoned, "violated")) == tally(simulated(region, **options).answers)
