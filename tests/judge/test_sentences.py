"""What the findings of every rule say."""

import re

import pytest

from funkaudit import kb
from funkaudit.checker import check_events
from funkaudit.checker.judge.reasons import Doubt
from funkaudit.checker.logs.log import RowDoubt
from funkaudit.checker.reconstruct.doubts import DataDoubt
from funkaudit.checker.rulebook.example_checks import example_log, findings_in_words
from funkaudit.checker.rulebook.example_notation import timeline_events
from funkaudit.checker.say.messages import with_labels, with_messages
from funkaudit.checker.say.questions import QUESTIONS
from funkaudit.kb.model import Exclusion, Prohibition

BOOK = kb.load()
DUTIES = [rule for region in BOOK.regions.values() for rule in region.rules]
SECTION = {"en": r"Section (\S+) |The part “", "de": r"Abschnitt (\S+) |Der Teil „"}
MISSING_OR_LATE = {"en": r"(shows|but) no \S|did not come until \d", "de": r"fehlt im Protokoll \S|^Erst \d"}


def checked(*timelines, region="harburg", **options):
    return check_events(timeline_events(timelines), region=region, **{"records": ["all"], **options})


def said(rule, *timelines, **options):
    (message,) = checked(*timelines, region=rule.partition("/")[0], **options).findings.filter(rule=rule)[
        "message"
    ]
    return message


@pytest.mark.parametrize("rule", DUTIES, ids=lambda rule: rule.id)
def test_a_violation_names_one_section_and_what_was_missing(rule):
    example = next(example for example in rule.examples if example.outcome == "violated")
    words = findings_in_words(BOOK, rule, example_log(BOOK, rule, example), "violated")
    clause = next(c for c in BOOK.region(rule.region).clauses if c.section == rule.sections[0])
    assert any(rule.id in duty.rules for duty in clause.duties)
    for lang in SECTION:
        message = words[lang]
        assert re.findall(SECTION[lang], message) == [clause.section if clause.section != "general" else ""]
        assert rule.label[lang] in message
        assert not re.search(r"[{}]|“”|„“|  | [.,;]|\.\.", message)
        if isinstance(rule.pattern, Prohibition):
            assert rule.why_forbidden[lang].partition("{")[0] in message
        else:
            assert re.search(
                "Unit 1" if isinstance(rule.pattern, Exclusion) else MISSING_OR_LATE[lang], message
            )


def test_a_tolerance_stands_beside_the_regulations_figure():
    timeline = "RTW patient_transport: 0:00 alarm, 12:00 3"
    assert said("untermain/repeat-transport-alarm", timeline, lang="de") == (
        "Nach dem Alarm um 10:00:00 fehlt im Protokoll bis 10:06:00 „Wiederholungsalarm“. "
        "Erst nach 12 min kam Status 3 (Auftrag übernommen, auf Anfahrt). "
        "Abschnitt 4.1.3 verlangt von der Leitstelle: Erneut alarmieren, wenn ein Krankentransport nach "
        "5 Minuten unbestätigt ist. Die Vorschrift nennt 5 min; funkaudit lässt 60 s Toleranz."
    )


def test_a_figure_of_ours_is_called_ours_and_follows_its_parameter():
    message = said(
        "harburg/answer-call-request",
        "RTW emergency: 0:00 5, 12:00 J",
        parameters={"harburg/longest-answer": 300},
    )
    assert message.endswith("The regulation names no fixed time; the limit of 5 min is funkaudit's.")
    message = said(
        "cgdis/one-call-request-suffices",
        "RTW emergency: 0:00 5, 1:00 5",
        parameters={"cgdis/prompt-answer": 90},
    )
    assert "from the last 90 s (funkaudit's figure) was still waiting" in message


def test_a_status_has_one_name_whether_it_came_or_was_missing():
    name = "Status 3 (Auftrag übernommen, auf Anfahrt)"
    assert name in said("untermain/accept-before-arrival", "RTW emergency: 0:00 alarm, 8:00 4", lang="de")
    assert name in checked("RTW emergency: 0:00 alarm, 1:00 3", region="untermain", lang="de").events["label"]


def test_a_second_key_that_is_missing_is_told_from_the_first():
    rule = BOOK.rule("amberg/second-3-for-team")
    example = next(example for example in rule.examples if example.outcome == "violated")
    words = findings_in_words(BOOK, rule, example_log(BOOK, rule, example), "violated")
    assert "but no further status 3 (assignment accepted) in between" in words["en"]
    assert "fehlt im Protokoll eine Wiederholung von Status 3" in words["de"]


def test_every_doubt_has_its_question():
    assert {*Doubt, *DataDoubt, *RowDoubt} <= set(QUESTIONS)
    assert all(question[lang].endswith("?") for question in QUESTIONS.values() for lang in SECTION)


def test_an_unknown_asks_for_the_circumstance_that_would_settle_it():
    timeline = "RTW emergency: 0:00 alarm, 1:00 3, 8:00 4, 15:00 5, 16:05 4"
    message = said(
        "amberg/no-repeat-after-call-request",
        timeline,
        records=["alarm", "status", "call_request"],
        lang="de",
    )
    assert "Zu klären ist: Lag der Umstand „Einsatz im Südlager Vilseck“ vor?" in message


def test_braces_in_a_log_stay_text():
    events = [{"time": "2025-03-03T08:00:00", "unit": "A", "event": "gateway", "value": "{time}"}]
    findings = check_events(events, region="harburg", records=["all"]).findings
    assert (
        "“gateway switched on ({time})”"
        in findings.filter(rule="harburg/gateway-needs-approval")["message"][0]
    )


def test_the_facts_give_the_other_language_as_a_check_in_it_would():
    timelines = [
        f"- emergency unit=U{n} incident={n}: {n}:00 alarm, {n + 3}:00 3, {n + 9}:00 7" for n in range(120)
    ]
    english, german = (checked(*timelines, lang=lang, include_met=True) for lang in ("en", "de"))
    assert len(english.findings) > 200
    assert with_messages(english.findings, "de").equals(german.findings)
    assert with_labels(english.events, "de").equals(german.events)
    assert english.translations == {"de": german.overview}


def test_a_status_on_the_limit_is_not_called_late_while_the_verdict_is_pending():
    steps = (("08:00", "alarm", None), ("08:01", "status", "3"))
    rows = [{"time": f"2025-03-04 {at}", "unit": "RTW 1", "event": e, "value": v} for at, e, v in steps]
    found = check_events(rows, region="harburg").findings.filter(rule="harburg/takeover-within-60s")
    assert found["outcome"].to_list() == ["pending"]
    assert "did not come" not in found["message"][0]
