"""Reads the usual sequences of statuses."""

from rdflib.term import Node

from ..model import SequenceStep, StatusSequence
from .graph import FA, Ontology
from .terms import TermReader


def read_sequences(ontology: Ontology, terms: TermReader, region: str | None) -> tuple[StatusSequence, ...]:
    def step(node: Node) -> SequenceStep:
        ontology.only(node, (FA.position, FA.expect, FA.atOnce))
        meanings = terms.classes(node, FA.expect, FA.Status)
        return SequenceStep(frozenset(meanings), bool(ontology.literal(node, FA.atOnce, bool)))

    def sequence(node: Node) -> StatusSequence:
        ontology.only(node, (FA.clause, FA.region, FA.unitScope, FA.missionScope, FA.step))
        return StatusSequence(
            iri=str(node),
            label=ontology.label(node),
            sections=ontology.sections(node),
            unit_scope=terms.scope_of(node, FA.unitScope, FA.Unit),
            mission_scope=terms.scope_of(node, FA.missionScope, FA.Mission),
            steps=tuple(map(step, ontology.steps(node))),
        )

    return tuple(map(sequence, ontology.in_region(ontology.instances(FA.StatusSequence), region)))
