"""The rule book's lines on what is checked."""

import re

import pytest

from funkaudit.checker.rulebook import explain
from funkaudit.checker.rulebook.conditions_in_words import ConditionWords, limit_in_words
from funkaudit.kb import load
from funkaudit.kb.model import CORE, AtLeast, Calendar, Limit, Moment, Not, Occurs, RadioIs, Text, UnitIs

KB = load()


def events(*names):
    return tuple(Moment(CORE + name, KB.labels[CORE + name], frozenset([CORE + name])) for name in names)


def said(condition, lang="en"):
    return str(ConditionWords(KB, KB.region("harburg"), lang).condition(condition))


ALARMED, ARRIVED = (Occurs("earlier", events(name)) for name in ("Alarm", "OnScene"))
ANALOGUE, AMBULANCE = RadioIs("analog"), UnitIs(CORE + "RTW")


@pytest.mark.parametrize(
    ("condition", "words"),
    [
        (Not(Not(ALARMED)), "Before that, there was “alarm” in this run."),
        (Not(ALARMED), "Before that, there was no “alarm” in this run."),
        (
            AtLeast(1, (ALARMED, ARRIVED)),
            "Before that, there was “alarm” or status 4 (on scene) in this run.",
        ),
        (
            Not(AtLeast(1, (ALARMED, ARRIVED))),
            "Before that, there was neither “alarm” nor status 4 (on scene) in this run.",
        ),
        (
            Not(AtLeast(2, (ALARMED, ARRIVED))),
            "At least one of these holds:\n- Before that, there was no “alarm” in this run.\n"
            "- Before that, there was no status 4 (on scene) in this run.",
        ),
        (
            AtLeast(2, (ALARMED, ARRIVED)),
            "All of these hold:\n- Before that, there was “alarm” in this run.\n"
            "- Before that, there was status 4 (on scene) in this run.",
        ),
        (
            AtLeast(2, (ANALOGUE, AtLeast(2, (Not(ALARMED), AtLeast(1, (AMBULANCE, ARRIVED)))))),
            "All of these hold:\n- The radio is analogue.\n- Before that, there was no “alarm” in this run.\n"
            "- At least one of these holds:\n  - The unit's type is “emergency ambulance”.\n"
            "  - Before that, there was status 4 (on scene) in this run.",
        ),
        (
            Occurs("earlier", events("Alarm"), events("OnScene"), span="unit"),
            "Before that, there was “alarm” for this unit, and since then no status 4 (on scene).",
        ),
        (
            Not(Occurs("later", events("Alarm"), events("OnScene"), Limit(90))),
            "Within 90 s after, there is no “alarm” in this run, counting up to the next status 4 (on scene).",
        ),
        (
            Not(Calendar(39_600, 40_200, (6,), (3,), (2, 5))),
            "It does not happen on the third Saturday of the month in February or May between 11:00 and 11:10.",
        ),
    ],
)
def test_a_condition_reads_as_sentences_with_its_denials_inside(condition, words):
    assert said(condition) == words


def test_fewer_than_two_of_four_means_that_three_do_not_hold():
    lines = said(Not(AtLeast(2, (ALARMED, ARRIVED, ANALOGUE, AMBULANCE)))).splitlines()
    assert (lines[0], lines[3]) == ("At least 3 of these hold:", "- The radio is not analogue.")


def test_german_has_its_own_word_order():
    assert said(Not(ALARMED), "de") == "Zuvor kam im eigenen Einsatz „Alarm“ nicht vor."


def test_a_label_stands_for_its_condition_and_a_denied_one_needs_its_opposite():
    called = Occurs("earlier", events("Alarm"), label=Text.plain("it was {called}"))
    both = Occurs("earlier", events("Alarm"), label=called.label, opposite_label=Text.plain("nobody called"))
    assert (said(called), said(Not(called))) == ("It was {called}.", said(Not(ALARMED)))
    words = ConditionWords(KB, KB.region("harburg"), "en")
    assert words.condition(Not(both)).text == "Nobody called."
    assert [(name, point.text) for name, point in words.terms()] == [("Nobody called", said(Not(ALARMED)))]


def test_the_labels_come_from_the_turtle():
    explanation = explain(KB, "harburg/no-outside-group-in-district")
    assert "\n- The unit is inside the district.\n" in explanation.logic[-1].text
    terms = {term.heading: term.text for term in explanation.terms}
    assert "there was no “leaving the centre's area”" in terms["The unit is inside the district"]


def test_a_moment_that_is_called_like_its_signal_says_in_place_what_narrows_it():
    expected = explain(KB, "untermain/repeat-emergency-alarm").logic[1].outline
    assert [point.text.partition(":")[0] for point in expected.points] == [
        "“repeat alarm” counts only if this holds"
    ]


def test_a_figure_of_ours_is_called_ours():
    ours = ("untermain/repeat-alarm-tolerance",)
    assert [limit_in_words(KB, limit, "en") for limit in (Limit(120), Limit(0, ours), Limit(120, ours))] == [
        "2 min",
        "60 s (set by funkaudit)",
        "2 min (plus funkaudit's tolerance of 60 s)",
    ]


@pytest.mark.parametrize("lang", ["en", "de"])
def test_no_line_of_any_rule_reads_like_a_formula(lang):
    ids = "|".join(["core", *KB.regions])
    formula = re.compile(rf"\([^)]*\(|[\[\]{{}}_]|\b(not|nicht) \(|\b({ids})/|urn:|^ {{6}}-", re.MULTILINE)
    for rule in KB.rules():
        explanation = explain(KB, rule.id, lang, withdrawn=False)
        lines = [line.text for line in explanation.logic + explanation.terms]
        lines += [exception.when for exception in explanation.exceptions]
        assert [line for line in lines if formula.search(line)] == [], rule.id
