"""Which status usually follows which, for one kind of unit and mission."""

from itertools import pairwise

from ...kb import KnowledgeBase
from ...kb.model import Region, SequenceStep, StatusSequence
from .steps import Step, step_of
from .vocabulary import EventKind


class Usual:
    def __init__(self, kb: KnowledgeBase, region: Region, unit_type: str | None, mission: str | None) -> None:
        def fit(sequence: StatusSequence) -> set[str]:
            return {
                kb.membership(sequence.unit_scope, unit_type),
                kb.membership(sequence.mission_scope, mission),
            }

        sequences = [sequence for sequence in region.sequences if "outside" not in fit(sequence)]
        if not any(fit(sequence) == {"inside"} for sequence in sequences):
            sequences += (sequence for sequence in kb.sequences if "outside" not in fit(sequence))
        self._openings = [sequence.steps[0] for sequence in sequences]
        self._pairs = [pair for sequence in sequences for pair in pairwise(sequence.steps)]

    def follows(self, first: EventKind, second: EventKind) -> bool:
        before = step_of(first)
        resting = before == Step.NONE or before >= Step.FREE
        if resting and step_of(second) >= Step.FREE:
            return before != step_of(second)
        if (resting or before == Step.ALARMED) and any(_is(second, step) for step in self._openings):
            return True
        return any(_is(first, one) and _is(second, other) for one, other in self._pairs)

    def at_once(self, first: EventKind, second: EventKind) -> bool:
        return any(other.at_once and _is(first, one) and _is(second, other) for one, other in self._pairs)


def _is(kind: EventKind, step: SequenceStep) -> bool:
    return not kind.meanings.isdisjoint(step.meanings)
