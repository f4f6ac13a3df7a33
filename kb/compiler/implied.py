"""Adds the version, and what a duty's rules, a group's assigner and a label imply, which no author states twice.

No OWL reasoner would find these statements, so they count as asserted and go into the export.
"""

from collections.abc import Iterable, Iterator

from rdflib import DCTERMS, OWL, RDF, RDFS, SKOS, Literal, URIRef
from rdflib.term import Node

from ..model import CORE
from .graph import FA, Ontology
from .reasoning import Entailments
from .rules import acts_as

Facts = dict[Node, list[Node]]
LABELS = (SKOS.prefLabel, DCTERMS.title, SKOS.definition, FA.flaw)  # the first that a term has


def add_implied(ontology: Ontology, entailments: Entailments, version: str) -> None:
    graph, duties = ontology.graph, _DutyFacts(ontology, entailments)
    header = URIRef(CORE.removesuffix("#"))
    graph.set((header, OWL.versionIRI, URIRef(f"{header}:{version}")))
    graph.set((header, OWL.versionInfo, Literal(version)))
    for duty in list(graph.objects(None, FA.states, unique=True)):
        for predicate, values in duties.of(duty).items():
            if not ontology.values(duty, predicate):
                graph += ((duty, predicate, value) for value in values)
    graph += [(role, FA.hasPower, FA.AssignTalkgroup) for role in graph.objects(None, FA.assignedBy)]
    for term in list(graph.subjects(RDF.type, unique=True)):
        if isinstance(term, URIRef) and not ontology.values(term, RDFS.label):
            labels = next(filter(None, (ontology.values(term, source) for source in LABELS)), ())
            graph += ((term, RDFS.label, label) for label in labels)


class _DutyFacts:
    def __init__(self, ontology: Ontology, entailments: Entailments) -> None:
        self.ontology, self.entailments = ontology, entailments
        self._shown = sorted(ontology.graph.subject_objects(FA.shownBy), key=str)

    def of(self, duty: Node) -> Facts:
        o, rules = self.ontology, self._rules(duty)
        facts: Facts = {FA.bearer: self._values(rules, FA.binds)}
        for scope in (FA.unitScope, FA.missionScope):
            if all(o.values(rule, scope) for rule in rules):  # a rule without one binds all
                facts[scope] = self._values(rules, scope)
        if o.values(duty, FA.action):  # it asks for something else than its rules look for
            return facts
        facts |= self._forbidden(rules) if o.is_a(duty, FA.Prohibition) else self._demanded(rules)
        if o.values(duty, FA.promptly):  # its rules can only have borrowed their figure
            facts[FA.deadlineSeconds] = []
        if stated := o.values(duty, FA.content):
            facts[FA.action] = self._actions(stated)
        return facts

    def _rules(self, duty: Node) -> list[Node]:
        """Those that speak for the duty. A permission's rules only carry its exceptions."""
        o = self.ontology
        if not (o.is_a(duty, FA.Obligation) or o.is_a(duty, FA.Prohibition)):
            return []
        rules = o.all_checked(duty, FA.checkedBy, FA.Rule)
        if sides := {acts_as(o, role) for role in o.values(duty, FA.bearer)}:
            rules = [rule for rule in rules if acts_as(o, o.values(rule, FA.binds)[0]) in sides]
        rules = [rule for rule in rules if o.one(rule, FA.severity) != FA.Hint] or rules
        if o.is_a(duty, FA.Obligation):  # a ban on the wrong thing does not tell what the right thing is
            return [rule for rule in rules if not o.is_a(rule, FA.ProhibitionRule)] or rules
        return rules

    def _forbidden(self, rules: list[Node]) -> Facts:
        contents = self._meanings(self._values(rules, FA.on) + self._values(rules, FA.after))
        return {FA.content: contents, FA.action: self._actions(contents), FA.occasion: self._flags(rules)}

    def _demanded(self, rules: list[Node]) -> Facts:
        o = self.ontology
        precedences = [rule for rule in rules if o.is_a(rule, FA.PrecedenceRule)]
        responses = [r for r in rules if o.is_a(r, FA.ResponseRule) or o.is_a(r, FA.ProcedureRule)]
        steps = [step for rule in rules for step in o.steps(rule)]
        expected = self._meanings(self._values(rules + steps, FA.expect))
        actions = self._actions(expected) + [a for rule in precedences for a in self._required_actions(rule)]
        return {
            FA.content: expected + self._meanings(self._values(precedences, FA.requires)),
            FA.action: actions,
            FA.occasion: self._named(self._values(rules, FA.after)) + self._flags(rules),
            FA.dueBefore: self._named(self._values(precedences, FA.on)),
            FA.deadlineSeconds: self._figure(responses, FA.withinSeconds),
            FA.intervalSeconds: self._figure(
                [r for r in rules if o.is_a(r, FA.RecurrenceRule)], FA.everySeconds
            ),
        }

    def _required_actions(self, rule: Node) -> Iterator[Node]:
        """A crew that needs an approval or order does not give it, but has to obtain it."""
        o = self.ontology
        gives = acts_as(o, o.values(rule, FA.binds)[0]) == "centre"
        for action in self._actions(self._meanings(o.values(rule, FA.requires))):
            yield FA.ObtainApproval if o.is_a(action, FA.Power) and not gives else action

    def _actions(self, meanings: Iterable[Node]) -> list[Node]:
        under, actions = self.entailments.is_under, []
        for meaning in meanings:
            fits = [(action, shown) for action, shown in self._shown if under(meaning, shown)]
            actions += [a for a, shown in fits if not any(n != shown and under(n, shown) for _, n in fits)]
        return actions

    def _figure(self, rules: list[Node], predicate: Node) -> list[Node]:
        """The one on which all agree, if it is the regulation's and no parameter of ours."""
        figures = {self.ontology.one(rule, predicate) for rule in rules}
        return [figure for figure in figures if len(figures) == 1 and isinstance(figure, Literal)]

    def _flags(self, rules: list[Node]) -> list[Node]:
        """Those that every rule asks for outright."""
        asked = [self._values(self.ontology.values(rule, FA.when), FA.flagged) for rule in rules]
        return [flag for flags in asked for flag in flags if all(flag in others for others in asked)]

    def _meanings(self, events: Iterable[Node]) -> list[Node]:
        signals = {event: self.ontology.values(event, FA.signal) for event in events}
        return [meaning for event, own in signals.items() for meaning in self._meanings(own) or [event]]

    def _named(self, events: Iterable[Node]) -> list[Node]:
        """A moment without an IRI goes by its meanings."""
        return [
            n for event in events for n in ([event] if isinstance(event, URIRef) else self._meanings([event]))
        ]

    def _values(self, nodes: Iterable[Node], predicate: Node) -> list[Node]:
        return [value for node in nodes for value in self.ontology.values(node, predicate)]
