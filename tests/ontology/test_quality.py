"""What every built-in region has to have."""

import pytest
from rdflib import OWL, RDF, SKOS, Graph, Literal, URIRef

from funkaudit.checker.reconstruct.windows import PARAMETERS
from funkaudit.checker.rulebook import coverage, explain
from funkaudit.kb import load, statements

KB = load()
each_region = pytest.mark.parametrize("region", KB.regions.values(), ids=lambda region: region.id)


@pytest.fixture(scope="module")
def graph():
    return Graph().parse(data=statements().asserted, format="nt")


@each_region
def test_every_section_has_one_entry_and_every_rule_a_duty(region):
    assert region.contents
    assert [clause.section for clause in region.clauses] == list(region.contents)
    assert coverage(KB, region.id).gaps == ()


@each_region
def test_a_duty_is_checked_by_rules_of_its_own_region(region):
    named = {rule for clause in region.clauses for duty in clause.duties for rule in duty.rules}
    assert named <= {rule.id for rule in KB.rules(region.id)}


@each_region
def test_every_key_has_one_meaning_on_each_radio(region):
    for radio in ("digital", "analog"):
        keys = [s.value for s in region.signals if s.event == "status" and s.radio in (None, radio)]
        assert sorted(keys) == list("0123456789")


@pytest.mark.parametrize("lang", ["en", "de"])
def test_every_rule_has_a_clause_and_a_topic_and_can_be_explained(lang):
    for rule in KB.rules():
        explanation = explain(KB, rule.id, lang)
        assert rule.sections and explanation.rule.topic and explanation.logic, rule.id
        assert not explanation.rule.label.endswith("."), rule.id


def test_every_text_is_in_german_and_english_once(graph):
    worded = {(s, p) for s, p, text in graph if isinstance(text, Literal) and text.language}

    def languages(s, p):  # a third may be there or not
        return sorted(t.language or "" for t in graph.objects(s, p) if t.language in (None, "de", "en"))

    lopsided = [(s, p) for s, p in worded if languages(s, p) != ["de", "en"]]
    assert [[str(text) for text in graph.objects(s, p)] for s, p in lopsided] == []


def test_every_class_and_property_has_a_label(graph):
    kinds = (OWL.Class, OWL.ObjectProperty, OWL.DatatypeProperty, OWL.AnnotationProperty)
    terms = {term for kind in kinds for term in graph.subjects(RDF.type, kind) if isinstance(term, URIRef)}
    assert [
        t for t in terms if t.startswith("urn:funkaudit:") and (t, SKOS.prefLabel, None) not in graph
    ] == []


def test_every_parameter_is_used():
    used = {parameter for rule in KB.rules() for parameter in rule.parameters}
    assert set(KB.parameters) - used == set(PARAMETERS)
