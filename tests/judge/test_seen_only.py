"""`fa:seenOnly` on a mission or flag: what the log does not name is false, not unknown."""

import pytest

from funkaudit.checker import check_events
from funkaudit.checker.rulebook.example_notation import timeline_events
from funkaudit.kb import load
from support.ontologies import turtle_file

CONDITIONS = {
    "mission": "fa:missionIs fa:Exercise",
    "named-mission": "fa:missionIs fa:Exercise ; fa:seenOnly true",
    "flag": "fa:flagged fa:hazard",
    "named-flag": "fa:flagged fa:hazard ; fa:seenOnly true",
}
RULE = """
own:{} a fa:ProhibitionRule ; skos:prefLabel "No arrival"@en ; fa:clause own:s1 ;
    fa:severity fa:Must ; fa:binds fa:Crew ; fa:on fa:OnScene ; fa:when [ {} ] .
"""
CLAUSE = 'own:s1 a fa:Clause ; fa:section "own" ; fa:region harburg:region .'


@pytest.fixture(scope="module")
def kb(tmp_path_factory):
    rules = "".join(RULE.format(*item) for item in CONDITIONS.items())
    return load([turtle_file(tmp_path_factory.mktemp("rules"), CLAUSE + rules)])


@pytest.mark.parametrize(
    ("head", "expected"),
    [
        ("LF -", {"mission": "unknown", "flag": "unknown"}),
        ("LF exercise flags=hazard", dict.fromkeys(CONDITIONS, "violated")),
    ],
)
def test_only_what_is_named_counts(kb, head, expected):
    events = timeline_events([f"{head}: 0:00 alarm, 1:00 3, 8:00 4"])
    audit = check_events(events, ontology=kb, region="harburg", records=["alarm", "status"])
    found = {rule.split("/")[1]: outcome for rule, outcome in audit.findings.select("rule", "outcome").rows()}
    assert {name: found[name] for name in CONDITIONS if name in found} == expected
