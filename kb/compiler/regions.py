"""Reads each region with its ledger."""

import re
from datetime import datetime
from typing import cast
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from rdflib import DCTERMS, RDF, SKOS
from rdflib.term import Node

from ..model import Amendment, Clause, Definition, Reading, Region, Role, Rule, Text, tr
from .duties import DutyReader
from .graph import FA, Ontology
from .rules import acts_as
from .sequences import read_sequences
from .terms import TermReader


class RegionReader:
    def __init__(self, ontology: Ontology, terms: TermReader, rules: list[Rule]) -> None:
        self.ontology, self.terms, self.rules = ontology, terms, rules
        self.duties = DutyReader(ontology, terms)

    def regions(self) -> dict[str, Region]:
        regions: dict[str, Region] = {}
        for node in self.ontology.instances(FA.Region):
            region = self._region(node)
            if region.id == "core" or regions.setdefault(region.id, region) is not region:
                raise self.ontology.fault(node, tr("{term} has a notation that is taken."))
        return dict(sorted(regions.items()))

    def _region(self, node: Node) -> Region:
        o = self.ontology
        region = o.string(node, SKOS.notation) or ""
        contents = tuple((o.string(node, FA.contents) or "").split())

        def own(kind: Node) -> list[Node]:
            return o.in_region(o.instances(kind), region)

        def place(section: str) -> tuple[int, list[str]]:
            listed = contents.index(section) if section in contents else len(contents)
            return listed, [part.zfill(9) for part in re.split(r"(\d+)", section)]

        rules = (rule for rule in self.rules if rule.region == region)
        return Region(
            id=region,
            iri=str(node),
            label=o.label(node),
            title=o.string(node, DCTERMS.title) or "",
            timezone=self._timezone(node),
            valid_from=o.literal(node, FA.validFrom, datetime),
            valid_until=o.valid_until(node),
            successors=tuple(o.string(other, SKOS.notation) or "" for other in o.successors(node, FA.Region)),
            remark=o.text(node, SKOS.historyNote),
            contents=contents,
            signals=self.terms.signals(region),
            talkgroups=self.terms.talkgroups(region),
            roles=tuple(map(self._role, own(FA.Role))),
            definitions=tuple(map(self._definition, own(FA.DefinedTerm))),
            amendments=tuple(sorted(map(self._amendment, own(FA.Amendment)), key=lambda a: a.valid_from)),
            clauses=tuple(sorted(map(self._clause, own(FA.Clause)), key=lambda c: place(c.section))),
            readings=tuple(sorted(map(self._reading, own(FA.Reading)), key=lambda r: place(r.sections[0]))),
            rules=tuple(sorted(rules, key=lambda rule: place(rule.sections[0]))),
            sequences=read_sequences(o, self.terms, region),
        )

    def _timezone(self, node: Node) -> str:
        zone = self.ontology.string(node, FA.timezone) or ""
        try:
            return ZoneInfo(zone).key
        except (ZoneInfoNotFoundError, ValueError, OSError):
            raise self.ontology.fault(node, tr("{term} has the unknown zone {zone}."), zone=zone) from None

    def _role(self, node: Node) -> Role:
        o = self.ontology
        decides, powers = o.text(node, FA.mayDecide), o.terms(node, FA.hasPower, FA.Power)
        return Role(str(node), o.label(node), acts_as(o, node), decides, o.sections(node), powers)

    def _definition(self, node: Node) -> Definition:
        o = self.ontology
        kind = o.strings(node, RDF.type)[0]
        return Definition(str(node), kind, o.label(node), o.text(node, SKOS.definition), o.sections(node))

    def _amendment(self, node: Node) -> Amendment:
        o = self.ontology
        valid_from = cast(datetime, o.literal(node, FA.validFrom, datetime))
        return Amendment(o.label(node), valid_from, o.sections(node))

    def _reading(self, node: Node) -> Reading:
        o = self.ontology
        flaw, reading = cast(Text, o.text(node, FA.flaw)), cast(Text, o.text(node, FA.readAs))
        rules = tuple(map(o.id_of, o.values(node, FA.concerns)))
        return Reading(str(node), flaw, reading, o.sections(node), rules)

    def _clause(self, node: Node) -> Clause:
        o = self.ontology
        duties = tuple(map(self.duties.duty, o.values(node, FA.states)))
        return Clause(str(node), o.string(node, FA.section) or "", o.label(node), duties)
