"""Reads what a clause states."""

from typing import Literal, get_args

from rdflib import RDF, SKOS, URIRef
from rdflib.term import Node

from ..model import Deadline, Duty, Term, tr
from .graph import FA, Ontology
from .terms import TermReader

DutyKind = Literal["obligation", "prohibition", "permission", "information"]
_KINDS: dict[Node | None, DutyKind] = {FA[kind.title()]: kind for kind in get_args(DutyKind)}
_PROPERTIES = (
    *(FA.checkedBy, FA.unobservableBecause, FA.bearer, FA.action, FA.content, FA.occasion),
    *(FA.unitScope, FA.missionScope, FA.dueBefore, FA.promptly),
    *(FA.deadlineSeconds, FA.noticeSeconds, FA.intervalSeconds),
)


class DutyReader:
    def __init__(self, ontology: Ontology, terms: TermReader) -> None:
        self.ontology, self.terms = ontology, terms

    def duty(self, node: Node) -> Duty:
        o = self.ontology
        o.only(node, _PROPERTIES)
        kind, text = _KINDS.get(o.one(node, RDF.type)), o.text(node, SKOS.definition)
        if kind is None or text is None:
            sentence = tr("{term} states something without a kind or a {property}.")
            raise o.fault(node, sentence, property=SKOS.definition)
        rules = tuple(map(o.id_of, o.all_checked(node, FA.checkedBy, FA.Rule)))
        reason = o.text(node, FA.unobservableBecause)
        if kind in ("obligation", "prohibition") and not (rules or reason):
            sentence = tr("{term} states a duty with neither {one} nor {other}.")
            raise o.fault(node, sentence, one=FA.checkedBy, other=FA.unobservableBecause)
        return Duty(
            kind=kind,
            text=text,
            coverage="checked" if rules else "unobservable" if reason else "informative",
            rules=rules,
            reason=reason,
            iri=str(node) if isinstance(node, URIRef) else None,
            bearers=o.terms(node, FA.bearer, FA.Role),
            actions=o.terms(node, FA.action, FA.Action),
            contents=self._classes(node, FA.content, FA.Message),
            occasions=self._meanings_or(FA.Occasion, node, FA.occasion),
            unit_scopes=self._classes(node, FA.unitScope, FA.Unit),
            mission_scopes=self._classes(node, FA.missionScope, FA.Mission),
            deadline=self._deadline(node),
        )

    def _deadline(self, node: Node) -> Deadline | None:
        deadline = Deadline(
            seconds=self._seconds(node, FA.deadlineSeconds),
            notice_seconds=self._seconds(node, FA.noticeSeconds),
            interval_seconds=self._seconds(node, FA.intervalSeconds),
            before=self._meanings_or(FA.Moment, node, FA.dueBefore),
            promptly=bool(self.ontology.literal(node, FA.promptly, bool)),
        )
        return None if deadline == Deadline() else deadline

    def _seconds(self, node: Node, predicate: Node) -> int | None:
        seconds = self.ontology.literal(node, predicate, int)
        if seconds is not None and seconds < 0:
            raise self.ontology.fault(node, tr("{term} has a {property} out of range."), property=predicate)
        return seconds

    def _classes(self, node: Node, predicate: Node, top: Node) -> tuple[Term, ...]:
        return tuple(self.ontology.term(URIRef(iri)) for iri in self.terms.classes(node, predicate, top))

    def _meanings_or(self, kind: Node, node: Node, predicate: Node) -> tuple[Term, ...]:
        o = self.ontology
        values = o.values(node, predicate)
        for value in values:
            if not isinstance(value, URIRef):
                raise o.fault(node, tr("{term} has a {property} without an IRI."), property=predicate)
            if not (self.terms.entailments.is_under(value, FA.Message) or o.values(value, FA.signal)):
                o.checked(node, value, kind)
        return tuple(map(o.term, values))
