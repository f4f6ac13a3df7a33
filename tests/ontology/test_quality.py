"""What every built-in region has to have."""

import re

import pytest
from rdflib import OWL, RDF, RDFS, SKOS, BNode, Graph, Literal, Namespace, URIRef

from funkaudit.checker.reconstruct.windows import PARAMETERS
from funkaudit.checker.rulebook import coverage, explain
from funkaudit.kb import load, statements
from funkaudit.kb.model import CORE
from funkaudit.kb.sources import ONTOLOGY

KB, FA = load(), Namespace(CORE)
PROPERTY_KINDS = (OWL.ObjectProperty, OWL.DatatypeProperty, OWL.AnnotationProperty)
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
    kinds = (OWL.Class, *PROPERTY_KINDS)
    terms = {term for kind in kinds for term in graph.subjects(RDF.type, kind) if isinstance(term, URIRef)}
    assert [
        t for t in terms if t.startswith("urn:funkaudit:") and (t, SKOS.prefLabel, None) not in graph
    ] == []


def test_every_core_class_and_property_is_defined_and_every_property_has_a_domain_and_range(graph):
    def core(*kinds):
        return [term for kind in kinds for term in graph.subjects(RDF.type, kind) if term.startswith(CORE)]

    defined = core(OWL.Class, FA.Action, FA.Power, *PROPERTY_KINDS)
    assert [term for term in defined if len(list(graph.objects(term, SKOS.definition))) < 2] == []
    ends = [(term, end) for term in core(*PROPERTY_KINDS) for end in (RDFS.domain, RDFS.range)]
    assert [(term, end) for term, end in ends if len(list(graph.objects(term, end))) != 1] == []


@each_region
def test_every_duty_has_an_iri_a_bearer_and_an_action(region):
    duties = [duty for clause in region.clauses for duty in clause.duties if duty.kind != "information"]
    assert (
        duties and [duty.text.en for duty in duties if not (duty.iri and duty.bearers and duty.actions)] == []
    )


@each_region
def test_the_centre_has_a_role_with_powers(region):
    assert [role for role in region.roles if role.acts_as == "centre" and role.powers]


def test_every_talkgroup_names_its_users_unless_it_is_for_no_unit_that_we_know():
    groups = (group for region in KB.regions.values() for group in region.talkgroups if not group.users)
    assert {group.iri.removeprefix("urn:funkaudit:") for group in groups} == {
        *("harburg#P_WL_1", "untermain#tmo-P_WUE_BOS_ZA"),  # the police
        *("nordoberpfalz#MountainRescueGroups", "nordoberpfalz#WaterRescueGroups"),
        *("untermain#tmo-ILS_AB_AG", "untermain#other-neighbour-groups"),  # other centres' units
    }


@each_region
def test_a_rule_expects_the_situation_report_by_name(graph, region):
    assert any((URIRef(rule.iri), FA.expect, FA.SituationReport) in graph for rule in region.rules)


def test_a_condition_that_would_nest_three_deep_has_a_name(graph):
    def depth(node):
        parts = [part for p in (FA.allOf, FA.anyOf, FA.among) for part in graph.objects(node, p)]
        inner = (depth(part) for part in (*parts, *graph.objects(node, FA["not"])) if isinstance(part, BNode))
        return bool(parts) + max(inner, default=0)

    conditions = {node for p in (FA.allOf, FA.anyOf, FA.among) for node in graph.subjects(p)}
    assert [next(graph.subjects(None, node), node) for node in conditions if depth(node) >= 3] == []


@each_region
def test_the_files_follow_the_text_and_keep_the_examples_apart(region):
    paths = sorted((ONTOLOGY / region.id / "sections").glob("*.ttl"))
    text = "".join(path.read_text(encoding="utf-8") for path in paths if ".examples" not in path.suffixes)
    assert re.findall(r'fa:section "([^"]+)"', text) == list(region.contents)
    assert "fa:example" not in text


def test_every_parameter_is_used():
    used = {parameter for rule in KB.rules() for parameter in rule.parameters}
    assert set(KB.parameters) - used == set(PARAMETERS)
