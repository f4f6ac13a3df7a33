"""Parses, validates and reasons over Turtle, and turns the result into a KnowledgeBase."""

from collections.abc import Sequence

from ..knowledge import KnowledgeBase
from ..sources import Turtle
from .derived import inferred_graph
from .graph import FA
from .implied import add_implied
from .parsing import parse
from .reasoning import start_reasoner
from .regions import RegionReader
from .rules import RuleReader
from .sequences import read_sequences
from .terms import TermReader
from .validation import check_declarations, check_shapes


def compile_ontology(sources: Sequence[Turtle], version: str) -> tuple[KnowledgeBase, str, str]:
    """The knowledge base, and the asserted and the inferred statements as N-Triples."""
    ontology = parse(sources)
    check_declarations(ontology)
    with start_reasoner(ontology) as await_entailments:
        check_shapes(ontology)  # while the reasoner works on another core
        entailments = await_entailments()
    terms = TermReader(ontology, entailments)
    rules = RuleReader(ontology, terms)
    add_implied(ontology, entailments, version)
    knowledge = KnowledgeBase(
        version=version,
        regions=RegionReader(ontology, terms, rules.rules).regions(),
        channels=terms.channels,
        signals=terms.signals(None),
        unit_types=terms.unit_types,
        missions=terms.missions,
        flags=terms.kinds(ontology.instances(FA.Flag)),
        clues=terms.clues(),
        scopes=terms.scopes(),
        parameters=rules.parameters,
        hints=tuple(rule for rule in rules.rules if rule.is_hint),
        labels=terms.labels(),
        sequences=read_sequences(ontology, terms, None),
    )
    inferred = inferred_graph(ontology, entailments, knowledge)
    return knowledge, ontology.graph.serialize(format="nt"), inferred.serialize(format="nt")
