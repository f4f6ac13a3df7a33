"""An example that fails tells its author why."""

from datetime import datetime

import pytest
from msgspec.structs import replace

from funkaudit.checker.rulebook.example_checks import failures
from funkaudit.kb import load
from funkaudit.kb.model import Example, Exemption, Flagged, Text
from support.audits import TAKEOVER

KB = load()
LATE = "RTW emergency: 0:00 alarm, 1:30 3"
HAZARD = Flagged("hazard")
EXCUSE = Exemption("urn:x", Text("Danger first", "Gefahr zuerst"), (), HAZARD)


@pytest.mark.parametrize(
    ("timeline", "example", "rule", "cause"),
    [
        ("RTW emergency: 0:00 alarm, 0:30 3", {}, {}, "it took 30 s"),
        (LATE, {"records": "alarm"}, {}, "does not record status"),
        (LATE, {"start": datetime(2005, 3, 4)}, {}, "applies only from 2020"),
        (LATE.replace("RTW", "HLF"), {}, {}, "type is outside"),
        (LATE.replace("emergency", "emergency flags=foreign"), {}, {}, "addressed to other units"),
        (LATE.replace("emergency", "emergency flags=hazard"), {}, {"exceptions": (EXCUSE,)}, "Danger first"),
        (LATE, {}, {"when": HAZARD}, "fa:when"),
        ("RTW emergency: 0:00 3", {}, {}, "No event"),
        ("RTW emergency: 0:00 alarm, 0:20 call=abort", {}, {}, "the duty is released"),
    ],
)
def test_it_names_the_cause(timeline, example, rule, cause):
    examples = (Example(Text("Mine", "Meins"), (timeline,), "violated", **example),)
    (failure,) = failures(KB, replace(KB.rule(TAKEOVER), examples=examples, **rule))
    assert failure.problem.en.startswith("Mine: expected violated")
    assert cause in failure.problem.en
