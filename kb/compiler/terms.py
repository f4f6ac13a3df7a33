"""Reads the vocabulary of logs from the graph and the entailments."""

import re
from collections.abc import Iterable
from typing import Literal, cast

from rdflib import OWL, RDF, SKOS, URIRef
from rdflib.term import Node

from ..knowledge import channel_of
from ..model import Channel, Clue, Kind, Radio, Scope, Signal, Talkgroup, Text, tr
from .graph import FA, Ontology
from .reasoning import Entailments, scopes_of


class TermReader:
    def __init__(self, ontology: Ontology, entailments: Entailments) -> None:
        self.ontology, self.entailments = ontology, entailments
        self.channels = self._channels()
        self.unit_types = self.kinds(filter(self._is_class, entailments.under(FA.Unit)))
        self.missions = self.kinds(filter(self._is_class, entailments.under(FA.Mission)))

    def kinds(self, terms: Iterable[Node]) -> tuple[Kind, ...]:
        o, kinds = self.ontology, dict[str, Kind]()
        for term in sorted(terms, key=o.origins.__contains__):  # so that a clash is blamed on the added term
            notation, *others = o.strings(term, SKOS.notation) or ("",)
            if twin := kinds.get(notation.casefold()):
                raise o.fault(term, tr("{term} has the notation of {twin}."), twin=URIRef(twin.iri))
            if notation:
                aliases = (*others, *o.strings(term, FA.alias))
                kinds[notation.casefold()] = Kind(str(term), notation, o.label(term), aliases)
        return tuple(kinds.values())

    def class_under(self, node: Node, value: Node, top: Node) -> str:
        """The IRI of a value that has to be a named class below `top`."""
        if isinstance(value, URIRef) and self._is_class(value) and self.entailments.is_under(value, top):
            return str(value)
        sentence = tr("{term} names {value}, which is no named class under {top}.")
        raise self.ontology.fault(node, sentence, value=value, top=top)

    def classes(self, node: Node, predicate: Node, top: Node) -> tuple[str, ...]:
        return tuple(self.class_under(node, value, top) for value in self.ontology.values(node, predicate))

    def scope_of(self, node: Node, predicate: Node, top: Node) -> str | None:
        scope = self.ontology.one(node, predicate)
        return None if scope is None else self.class_under(node, scope, top)

    def radio(self, node: Node, predicate: Node) -> Radio | None:
        radio = self.ontology.string(node, predicate)
        if radio not in (None, "digital", "analog"):
            raise self.ontology.fault(node, tr('{term} needs "digital" or "analog".'))
        return cast(Radio | None, radio)

    def signals(self, region: str | None) -> tuple[Signal, ...]:
        terms = sorted(self.ontology.graph.subjects(FA.event, unique=True), key=str)
        return tuple(map(self._signal, self.ontology.in_region(terms, region)))

    def talkgroups(self, region: str) -> tuple[Talkgroup, ...]:
        groups = [term for term in self.entailments.under(FA.Talkgroup) if not self._is_class(term)]
        return tuple(map(self._talkgroup, self.ontology.in_region(groups, region)))

    def scopes(self) -> dict[str, Scope]:
        scopes = {}
        for top, kinds in ((FA.Unit, self.unit_types), (FA.Mission, self.missions)):
            members = {"": top} | {kind.notation: URIRef(kind.iri) for kind in kinds}
            for scope in scopes_of(self.ontology, top):
                inside = (n for n, term in members.items() if self.entailments.is_under(term, scope))
                outside = (n for n, term in members.items() if self.entailments.is_outside(term, scope))
                label = self.ontology.label(scope)
                scopes[str(scope)] = Scope(str(scope), label, frozenset(inside), frozenset(outside))
        return scopes

    def clues(self) -> tuple[Clue, ...]:
        return tuple(map(self._clue, self.ontology.instances(FA.Clue)))

    def labels(self) -> dict[str, Text]:
        o = self.ontology
        terms = [*o.graph.subjects(RDF.type, OWL.Class), *o.instances(FA.Role), *o.instances(FA.DefinedTerm)]
        terms += sorted(o.instances(FA.Topic), key=lambda topic: o.literal(topic, FA.position, int) or 0)
        return {str(term): o.label(term) for term in terms if isinstance(term, URIRef)}

    def _is_class(self, term: Node) -> bool:
        return (term, RDF.type, OWL.Class) in self.ontology.graph

    def _channels(self) -> tuple[Channel, ...]:
        o = self.ontology
        return tuple(
            Channel(
                id=o.string(term, SKOS.notation) or "",
                label=o.label(term),
                carries=o.strings(term, FA.carries),
                automatic=bool(o.literal(term, FA.automatic, bool)),
                keys_for=self.classes(term, FA.carriesKeysFor, FA.Message),
            )
            for term in sorted(o.instances(FA.Channel), key=lambda c: o.literal(c, FA.position, int) or 99)
        )

    def _signal(self, term: Node) -> Signal:
        o = self.ontology
        self.class_under(term, term, FA.Message)
        event, value = o.string(term, FA.event) or "", o.string(term, SKOS.notation)
        meanings = self.entailments.classes_of(term)
        channel = channel_of(self.channels, event, value, meanings)
        if channel is None:
            raise o.fault(term, tr("{term} has the event {event}, which no channel carries."), event=event)
        candidates = (found for m in o.values(term, FA.mightBe) for found in self.entailments.under(m))
        return Signal(
            iri=str(term),
            label=o.label(term),
            event=event,
            value=value,
            radio=self.radio(term, FA.radio),
            channel=channel,
            meanings=meanings,
            might_mean=frozenset(iri for found in candidates for iri in self.entailments.classes_of(found)),
            sections=o.sections(term),
            at_least=o.literal(term, FA.atLeast, float),
            above=o.literal(term, FA.above, float),
            at_most=o.literal(term, FA.atMost, float),
            below=o.literal(term, FA.below, float),
            unit_scope=self.scope_of(term, FA.unitScope, FA.Unit),
        )

    def _talkgroup(self, term: Node) -> Talkgroup:
        o = self.ontology
        classes = self.entailments.classes_of(term) - {str(term)}
        centre = o.one(term, FA.ofCentre)
        return Talkgroup(
            iri=str(term),
            names=o.strings(term, SKOS.notation) + o.strings(term, FA.alias),
            pattern=self._pattern(term),
            label=o.label(term),
            mode="".join(o.string(URIRef(kind), FA.mode) or "" for kind in classes),
            classes=classes,
            users=self.classes(term, FA.usedBy, FA.Unit),
            assigned_by=tuple(map(str, o.all_checked(term, FA.assignedBy, FA.Role))),
            centre=None if centre is None else str(centre),
            sections=o.sections(term),
        )

    def _pattern(self, term: Node) -> str | None:
        pattern = self.ontology.string(term, FA.pattern)
        try:
            re.compile(pattern or "")
        except re.error as error:
            raise self.ontology.fault(term, tr("{term} has a bad pattern: {why}."), why=str(error)) from None
        return pattern

    def _clue(self, term: Node) -> Clue:
        o = self.ontology

        def notations(predicate: Node, kind: Node) -> tuple[str, ...]:
            return tuple(o.strings(v, SKOS.notation)[0] for v in o.all_checked(term, predicate, kind))

        def suggested(predicate: Node, kinds: tuple[Kind, ...]) -> str | None:
            value = o.one(term, predicate)
            notation = next((kind.notation for kind in kinds if kind.iri == str(value)), None)
            if value is not None and notation is None:
                raise o.fault(term, tr("{term} suggests {value}, which has no notation."), value=value)
            return notation

        return Clue(
            iri=str(term),
            reads=cast(Literal["call_sign", "keyword"], o.string(term, FA.reads)),
            pattern=self._pattern(term) or "",
            regions=notations(FA.holdsIn, FA.Region),
            unit_type=suggested(FA.suggestsType, self.unit_types),
            mission=suggested(FA.suggestsMission, self.missions),
            flags=notations(FA.suggestsFlag, FA.Flag),
            region=o.notation(term, FA.suggestsRegion, FA.Region),
        )
