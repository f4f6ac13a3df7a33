from msgspec.structs import replace

from funkaudit.benchmarks.spot_checks import trial
from funkaudit.checker import Upload, check
from funkaudit.checker.sampling.judging import judge
from funkaudit.checker.sampling.prompts import prompts_for
from funkaudit.checker.simulation import Request
from funkaudit.kb.model import CORE, Moment, Text
from support.audits import TAKEOVER, log_of
from support.cases import EXPORT, FINAL, FIRST, PUMP, fire, incident_of
from support.simulation import REGIONS, knowledge


def prompts_of(log, number, kb=None, region="harburg"):
    audit = check(Upload("log.csv", log), ontology=kb or knowledge(), region=region)
    incident = incident_of(audit, number, kb)
    return incident, {prompt.id: prompt for prompt in prompts_for(incident, "en")}


def test_a_duty_asks_for_its_message_and_rare_branches_stand_behind_one_question():
    _, prompts = prompts_of(EXPORT, "17")
    situation = prompts["report=situation"]
    assert situation.question == "Did Florian 1 give the “situation report” after 10:14:20?"
    assert (situation.units, f"{situation.until:%T}") == ([PUMP], "10:40:30")
    assert FIRST in situation.rules and prompts["report=final"].rules[0] == FINAL
    groups = prompts["talkgroup"]
    assert {"harburg/gateway-needs-approval", "harburg/one-repeater-per-group"} <= set(groups.rules)
    assert {"gateway", "approve"} <= {choice.event for choice in groups.choices} and not groups.occasions


def test_an_ambulance_is_not_asked_about_a_fire_brigades_duties_but_about_an_excuse():
    _, prompts = prompts_of(EXPORT, "19")
    assert not any(FINAL in prompt.rules for prompt in prompts.values())
    assert any(TAKEOVER in occasion.rules for occasion in prompts["voice"].occasions)


def test_an_auditor_is_told_what_cannot_be_heard_and_which_circumstance_would_lift_a_duty():
    _, prompts = prompts_of(EXPORT, "17", region="untermain")
    assert "cannot be heard" in prompts["call_request"].hint and "Aschaffenburg" in prompts["context"].hint


def test_a_type_that_the_log_lacks_is_asked_for():
    _, prompts = prompts_of(log_of(fire("03", "17", "Adler", "")), "17")
    assert "HLF" in {choice.unit_type for choice in prompts["unit_type"].choices}
    assert len(prompts) <= 8


def test_a_users_own_rule_gets_its_prompt_and_its_verdict():
    kb, label = knowledge(), Text.plain("check of the order data")
    rule = kb.rule(FINAL)
    wanted = (Moment("urn:town#check", label, frozenset({f"{CORE}AddressCheck"})),)
    own = replace(rule, id="town/check", pattern=replace(rule.pattern, expect=wanted), yields_to=())
    kb = replace(kb, version="own", regions={"harburg": replace(kb.region("harburg"), rules=(own,))})
    incident, prompts = prompts_of(EXPORT, "17", kb)
    assert prompts["report=address_check"].rules == ["town/check"]
    assert [f.rule for f in judge(incident, (), ["voice"])["en"] if f.is_breach] == ["town/check"]


def test_answering_only_the_prompts_finds_the_breaches_of_the_full_log_and_invents_none():
    """One region has too few breaches here for a share of its own. The benchmark gives those."""
    trials = [trial(knowledge(), Request(region=name, days=2, slips=4, seed=2), clean=0) for name in REGIONS]
    for result in trials:
        assert result.from_log.total() < result.found and not result.invented
        assert max(result.prompts) <= 8
    assert sum(result.found for result in trials) >= 0.9 * sum(result.breaches.total() for result in trials)
