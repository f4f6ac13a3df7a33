"""The examples beside the rules catch nearly all of their mutants."""

import random
from collections import Counter

from msgspec.structs import replace

from mutation.trial import REQUIRED_SHARE, trial
from support.scenarios import DEPTH, KB


def test_the_examples_catch_the_mutants():
    """A seeded sample of the rules or, in a deep run, all of them."""
    rules = list(KB.rules())
    tried = [
        result
        for rule in (rules if DEPTH > 1 else random.Random(1).sample(rules, 25))
        for result in trial(KB, rule)
    ]
    survivors = [str(mutant) for mutant, caught in tried if not caught]
    print(f"{len(tried) - len(survivors)} of {len(tried)} caught", *survivors, sep="\n")
    print(dict(Counter(mutant.kind for mutant, _ in tried)))
    assert len(survivors) <= (1 - REQUIRED_SHARE) * len(tried)


def test_a_rule_with_careless_examples_leaves_survivors():
    rule = KB.rule("harburg/takeover-within-60s")
    only_met = replace(rule, examples=tuple(example for example in rule.examples if example.outcome == "met"))
    caught = {mutant.change: caught for mutant, caught in trial(KB, only_met)}
    assert caught["a second less"] and not caught["a second more"]
