"""What was left out is counted, what was withdrawn is shown, and neither enters a figure."""

import io
import json
import zipfile
from xml.etree import ElementTree

import pyoxigraph
import pytest
from rdflib import RDF, Graph, Namespace

from funkaudit import checker, kb
from funkaudit.checker.reports.drawing.timeline import timeline
from funkaudit.checker.rulebook import example_wrong_keys, explain
from funkaudit.checker.say.pseudonyms import pseudonymise
from funkaudit.checker.say.statistics import statistics
from support.audits import LEAVING_OUT, TAKEOVER, UNTIDY, audit_of, report, run, with_key
from support.ontologies import ROOT

FA = Namespace("urn:funkaudit:core#")
FORMATS = ("text", "json", "csv", "html", "xlsx", "ttl")


@pytest.fixture(scope="module")
def audit():
    return audit_of(*UNTIDY, include_met=True, **LEAVING_OUT)


def text_of(audit, report_format):
    content = report(audit, report_format)
    if report_format != "xlsx":
        return content.decode()
    with zipfile.ZipFile(io.BytesIO(content)) as book:
        return "".join(book.read(name).decode() for name in book.namelist())


@pytest.mark.parametrize("report_format", FORMATS)
def test_every_report_counts_what_was_left_out_and_why(audit, report_format):
    text = text_of(audit, report_format)
    for said in ("test alarms: 1.", "to be ignored: 1.", "2025-03-07T23:59:59): 2.", "as not pressed: 1."):
        assert said in text


def test_json_has_the_counts_and_a_number_that_restarts_is_two_incidents(audit):
    given = json.loads(report(audit, "json"))["input"]
    assert given["left_out"] == {"test_alarm": 1, "ignored": 1, "excluded": 2}
    assert (given["runs"], given["incidents"], given["withdrawn"]) == (6, 2, 1)
    assert "6 runs (4 of them left out), 2 units, 2 incidents" in text_of(audit, "html")


def test_leaving_out_everything_is_no_all_clear():
    overview = audit_of(UNTIDY[3], ignore=["patient_transport"]).overview
    assert (overview.result, overview.partial) == ("nothing_judged", True)
    assert "outside the runs that were left out" in overview.input.notes[-1].message


@pytest.mark.parametrize(("word", "ignored"), [("werk*", "1"), ("Fire", "2"), ("F*", None), ("[x]", "3")])
def test_a_pattern_is_for_keywords_and_a_mission_goes_by_its_name(word, ignored):
    alarm = {"time": "2025-03-03T08:00:00", "event": "alarm"}
    kinds = ({"keyword": "Werkstatt"}, {"mission": "fire"}, {"keyword": "[x]"})
    events = [alarm | {"unit": f"W {n}", "incident": str(n)} | kind for n, kind in enumerate(kinds, 1)]
    found = checker.check_events(events, region="harburg", ignore=[word]).events
    assert found.filter(left_out="ignored")["incident"].to_list() == [ignored] * bool(ignored)


def test_turnout_counts_from_the_first_press_and_skips_what_was_left_out(audit):
    figures = statistics(audit)
    assert [(t.alarms, t.measured, t.median_seconds) for t in figures.turnout] == [(2, 2, (55 + 95) / 2)]
    assert [unit.alarms for unit in figures.units] == [2, 0]


def test_a_withdrawn_acceptance_is_no_turnout():
    alarm, *_ = run("2025-03-03T08:00", "RTW 1", "1", 30)
    rows = [alarm]
    for after, key in ((20, "6"), (300, "3"), (303, "6")):
        rows = with_key(rows, after, key)
    found = audit_of(rows)
    assert found.events.filter("withdrawn")["value"].to_list() == ["3"]
    assert [(row.alarms, row.measured) for row in statistics(found).turnout] == [(1, 0)]


def test_rdf_marks_what_did_not_count_and_its_query_agrees_with_the_figures(audit):
    graph = Graph().parse(data=report(audit, "ttl"))
    assert sorted(map(str, graph.objects(None, FA.leftOut))) == [
        "excluded",
        "excluded",
        "ignored",
        "test_alarm",
    ]
    assert [str(graph.value(node, FA.incident)) for node in graph.subjects(RDF.type, FA.Incident)] == [
        "1",
        "1",
    ]
    assert len(set(graph.objects(None, FA.inIncident))) == len(set(graph.subjects(FA.meaning, FA.Alarm))) == 2
    (wrong,) = graph.subjects(FA.withdrawn)
    assert (graph.value(wrong, FA.meaning), list(graph.objects(None, FA.corrects))) == (
        FA.WithdrawnKey,
        [wrong],
    )
    store = pyoxigraph.Store()
    store.load(report(audit, "ttl"), pyoxigraph.RdfFormat.TURTLE)
    turnouts = store.query((ROOT / "kb/sparql/queries/slowest-turnouts.rq").read_text(encoding="utf-8"))
    assert [row["turnout"].value for row in turnouts] == ["PT1M35S", "PT55S"]


def test_a_timeline_shows_the_withdrawn_key_and_only_its_own_use_of_the_number(audit):
    def words(place):
        finding = audit.findings.filter(rule=TAKEOVER).row(place, named=True)
        return [
            node.text or "" for node in ElementTree.fromstring(timeline(audit.events, finding, "de")).iter()
        ]

    assert "falsche Taste, zurückgenommen" in words(0)
    assert any(
        said.startswith("08:00:55 status 8") and said.endswith(", zurückgenommen") for said in words(0)
    )
    assert not any("zurückgenommen" in said for said in words(1))


@pytest.mark.parametrize("report_format", FORMATS)
def test_pseudonyms_cover_the_notes_on_spellings(audit, report_format):
    assert "71-1" in text_of(audit, report_format)
    hidden = text_of(pseudonymise(audit), report_format)
    assert "Nord 71" not in hidden and "spellings in brackets: […]" in hidden


def test_an_explanation_names_the_withdrawn_steps_of_its_examples(monkeypatch):
    book = kb.load()
    rules = [
        rule for rule in book.rules("untermain") if any(" c," in str(e.timelines) for e in rule.examples)
    ]
    rules += [rule for rule in book.hints if "WithdrawnKey" in str(rule.pattern)]

    def withdrawn():
        return {e.timelines: e.withdrawn for rule in rules for e in explain(book, rule.id).examples}

    found = withdrawn()
    assert found["RTW emergency: 0:00 alarm, 0:40 3, 8:00 8, 8:15 4",] == (("8:00 8",),)
    assert found["RTW emergency: 0:00 alarm, 20:00 3, 20:02 4, 20:04 7",] == ((),)
    monkeypatch.setattr(example_wrong_keys, "may_hold_a_correction", lambda *_: True)
    assert withdrawn() == found
