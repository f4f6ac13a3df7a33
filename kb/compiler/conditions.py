"""Reads conditions, moments and time limits."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import time
from hashlib import sha256
from typing import Literal, cast

from msgspec.structs import replace
from rdflib import SKOS, URIRef
from rdflib.term import Node

from .. import model
from ..model import Condition, Events, Limit, Moment, Span, tr
from .graph import FA, Ontology
from .terms import TermReader

_SEARCH = (FA.withinSeconds, FA.tolerance, FA.span, FA.sameValue, FA.seenOnly)
_CALENDAR = (FA.fromTime, FA.toTime, FA.weekday, FA.weekOfMonth, FA.month)
_ANYWHERE = (FA.clause, FA.region)
_LONGEST_SECONDS = 10**9


def any_of(parts: list[Condition]) -> Condition:
    return parts[0] if len(parts) == 1 else model.AtLeast(1, tuple(parts))


class ConditionReader:
    def __init__(self, o: Ontology, terms: TermReader) -> None:
        self.ontology, self.terms = o, terms
        self._open: list[Node] = []
        # Each kind of condition: the property that marks it, those that may go with it, and its reader.
        self._kinds: list[tuple[Node, tuple[Node, ...], Callable[[Node], Condition]]] = [
            (FA.allOf, (), lambda n: self._at_least(n, FA.allOf, len(o.values(n, FA.allOf)))),
            (FA.anyOf, (), lambda n: self._at_least(n, FA.anyOf, 1)),
            (FA.minimum, (FA.among,), lambda n: self._at_least(n, FA.among, o.literal(n, FA.minimum, int))),
            (FA["not"], (), lambda n: model.Not(self._condition(cast(Node, o.one(n, FA["not"]))))),
            (FA.unitIs, (), lambda n: self._classes(n, FA.unitIs, FA.Unit, model.UnitIs)),
            (FA.missionIs, (FA.seenOnly,), self._mission_is),
            (FA.groupIs, (), lambda n: self._classes(n, FA.groupIs, FA.Talkgroup, model.GroupIs)),
            (FA.radioIs, (), lambda n: model.RadioIs(terms.radio(n, FA.radioIs) or "digital")),
            (FA.flagged, (FA.seenOnly,), self._flagged),
            (FA.eventIs, (), lambda n: model.EventIs(self.events(n, FA.eventIs))),
            (FA.inStatus, (), lambda n: model.InStatus(self.events(n, FA.inStatus))),
            (FA.repeats, (), lambda n: model.Repeats(self.events(n, FA.repeats))),
            (FA.earlier, (FA.since, *_SEARCH), lambda n: self._occurs(n, "earlier", FA.since)),
            (FA.later, (FA.until, *_SEARCH), lambda n: self._occurs(n, "later", FA.until)),
            (FA.othersAfter, (FA.othersBefore,), self._others_between),
            *((marker, _CALENDAR, self._calendar) for marker in _CALENDAR),
        ]

    def condition(self, node: Node, predicate: Node) -> Condition | None:
        """The condition under a property; several values must all hold."""
        parts = tuple(map(self._condition, self.ontology.values(node, predicate)))
        return model.AtLeast(len(parts), parts) if len(parts) > 1 else next(iter(parts), None)

    def events(self, node: Node, predicate: Node) -> Events:
        return tuple(self._moment(node, value) for value in self.ontology.values(node, predicate))

    def limit(self, node: Node, predicate: Node) -> Limit | None:
        o = self.ontology
        figure, tolerances = o.one(node, predicate), o.values(node, FA.tolerance)
        if figure is None:
            if tolerances:
                raise o.fault(node, tr("{term} has a tolerance but no {property}."), property=predicate)
            return None
        named = isinstance(figure, URIRef)
        seconds = 0 if named else o.literal(node, predicate, int) or 0
        if not 0 <= seconds <= _LONGEST_SECONDS:
            raise o.fault(node, tr("{term} has a {property} out of range."), property=predicate)
        parameters = [figure, *tolerances] if named else tolerances
        return Limit(seconds, tuple(o.id_of(o.checked(node, p, FA.Parameter)) for p in parameters))

    def span(self, node: Node, default: Span = "run") -> Span:
        return cast(Span, self.ontology.notation(node, FA.span, FA.Span) or default)

    def switch(self, node: Node, predicate: Node) -> bool:
        return bool(self.ontology.literal(node, predicate, bool))

    def needs(self, node: Node) -> tuple[str, ...]:
        o = self.ontology
        named = o.values(node, FA.needs)
        needed = (v if o.is_a(v, FA.LogProperty) else o.checked(node, v, FA.Channel) for v in named)
        return tuple(o.string(value, SKOS.notation) or "" for value in needed)

    @contextmanager
    def _reading(self, node: Node) -> Iterator[None]:
        if node in self._open:
            raise self.ontology.fault(node, tr("{term} is defined through itself."))
        self._open.append(node)
        yield
        self._open.pop()

    def _condition(self, node: Node) -> Condition:
        o = self.ontology
        for marker, companions, read in self._kinds:
            if o.values(node, marker):
                o.only(node, (marker, *companions, FA.oppositeLabel, *_ANYWHERE))
                with self._reading(node):
                    found = read(node)
                label = o.text(node, SKOS.prefLabel) or found.label
                opposite = o.text(node, FA.oppositeLabel) or found.opposite_label
                return replace(found, label=label, opposite_label=opposite)
        raise o.fault(node, tr("{term} is or holds something that is no condition."))

    def _moment(self, user: Node, node: Node) -> Moment:
        o = self.ontology
        if not o.values(node, FA.signal):
            meaning = self.terms.class_under(user, node, FA.Message)
            return Moment(meaning, o.label(node), frozenset([meaning]))
        o.only(node, (FA.signal, FA.when, FA.needs, *_ANYWHERE))
        with self._reading(node):
            bases, when = self.events(node, FA.signal), self.condition(node, FA.when)
        if any(base.when for base in bases):
            narrowed = model.EventIs(bases)
            when = narrowed if when is None else model.AtLeast(2, (narrowed, when))
        meanings = frozenset(meaning for base in bases for meaning in base.meanings)
        needs = tuple(sorted({*self.needs(node), *(need for base in bases for need in base.needs)}))
        either = tr(" or ").join(base.label for base in bases)
        label = o.text(node, SKOS.prefLabel) or either
        # The checker caches by IRI, so a blank moment needs one that follows from its content.
        digest = sha256(repr((sorted(meanings), when, needs)).encode()).hexdigest()[:16]
        iri = str(node) if isinstance(node, URIRef) else f"_:{digest}"
        named = label.en != either.en and label.de != either.de
        return Moment(iri, label, meanings, when, needs, named)

    def _at_least(self, node: Node, predicate: Node, count: int | None) -> Condition:
        parts = tuple(map(self._condition, self.ontology.values(node, predicate)))
        if count is None or not 0 < count <= len(parts):
            raise self.ontology.fault(node, tr("{term} has a {property} out of range."), property=FA.minimum)
        return model.AtLeast(count, parts)

    def _classes(self, node: Node, predicate: Node, top: Node, kind: Callable[[str], Condition]) -> Condition:
        return any_of([kind(iri) for iri in self.terms.classes(node, predicate, top)])

    def _mission_is(self, node: Node) -> Condition:
        seen_only = self.switch(node, FA.seenOnly)
        return self._classes(node, FA.missionIs, FA.Mission, lambda scope: model.MissionIs(scope, seen_only))

    def _flagged(self, node: Node) -> Condition:
        o = self.ontology
        flags, seen_only = o.all_checked(node, FA.flagged, FA.Flag), self.switch(node, FA.seenOnly)
        return any_of([model.Flagged(o.string(flag, SKOS.notation) or "", seen_only) for flag in flags])

    def _occurs(self, node: Node, direction: Literal["earlier", "later"], bound: Node) -> Condition:
        return model.Occurs(
            direction=direction,
            events=self.events(node, FA[direction]),
            bound=self.events(node, bound),
            within=self.limit(node, FA.withinSeconds),
            span=self.span(node),
            same_value=self.switch(node, FA.sameValue),
            seen_only=self.switch(node, FA.seenOnly),
        )

    def _others_between(self, node: Node) -> Condition:
        return model.OthersBetween(self.events(node, FA.othersAfter), self.events(node, FA.othersBefore))

    def _calendar(self, node: Node) -> Condition:
        o = self.ontology

        def second(predicate: Node) -> int | None:
            text = o.string(node, predicate)
            clock = None if text is None else time.fromisoformat(text)
            return None if clock is None else clock.hour * 3600 + clock.minute * 60 + clock.second

        try:
            numbers = [tuple(map(int, o.strings(node, p))) for p in (FA.weekday, FA.weekOfMonth, FA.month)]
            return model.Calendar(second(FA.fromTime), second(FA.toTime), *numbers)
        except ValueError as error:
            raise o.fault(node, tr("{term} has a bad time or day: {why}."), why=str(error)) from None
