"""Bad Turtle is refused with the terms at fault."""

import pytest

from funkaudit.kb import OntologyError, load, sources
from support.ontologies import turtle_file

RULE = """
own:c a fa:Clause ; fa:section "1" ; fa:region own:region .
own:region a fa:Region ; skos:notation "own" ; skos:prefLabel "Own" ; fa:timezone "UTC" ;
    <http://purl.org/dc/terms/title> "Own" .
own:rule a fa:ResponseRule ; skos:prefLabel "A rule" ; fa:clause own:c ; fa:binds fa:Crew ;
    fa:after fa:Alarm ; fa:expect fa:OnScene ;
"""
VALID = RULE + "fa:severity fa:Must ; fa:withinSeconds 60 "
DUTY = '. own:c fa:states [ a fa:Obligation ; skos:definition "Do it." ; fa:checkedBy own:rule ; '
DAY = '"2025-06-01"^^<http://www.w3.org/2001/XMLSchema#date>'


@pytest.fixture(autouse=True)
def core_only(monkeypatch):
    """The regions would only make each refusal slower."""
    monkeypatch.setattr(sources, "ONTOLOGY", sources.ONTOLOGY / "core")


@pytest.mark.parametrize(
    ("statements", "named"),
    [
        ("own:a a own:b ;\n  nowhere:p 1 .", ["own.ttl, row 9", "not valid Turtle"]),
        ("own:X rdfs:subClassOf fa:RWT .", ["own:X", "fa:RWT", "not defined"]),
        ("own:X rdfs:subClassOf fa:RTW , fa:HLF .", ["contradicts", "own:X"]),
        ("own:car a fa:RTW , fa:HLF . own:van a fa:KTW .", ["contradicts", "be own:car."]),
        ('own:X rdfs:subClassOf fa:RTW ; skos:notation "KTW" .', ["own:X", "notation"]),
        (RULE + "fa:withinSeconds 60 .", ["own:rule", "fa:severity"]),
        (RULE + "fa:severity fa:Must .", ["own:rule", "never be violated"]),
        (RULE + 'fa:severity fa:Must ; fa:withinSeconds "PT5M" .', ["own:rule", "fa:withinSeconds"]),
        (VALID + "; fa:since fa:Alarm .", ["own:rule", "cannot have fa:since"]),
        (VALID + "; fa:unitScope fa:FireMission .", ["own:rule", "fa:FireMission", "under fa:Unit"]),
        (VALID + "; fa:when own:loop . own:loop a fa:Condition ; fa:not own:loop .", ["own:loop", "itself"]),
        (VALID + "; fa:yieldsTo own:rule .", ["own:rule", "yields to itself"]),
        (VALID + "; fa:succeededBy own:rule .", ["own:rule", "its own successor"]),
        (
            VALID + f"; fa:validFrom {DAY} ; fa:validUntil {DAY.replace('25', '24')} .",
            ["own:rule", "ends before"],
        ),
        (VALID + DUTY + "fa:bearer fa:Notify ] .", ["own:c", "fa:Notify", "no fa:Role"]),
        (VALID + DUTY + 'fa:occasion "a storm" ] .', ["own:c", "fa:occasion", "without an IRI"]),
        (VALID.replace("UTC", "Mars/Base") + ".", ["own:region", "Mars/Base"]),
    ],
)
def test_the_message_names_the_file_and_the_terms(tmp_path, statements, named):
    with pytest.raises(OntologyError) as refusal:
        load([turtle_file(tmp_path, statements)])
    assert [word for word in ["own.ttl", *named] if word not in str(refusal.value)] == []


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(OntologyError, match=r"gone\.ttl: Cannot read"):
        load([tmp_path / "gone.ttl"])


def test_a_reasoner_that_takes_too_long_is_stopped(tmp_path, monkeypatch):
    monkeypatch.setattr("funkaudit.kb.compiler.reasoner_process.TIME_LIMIT_SECONDS", 0)
    monkeypatch.setattr("funkaudit.kb.compiler.check_shapes", lambda ontology: None)
    with pytest.raises(OntologyError, match="reasoner failed"):
        load([turtle_file(tmp_path, f'own:X a owl:Class ; rdfs:label "{tmp_path.as_posix()}" .')])
