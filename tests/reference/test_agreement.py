"""The checker and the reference evaluator give the same verdicts."""

from typing import get_args

import pytest

from funkaudit.checker.reconstruct import series
from funkaudit.kb import model
from reference import generated
from reference.evaluator import WEIGHT, evaluate
from reference.truth import NO, PENDING, UNKNOWN, YES
from reference.world import World
from support.scenarios import KB, any_recording, checked, example_stories, seeded, woven


@pytest.fixture(autouse=True)
def _without_stretches(monkeypatch):
    """Outages, another centre's area and unclear keys only put verdicts in doubt, and have their own tests."""
    for doubts in ("_of_blackouts", "near_unclear_keys", "with_another_centre"):
        monkeypatch.setattr(f"funkaudit.checker.judge.doubts.{doubts}", lambda *_: ())


def compare(scenario, rules):
    """Returns what the reference evaluator came across."""
    log = scenario.log()
    world = World(KB, log)
    expected, actual = evaluate(world, rules), checked(log, rules)
    for rule in rules:
        if expected.get(rule.id) != actual.get(rule.id):
            pytest.fail(_smallest_disagreement(scenario, rule, rules), pytrace=False)
    return world.reached


def _smallest_disagreement(scenario, rule, rules):
    rules = rules if rule.yields_to else [rule]

    def both(smaller):
        log = smaller.log()
        return evaluate(World(KB, log), rules).get(rule.id), checked(log, rules).get(rule.id)

    small = scenario.smallest(lambda smaller: (pair := both(smaller))[0] != pair[1])
    return "{}\n{}\nreference: {}\nchecker: {}".format(
        rule.id if rule.examples else rule, small, *both(small)
    )


@pytest.mark.parametrize("short", [series.SHORT, 0], ids=["as short logs", "as long logs"])
def test_generated_rules_agree_and_reach_every_pattern_condition_and_outcome(short, monkeypatch):
    monkeypatch.setattr(series, "SHORT", short)
    monkeypatch.setattr("funkaudit.checker.reconstruct.index.SHORT", short)
    reached = set()

    @seeded(40)
    def agree(rng):
        scenario = any_recording(rng, generated.REGION, woven(rng, generated.stories(rng, 10)))
        reached.update(compare(scenario, generated.RuleMaker(rng).rules(30)))

    agree()
    patterns = {(kind.__name__, outcome) for kind in get_args(model.Pattern) for outcome in WEIGHT}
    conditions = {
        (kind.__name__, truth) for kind in get_args(model.Condition) for truth in (YES, NO, UNKNOWN)
    }
    wanted = patterns | conditions | {("Occurs", PENDING)}
    assert wanted - reached <= {("RadioIs", UNKNOWN)}  # the radio is always known


@pytest.mark.parametrize("region", KB.regions)
def test_the_rule_books_agree(region):
    rules, reached = list(KB.rules(region)), set()

    @seeded(4)
    def agree(rng):
        reached.update(
            compare(any_recording(rng, region, woven(rng, example_stories(rng, rules, 40))), rules)
        )

    agree()
    assert {"met", "violated", "unknown"} <= {outcome for _, outcome in reached}
