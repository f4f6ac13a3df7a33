"""The examples beside the rules, as people see them."""

from xml.etree import ElementTree

from funkaudit.checker.rulebook.example_timelines import example_timeline
from funkaudit.kb import load
from funkaudit.kb.model import Example, Text

KB = load()
TAKEOVER = KB.rule("harburg/takeover-within-60s")


def shown(outcome, *timelines, lang="en", **settings):
    return example_timeline(
        KB, TAKEOVER, Example(Text.plain("An example"), timelines, outcome, **settings), lang
    )


def drawn_words(timeline):
    return list(ElementTree.fromstring(timeline.drawing).itertext())


def test_a_late_answer_shows_its_limit_its_breach_and_its_sentence():
    timeline = shown("violated", "RTW emergency: 0:00 alarm, 1:30 3")
    assert timeline.setting == ("Unit 1: RTW, medical emergency",)
    assert [(step.time, step.label[:8]) for step in timeline.steps] == [
        ("10:00:00", "alarm"),
        ("10:01:00", "(the lim"),
        ("10:01:30", "status 3"),
    ]
    assert {"Due 10:01:00", "Breach: 30 s past the limit"} <= set(drawn_words(timeline))
    assert "II.4.2" in timeline.message


def test_an_example_without_a_finding_is_drawn_with_all_its_units_and_its_withdrawn_key():
    timelines = ("HLF fire: 0:00 alarm, 0:40 3, 8:00 1, 8:05 4", "HLF fire incident=2: 5:00 alarm")
    timeline = shown("inapplicable", *timelines, lang="de", records="alarm,status", until="20:00")
    assert [(step.time, step.unit) for step in timeline.steps if step.withdrawn] == [
        ("10:08:00", "Einheit 1 (Einsatz 1)")
    ]
    assert {"Einheit 1", "Einheit 2"} <= set(drawn_words(timeline))
    assert sum("zurückgenommen" in words for words in drawn_words(timeline)) == 2  # the mark and the legend
    assert timeline.several_units and timeline.message is None
    assert "Das Protokoll endet: 10:20:00" in timeline.setting


def test_a_faulty_example_is_shown_as_written():
    timeline = shown("met", "RTW alarm")
    assert (timeline.setting, timeline.drawing) == (("RTW alarm",), None)
    assert "Cannot read the timeline" in timeline.message
