import pytest

from funkaudit.checker.rulebook.example_checks import failures, omissions
from funkaudit.kb import load

KB = load()


@pytest.mark.parametrize("rule", list(KB.rules()), ids=lambda rule: rule.id)
def test_the_examples_beside_a_rule_are_complete_and_hold(rule):
    assert [failure.problem.en for failure in (*omissions(rule), *failures(KB, rule))] == []
