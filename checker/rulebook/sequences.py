"""The usual orders of statuses, in a region's own keys."""

from typing import Annotated

from msgspec import Meta, Struct

from ...kb import KnowledgeBase
from ...kb.model import Language, Region, SequenceStep, StatusSequence
from .fields import Iri, Label, MissionScope, Sections, UnitScope
from .listings import keys_of


class SequenceStatus(Struct, frozen=True):
    """A status that fills a step."""

    meaning: Iri
    label: Label
    keys: Annotated[tuple[str, ...], Meta(description="The keys that have this meaning in the region.")]


class StepEntry(Struct, frozen=True):
    """One place in a sequence."""

    statuses: Annotated[tuple[SequenceStatus, ...], Meta(description="Any of them will do.")]
    at_once: Annotated[bool, Meta(description="It follows the step before within seconds.")]


class SequenceEntry(Struct, frozen=True):
    """The order in which statuses usually come in one kind of run. It demands nothing."""

    iri: Iri
    label: Label
    sections: Sections
    units: UnitScope
    missions: MissionScope
    steps: Annotated[tuple[StepEntry, ...], Meta(description="In their order.")]


def sequences(kb: KnowledgeBase, region: str, lang: Language = "en") -> list[SequenceEntry]:
    """In the order of the regulation. A region that states none gets the general ones that its keys allow."""
    book = kb.region(region)
    places = {clause.section: place for place, clause in enumerate(book.clauses)}
    own = sorted(
        book.sequences, key=lambda s: (sorted(places.get(n, 0) for n in s.sections)[:1], -len(s.steps))
    )
    entries = [_sequence(kb, book, sequence, lang) for sequence in own or kb.sequences]
    return [e for e in entries if own or all(any(s.keys for s in step.statuses) for step in e.steps)]


def _sequence(kb: KnowledgeBase, region: Region, sequence: StatusSequence, lang: Language) -> SequenceEntry:
    def status(meaning: str) -> SequenceStatus:
        signals = [s for s in keys_of(region.signals) if meaning in s.meanings]
        signals = [s for s in signals if not s.unit_scope] or signals
        keys = tuple(dict.fromkeys(signal.value or "" for signal in signals))
        return SequenceStatus(meaning, kb.labels[meaning][lang], keys)

    def step(given: SequenceStep) -> StepEntry:
        statuses = sorted(map(status, given.meanings), key=lambda s: (s.keys, s.meaning))
        return StepEntry(tuple(statuses), given.at_once)

    units, missions = (s and kb.labels[s][lang] for s in (sequence.unit_scope, sequence.mission_scope))
    steps = tuple(map(step, sequence.steps))
    return SequenceEntry(sequence.iri, sequence.label[lang], sequence.sections, units, missions, steps)
