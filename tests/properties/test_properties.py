"""What no change to a log may do to the verdicts of the real rule books."""

from dataclasses import replace
from datetime import timedelta

import pytest

from funkaudit.kb.model import Exclusion
from properties import claims
from support.scenarios import CHANNELS, KB, MONDAY, Scenario, example_stories, seeded, woven

pytestmark = pytest.mark.parametrize("region", KB.regions)
STATUS_ONLY = ("alarm", "status")


def a_day(rng, region, stories=80, **weaving):
    rows = woven(rng, example_stories(rng, KB.rules(region), stories), **weaving)
    flags = {}  # alike on all rows of a unit, so that no row takes a fact away with it
    rows = [row | {"flags": flags.setdefault(row["unit"], row.get("flags", ""))} for row in rows]
    return Scenario(region, rows, until=rows[-1]["time"] + timedelta(days=30))


def fewer_channels(rng):
    return rng.choice((STATUS_ONLY, *(tuple(rng.sample(CHANNELS, count)) for count in (5, 7))))


def assert_none(counter_examples, scenario):
    rules = claims.unfiltered(KB.rules(scenario.region))
    if found := counter_examples(scenario, rules):
        failing = [rule for rule in rules if rule.id == min(key[0] for key in found)]
        small = scenario.smallest(lambda smaller: counter_examples(smaller, failing))
        pytest.fail(f"{counter_examples(small, failing)}\n{small}", pytrace=False)


@seeded(2)
def test_declaring_fewer_channels_creates_no_violation(region, rng):
    records = fewer_channels(rng)
    assert_none(lambda *case: claims.created_by_declaring_less(*case, records), a_day(rng, region))


@seeded(2)
def test_recording_fewer_channels_creates_no_violation(region, rng):
    records = fewer_channels(rng)
    # Without numbers, it is the alarms and statuses that say where a run begins and ends.
    weaving = {} if set(STATUS_ONLY) <= set(records) else {"numbering": ("all",)}
    assert_none(lambda *case: claims.created_by_recording_less(*case, records), a_day(rng, region, **weaving))


@seeded(2)
def test_cutting_the_log_short_creates_no_violation(region, rng):
    day = replace(a_day(rng, region), records=rng.choice((CHANNELS, STATUS_ONLY)))
    end = rng.choice(day.rows[len(day.rows) // 4 :])["time"] + timedelta(seconds=rng.choice((0, 0, 30)))
    assert_none(lambda *case: claims.created_by_cutting(*case, end), day)


@seeded(1)
def test_order_week_and_strangers_change_no_verdict(region, rng):
    day, rules = a_day(rng, region), list(KB.rules(region))
    original = claims.verdicts(day, rules)
    assert "violated" in original.values()

    # Rows with equal times keep their order, in which the file's order is all that there is to go by.
    places = {time: rng.random() for time in sorted({row["time"] for row in day.rows})}
    shuffled = replace(day, rows=sorted(day.rows, key=lambda row: places[row["time"]]))
    assert claims.verdicts(shuffled, rules) == original

    weeks = timedelta(weeks=rng.randint(1, 8))
    later = replace(
        day, rows=[row | {"time": row["time"] + weeks} for row in day.rows], until=day.until + weeks
    )
    undated = {rule.id for rule in rules if not claims.depends_on_the_date(rule)}
    assert _of(claims.verdicts(later, rules, weeks), undated) == _of(original, undated)

    # To a rule that gives a talkgroup to one unit at a time, no unit of the region is a stranger.
    private = {rule.id for rule in rules if not isinstance(rule.pattern, Exclusion)}
    strangers = [
        row | {"unit": f"Stranger {row['unit']}", "incident": row["incident"] and f"other {row['incident']}"}
        for row in a_day(rng, region, stories=10).rows
        if day.rows[0]["time"] <= row["time"] <= day.until
    ]
    joined = claims.verdicts(replace(day, rows=day.rows + strangers), rules)
    own = {key: outcome for key, outcome in joined.items() if not key[1].startswith("Stranger")}
    assert _of(own, private) == _of(original, private)


def _of(verdicts, rule_ids):
    return {key: outcome for key, outcome in verdicts.items() if key[0] in rule_ids}


def test_the_random_days_lie_within_the_regulation_s_validity(region):
    dates = [KB.region(region).valid_from]
    for rule in KB.rules(region):
        dates += [rule.valid_from, *(exception.valid_from for exception in rule.exceptions)]
    assert all(date < MONDAY for date in dates if date)
