"""Reads rules, with their exceptions, parameters and examples."""

from collections.abc import Iterator
from datetime import datetime
from graphlib import CycleError, TopologicalSorter
from typing import Literal, cast

import msgspec
from rdflib import RDF, SKOS, URIRef
from rdflib.term import Node

from .. import model
from ..model import Audience, Example, Exemption, Limit, Parameter, Pattern, Responsible, Rule, Severity, tr
from .conditions import ConditionReader
from .graph import FA, Ontology
from .terms import TermReader

_OF_ANY_RULE = (
    *(FA.clause, FA.region, FA.topic, FA.severity, FA.binds, FA.audience, FA.unitScope, FA.missionScope),
    *(FA.when, FA.needs, FA.yieldsTo, FA.oncePer, FA.example, FA.alsoWhenAway),
    *(FA.validFrom, FA.validUntil, FA.succeededBy),
)
_LIMITED = (FA.withinSeconds, FA.tolerance, FA.span)
_EXPECT = (FA.expect, FA.alsoAccepts)
_OF_PATTERN: dict[Node, tuple[Node, ...]] = {
    FA.ResponseRule: (FA.after, *_EXPECT, FA.before, FA.releasedBy, FA.sameValue, *_LIMITED),
    FA.ProcedureRule: (FA.after, FA.step, FA.before, FA.releasedBy, *_LIMITED),
    FA.RecurrenceRule: (FA.after, *_EXPECT, FA.everySeconds, FA.tolerance, FA.until, FA.span),
    FA.PrecedenceRule: (FA.on, FA.requires, FA.alsoAccepts, FA.since, FA.sameValue, *_LIMITED),
    FA.ProhibitionRule: (FA.on, FA.forbiddenWhen, FA.whyForbidden),
    FA.ExclusionRule: (FA.on, FA.until, FA.span),
}


def acts_as(ontology: Ontology, role: Node) -> Responsible | None:
    """Which of crew, centre and commander a role answers as."""
    general = ontology.one(role, FA.actsAs) or role
    known = general in (FA.Crew, FA.Centre, FA.Commander)
    return cast(Responsible, ontology.string(general, SKOS.notation)) if known else None


class RuleReader:
    def __init__(self, ontology: Ontology, terms: TermReader) -> None:
        self.ontology, self.terms = ontology, terms
        self.conditions = ConditionReader(ontology, terms)
        self.parameters = {p.id: p for p in map(self._parameter, ontology.instances(FA.Parameter))}
        self.rules = [self._rule(node) for node in ontology.instances(FA.Rule)]
        self._check_together()

    def _parameter(self, node: Node) -> Parameter:
        o = self.ontology
        return Parameter(o.id_of(node), str(node), o.label(node), o.literal(node, FA.seconds, int) or 0)

    def _rule(self, node: Node) -> Rule:
        o, c = self.ontology, self.conditions
        responsible = acts_as(o, cast(Node, o.one(node, FA.binds)))
        if responsible is None:
            raise o.fault(node, tr("{term} binds a role without {property}."), property=FA.actsAs)
        severity = cast(Severity, o.notation(node, FA.severity, FA.Severity))
        if o.region_of(node) is None and severity != "hint":
            raise o.fault(node, tr("{term} needs a {property}."), property=FA.region)
        exceptions = sorted(o.graph.subjects(FA.overrides, node), key=str)
        topic = o.one(node, FA.topic)
        rule = Rule(
            id=o.id_of(node),
            iri=str(node),
            region=o.region_of(node),
            label=o.label(node),
            definition=o.text(node, SKOS.definition),
            why_forbidden=o.text(node, FA.whyForbidden),
            topic=None if topic is None else str(o.checked(node, topic, FA.Topic)),
            sections=o.sections(node),
            severity=severity,
            responsible=responsible,
            pattern=self._pattern(node),
            audience=cast(Audience, o.notation(node, FA.audience, FA.Audience) or "home"),
            unit_scope=self.terms.scope_of(node, FA.unitScope, FA.Unit),
            mission_scope=self.terms.scope_of(node, FA.missionScope, FA.Mission),
            when=c.condition(node, FA.when),
            exceptions=tuple(map(self._exemption, exceptions)),
            needs=c.needs(node),
            yields_to=tuple(map(o.id_of, o.all_checked(node, FA.yieldsTo, FA.Rule))),
            once_per=cast(Literal["run", "incident"] | None, o.notation(node, FA.oncePer, FA.Span)),
            valid_from=o.literal(node, FA.validFrom, datetime),
            valid_until=o.valid_until(node),
            successors=tuple(map(o.id_of, o.successors(node, FA.Rule))),
            also_when_away=c.switch(node, FA.alsoWhenAway),
            examples=tuple(e for owner in (node, *exceptions) for e in self._examples(node, owner)),
        )
        parameters = {name for limit in model.parts_of(rule, Limit) for name in limit.parameters}
        return msgspec.structs.replace(rule, parameters=tuple(sorted(parameters)))

    def _pattern(self, node: Node) -> Pattern:
        o, c = self.ontology, self.conditions
        kinds = [kind for kind in _OF_PATTERN if o.is_a(node, kind)]
        if len(kinds) != 1:
            raise o.fault(node, tr("{term} needs exactly one pattern as its {property}."), property=RDF.type)
        o.only(node, _OF_ANY_RULE + _OF_PATTERN[kinds[0]])
        after, on, until = c.events(node, FA.after), c.events(node, FA.on), c.events(node, FA.until)
        if kinds[0] == FA.RecurrenceRule:
            every = cast(Limit, c.limit(node, FA.everySeconds))
            return model.Recurrence(after, self._meeting(node), every, until, c.span(node))
        if kinds[0] == FA.ProhibitionRule:
            return model.Prohibition(on, c.condition(node, FA.forbiddenWhen))
        if kinds[0] == FA.ExclusionRule:
            return model.Exclusion(on, until, c.span(node, "region"))
        within, span, same_value = c.limit(node, FA.withinSeconds), c.span(node), c.switch(node, FA.sameValue)
        if kinds[0] == FA.PrecedenceRule:
            requires, since = self._meeting(node, FA.requires), c.events(node, FA.since)
            return model.Precedence(on, requires, since, within, span, same_value)
        ends = c.events(node, FA.before), c.events(node, FA.releasedBy)
        if kinds[0] == FA.ProcedureRule:
            return model.Procedure(after, self._steps(node), within, *ends, span)
        return model.Response(after, self._meeting(node), within, *ends, span, same_value)

    def _meeting(self, node: Node, demanded: Node = FA.expect) -> model.Events:
        """What the text demands, and then what we accept in its place. A verdict does not tell them apart."""
        accepted = self.conditions.events(node, FA.alsoAccepts)
        tolerated = (msgspec.structs.replace(moment, tolerated=True) for moment in accepted)
        return (*self.conditions.events(node, demanded), *tolerated)

    def _steps(self, node: Node) -> tuple[model.Step, ...]:
        o, c = self.ontology, self.conditions
        steps = o.steps(node)
        for step in steps:
            o.only(step, (FA.position, *_EXPECT, FA.ifRecorded))
        return tuple(model.Step(self._meeting(s), c.switch(s, FA.ifRecorded)) for s in steps)

    def _exemption(self, node: Node) -> Exemption:
        o = self.ontology
        o.only(node, (FA.clause, FA.region, FA.overrides, FA.when, FA.validFrom, FA.example))
        when = cast(model.Condition, self.conditions.condition(node, FA.when))
        valid_from = o.literal(node, FA.validFrom, datetime)
        return Exemption(str(node), o.label(node), o.sections(node), when, valid_from)

    def _examples(self, rule: Node, owner: Node) -> Iterator[Example]:
        """An exception's example serves every rule that it overrides, unless it names some by fa:concerns."""
        o = self.ontology
        for node in o.values(owner, FA.example):
            o.only(node, (FA.timeline, FA.outcome, FA.records, FA.endsAt, FA.startsOn, FA.concerns))
            timelines, outcome = o.strings(node, FA.timeline), o.notation(node, FA.outcome, FA.Outcome)
            if not (timelines and outcome):
                sentence = tr("{term} has an example without {one} or {other}.")
                raise o.fault(node, sentence, one=FA.timeline, other=FA.outcome)
            if rule in (o.values(node, FA.concerns) or [rule]):
                yield Example(
                    label=o.text(node, SKOS.prefLabel) or o.label(owner),
                    timelines=timelines,
                    outcome=cast(model.Outcome, outcome),
                    records=o.string(node, FA.records) or "all",
                    until=o.string(node, FA.endsAt),
                    start=o.literal(node, FA.startsOn, datetime),
                    exception=None if owner == rule else str(owner),
                )

    def _check_together(self) -> None:
        by_id: dict[str, Rule] = {}
        for rule in self.rules:
            if (twin := by_id.setdefault(rule.id, rule)) is not rule:
                sentence = tr("{term} has the id of {twin}.")
                raise self.ontology.fault(URIRef(rule.iri), sentence, twin=URIRef(twin.iri))
        try:
            TopologicalSorter({rule.id: rule.yields_to for rule in self.rules}).prepare()
        except CycleError as error:
            first = URIRef(by_id[error.args[1][0]].iri)
            raise self.ontology.fault(first, tr("{term} yields to itself in the end.")) from None
