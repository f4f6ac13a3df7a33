"""What a duty takes from its rules, and what becomes of a rule or regulation that ends."""

from datetime import datetime

import pytest

from funkaudit.checker import check_events
from funkaudit.checker.rulebook import coverage, explain, sequences
from funkaudit.checker.rulebook.example_checks import failures
from funkaudit.checker.rulebook.example_notation import timeline_events
from funkaudit.kb import load, sources
from support.ontologies import turtle_file

OWN = """
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
own:region a fa:Region ; skos:notation "own" ; skos:prefLabel "Own" ; fa:timezone "Europe/Berlin" ;
    <http://purl.org/dc/terms/title> "Own" ; fa:validUntil "2025-12-31"^^xsd:date ; fa:succeededBy <urn:new#region> .
<urn:new#region> a fa:Region ; skos:notation "new" ; skos:prefLabel "New" ; fa:timezone "Europe/Berlin" ;
    <http://purl.org/dc/terms/title> "New" ; fa:validUntil "9999-12-31"^^xsd:date .
own:Key3 rdfs:subClassOf fa:AssignmentAccepted ; fa:event "status" ; skos:notation "3" .
own:L rdfs:subClassOf fa:GiveSituationReport ; fa:event "instruction" ; skos:notation "L" .
own:slack a fa:Parameter ; fa:seconds 30 ; skos:prefLabel "slack" .
own:chief a fa:Role ; fa:actsAs fa:Commander ; fa:hasPower fa:ApproveRepeater .
own:group a fa:DmoGroup ; fa:assignedBy own:chief .

own:accept a fa:ResponseRule ; skos:prefLabel "Accept" ; fa:clause own:c ; fa:severity fa:Must ; fa:binds fa:Crew ;
    fa:unitScope fa:EmsUnit ; fa:after fa:FirstAlarm ; fa:expect fa:AssignmentAccepted ; fa:withinSeconds 60 ;
    fa:validUntil "2025-06-01T00:00:00"^^xsd:dateTime ; fa:succeededBy own:accept-later .
own:old a fa:ProhibitionRule ; skos:prefLabel "Old" ; fa:clause own:c ; fa:severity fa:Must ; fa:binds fa:Crew ;
    fa:on fa:GatewayOff ; fa:validUntil "2010-12-31"^^xsd:date ;
    fa:example [ fa:outcome fa:Violated ; fa:timeline "RTW emergency: 0:00 gateway_off=A" ] .
own:accept-later a fa:ResponseRule ; skos:prefLabel "Accept" ; fa:clause own:c ; fa:severity fa:Must ;
    fa:binds fa:Crew ; fa:after fa:FirstAlarm ; fa:expect fa:AssignmentAccepted ; fa:withinSeconds 90 ;
    fa:validFrom "2025-06-01"^^xsd:date .
own:report a fa:ResponseRule ; skos:prefLabel "Report" ; fa:clause own:c ; fa:severity fa:Must ; fa:binds own:chief ;
    fa:after [ fa:signal fa:GiveSituationReport ; fa:when [ fa:radioIs "digital" ] ] ;
    fa:when [ fa:flagged fa:hazard ] ;
    fa:expect fa:SituationReport ; fa:alsoAccepts fa:OtherReport ; fa:withinSeconds own:slack .
own:ask a fa:PrecedenceRule ; skos:prefLabel "Ask" ; fa:clause own:c ; fa:severity fa:Must ; fa:binds fa:Crew ;
    fa:on fa:GatewayOn ; fa:requires fa:GatewayApproved ; fa:withinSeconds 600 .
own:answer a fa:ResponseRule ; skos:prefLabel "Answer" ; fa:clause own:c ; fa:severity fa:Must ; fa:binds fa:Centre ;
    fa:after fa:CallRequest ; fa:expect fa:SpeakNow ; fa:withinSeconds 20 .
own:hurry a fa:ResponseRule ; skos:prefLabel "Hurry" ; fa:clause own:c ; fa:severity fa:Hint ; fa:binds fa:Crew ;
    fa:after fa:Alarm ; fa:expect fa:OnScene ; fa:withinSeconds own:slack .

own:c a fa:Clause ; fa:section "1" ; fa:states own:duty ,
    [ a fa:Obligation ; skos:definition "lenient" ; fa:checkedBy own:report ] ,
    [ a fa:Obligation ; skos:definition "approval" ; fa:checkedBy own:ask ] ,
    [ a fa:Prohibition ; skos:definition "ban" ; fa:checkedBy own:ask ] ,
    [ a fa:Obligation ; skos:definition "two rules" ; fa:checkedBy own:accept , own:accept-later ] ,
    [ a fa:Obligation ; skos:definition "one side" ; fa:bearer fa:Centre ; fa:checkedBy own:accept , own:answer ] ,
    [ a fa:Obligation ; skos:definition "own action" ; fa:action fa:TurnOut ; fa:checkedBy own:accept ] ,
    [ a fa:Obligation ; skos:definition "own content" ; fa:content fa:DelayReport ; fa:checkedBy own:accept ] ,
    [ a fa:Permission ; skos:definition "permission" ; fa:checkedBy own:accept ] ,
    [ a fa:Obligation ; skos:definition "prose" ; fa:unobservableBecause "It is prose." ] .
own:duty a fa:Obligation ; skos:definition "plain" ; fa:checkedBy own:accept , own:hurry .
"""


@pytest.fixture(scope="module")
def kb(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:  # the regions would only make it slower
        patch.setattr(sources, "ONTOLOGY", sources.ONTOLOGY / "core")
        return load([turtle_file(tmp_path_factory.mktemp("own"), OWN)])


def names(terms):
    return " ".join(term.iri.rpartition("#")[2] for term in terms)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("plain", ("Crew", "SendStatus", "AssignmentAccepted", "FirstAlarm", "EmsUnit", 60)),
        ("lenient", ("chief", "GiveReport", "SituationReport", "GiveSituationReport hazard", "", None)),
        ("approval", ("Crew", "ObtainApproval", "GatewayApproved", "", "", None)),
        ("ban", ("Crew", "OperateGateway", "GatewayOn", "", "", None)),
        ("two rules", ("Crew", "SendStatus", "AssignmentAccepted", "FirstAlarm", "", None)),
        ("one side", ("Centre", "AnswerCall", "SpeakNow", "CallRequest", "", 20)),
        ("own action", ("Crew", "TurnOut", "", "", "EmsUnit", None)),
        ("own content", ("Crew", "GiveReport", "DelayReport", "FirstAlarm", "EmsUnit", 60)),
        ("permission", ("", "", "", "", "", None)),
        ("prose", ("", "", "", "", "", None)),
    ],
)
def test_a_duty_takes_from_its_rules_what_it_does_not_state(kb, text, expected):
    [duty] = [duty for duty in kb.region("own").clauses[0].duties if duty.text.en == text]
    terms = duty.bearers, duty.actions, duty.contents, duty.occasions, duty.unit_scopes
    assert (*map(names, terms), duty.deadline and duty.deadline.seconds) == expected
    assert duty.iri == ("https://example.org/own#duty" if text == "plain" else None)
    assert names(duty.deadline.before if duty.deadline else ()) == ("GatewayOn" if text == "approval" else "")


def test_the_rule_book_tells_what_is_demanded_from_what_is_accepted(kb):
    lines = {line.heading: line.text for line in explain(kb, "own/report").logic}
    assert (lines["Expected"], lines["Also accepted"]) == (
        "“situation report”",
        "“other message from the unit”",
    )


def test_the_rule_book_shows_ends_and_successors(kb):
    ledger, rule = coverage(kb, "own"), explain(kb, "own/accept").rule
    assert (ledger.valid_until, ledger.successors) == (datetime(2026, 1, 1), ("new",))
    assert (rule.valid_until, rule.successors) == (datetime(2025, 6, 1), ("own/accept-later",))


def test_the_examples_of_a_rule_that_has_ended_still_run(kb):
    assert list(failures(kb, kb.rule("own/old"))) == []


def test_a_region_without_sequences_gets_none_for_which_it_lacks_keys(kb):
    assert sequences(kb, "own") == []


def test_whoever_assigns_a_group_has_that_power(kb):
    assert names(kb.region("own").roles[0].powers) == "ApproveRepeater AssignTalkgroup"


def audit_of(kb, timeline, start="2025-03-04T10:00"):
    events = timeline_events([timeline], datetime.fromisoformat(start))
    options = {"region": "own", "records": ["all"], "until": "2027-01-01", "include_met": True}
    return check_events(events, ontology=kb, **options)


@pytest.mark.parametrize(("said", "outcome"), [("situation", "met"), ("other", "met"), ("delay", "violated")])
def test_what_is_also_accepted_meets_the_rule(kb, said, outcome):
    audit = audit_of(kb, f"RTW emergency flags=hazard: 0:00 alarm, 0:10 3, 9:00 L, 9:10 report={said}")
    assert audit.findings.filter(rule="own/report")["outcome"].to_list() == [outcome]


@pytest.mark.parametrize(
    ("alarm", "judged_by", "codes"),
    [
        ("2025-05-31T23:50:00", ["own/accept"], []),
        ("2025-05-31T23:59:59", ["own/accept"], ["after_rule"]),
        ("2025-06-01T00:00:00", ["own/accept-later"], ["after_rule"]),
        ("2025-12-31T23:50:00", ["own/accept-later"], ["after_rule"]),
        ("2026-01-01T00:00:00", [], ["after_regulation", "after_rule"]),
    ],
)
def test_a_duty_is_judged_by_what_was_in_force_when_it_arose(kb, alarm, judged_by, codes):
    audit = audit_of(kb, "RTW emergency: 0:00 alarm, 2:00 3", alarm)
    assert audit.findings.filter(severity="must")["rule"].to_list() == judged_by
    notes = (note for note in audit.overview.input.notes if "own/old" not in note.message)
    assert [note.code for note in notes if note.code.startswith("after_")] == codes


def test_a_log_from_after_the_end_gets_no_all_clear_but_the_successor(kb):
    overview = audit_of(kb, "RTW emergency: 0:00 alarm, 2:00 3", "2026-02-01T10:00").overview
    [note] = [note for note in overview.input.notes if note.code == "after_regulation"]
    assert (overview.result, overview.partial) == ("nothing_judged", True)
    assert note.message.startswith("2 events") and note.message.endswith("2026-01-01. Its successor is new.")
