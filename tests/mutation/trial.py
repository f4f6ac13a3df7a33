"""Tries the rules' examples on their mutants."""

from functools import cache

from funkaudit.checker.judge.outcomes import OUTCOMES, VIOLATED
from funkaudit.checker.rulebook.example_checks import example_log, example_outcomes
from mutation.mutants import mutants

REQUIRED_SHARE = 0.95


def trial(kb, rule):
    """Each mutant of the rule, and whether an example catches it."""
    log = cache(lambda example: example_log(kb, rule, example))

    @cache
    def holds(example):
        return not fails(rule, example)

    def fails(changed, example):
        outcomes = example_outcomes(kb, changed, log(example))
        heaviest = OUTCOMES[max(outcomes)] if outcomes else "inapplicable"
        return heaviest != example.outcome or outcomes.count(VIOLATED) > 1

    return [(m, any(fails(m.rule, e) and holds(e) for e in rule.examples)) for m in mutants(kb, rule)]
