"""The reasoner, not a list of types, decides whom a rule binds."""

import pytest

from funkaudit.checker import check, check_events
from funkaudit.checker.rulebook import coverage, explain
from funkaudit.checker.rulebook.example_checks import failures, omissions
from funkaudit.checker.rulebook.example_notation import timeline_events
from funkaudit.kb import load
from support.ontologies import SEESTADT, turtle_file

TAKEOVER = "harburg/takeover-within-60s"
OWN = """
<https://example.org/own> a owl:Ontology ; owl:imports <https://example.invalid/never-fetched> .
own:Ambulance rdfs:subClassOf [ owl:unionOf ( fa:RTW fa:KTW ) ] ; skos:notation "AMB" .
own:Hybrid rdfs:subClassOf [ owl:unionOf ( fa:RTW fa:HLF ) ] ; skos:notation "HYB" .
own:Pumper rdfs:subClassOf [ owl:unionOf ( fa:LF fa:HLF ) ] ; skos:notation "PUMP" .

own:order a fa:Clause ; fa:section "local-1" ; fa:region harburg:region .
own:pumpers-within-5min a fa:ResponseRule ; skos:prefLabel "Pumpers accept within 5 minutes" ;
    fa:clause own:order ; fa:severity fa:Should ; fa:binds fa:Crew ; fa:unitScope own:Pumper ;
    fa:after fa:FirstAlarm ; fa:expect fa:AssignmentAccepted ; fa:withinSeconds 300 .
"""


@pytest.fixture(scope="module")
def kb(tmp_path_factory):
    return load([turtle_file(tmp_path_factory.mktemp("own"), OWN)])


def outcomes(kb, timeline, rule=TAKEOVER):
    events = timeline_events([timeline])
    audit = check_events(events, ontology=kb, region="harburg", records=["alarm", "status"], include_met=True)
    return audit.findings.filter(rule=rule)["outcome"].to_list()


@pytest.mark.parametrize(
    ("unit_type", "expected"), [("AMB", ["violated"]), ("HYB", ["unknown"]), ("PUMP", []), ("-", ["unknown"])]
)
def test_a_new_type_is_bound_as_far_as_its_axioms_entail(kb, unit_type, expected):
    assert outcomes(kb, f"{unit_type} emergency: 0:00 alarm, 1:01 3") == expected


def test_a_prompt_unit_that_may_not_be_bound_is_neither_unknown_nor_counted_as_meeting_the_rule(kb):
    assert outcomes(kb, "HYB emergency: 0:00 alarm, 1:00 3") == []


def test_explain_lists_the_types_as_inferred(kb):
    binding = explain(kb, TAKEOVER).unit_types
    assert ("AMB" in binding.inside, "HYB" in binding.unknown, "PUMP" in binding.outside) == (True,) * 3


def test_a_local_rule_joins_the_region_of_its_clause(kb):
    assert outcomes(kb, "PUMP fire: 0:00 alarm, 5:01 3", "harburg/pumpers-within-5min") == ["violated"]


def test_a_sixth_region_needs_only_turtle():
    kb = load([SEESTADT])
    audit = check(SEESTADT / "log.csv", region="seestadt", ontology=kb)
    assert audit.findings.select("rule", "outcome", "sections", "rows").rows() == [
        ("seestadt/accept-within-90s", "violated", ["2"], [2, 3])
    ]
    rule = kb.rule("seestadt/accept-within-90s")
    assert [*failures(kb, rule), *omissions(rule), *coverage(kb, "seestadt").gaps] == []
