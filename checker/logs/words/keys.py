"""A region's keys: which exist, which has a meaning, and in what order a run sends them."""

from collections.abc import Iterator
from functools import cached_property
from itertools import combinations

from ....kb.knowledge import KnowledgeBase
from ....kb.model import CORE, LANGUAGES, Signal, StatusSequence
from ..cells import fold
from .steps import MEANINGS

ACCEPTED, ENGAGED, AVAILABLE = (CORE + name for name in ("AssignmentAccepted", "Engaged", "Available"))
EFFECTIVE, OUT_OF_SERVICE = CORE + "EffectiveStatus", CORE + "OutOfService"
# One key may serve where others have two.
NARROWER = {
    AVAILABLE: {MEANINGS["available_by_radio"], MEANINGS["available_at_station"]},
    CORE + "CallRequest": {MEANINGS["call_request"], MEANINGS["urgent_call_request"]},
}


class Keys:
    """As they hold for one radio, unit type and mission. Without a region, there are none."""

    def __init__(
        self,
        kb: KnowledgeBase,
        region: str | None,
        radio: str = "digital",
        unit_type: str | None = None,
        mission: str | None = None,
    ) -> None:
        self._kb, self.region, self._unit_type, self._mission = kb, region, unit_type, mission
        signals = [s for s in kb.regions[region].signals if s.value] if region else []
        self.letters = {s.value: s.meanings for s in signals if s.event == "instruction" and s.value}
        by_key: dict[str, list[Signal]] = {}
        for signal in (s for s in signals if s.event == "status"):
            by_key.setdefault(signal.value or "", []).append(signal)
        self.meanings: dict[str, frozenset[str]] = {}
        for key, found in by_key.items():
            own = kb.signals_for([s for s in found if s.radio in (None, radio)], unit_type)[0]
            self.meanings[key] = _widened(frozenset(meaning for s in own for meaning in s.meanings))
        self._signals = by_key

    @cached_property
    def _labels(self) -> dict[str, str]:
        signals = ((key, signal) for key, found in self._signals.items() for signal in found)
        labels = {(fold(signal.label[lang]), key) for key, signal in signals for lang in LANGUAGES}
        names = [name for name, _ in labels]
        return {name: key for name, key in labels if names.count(name) == 1}

    def spelled(self, word: str) -> str | None:
        """The key, whatever its case and leading zeros."""
        if word in self.meanings:
            return word
        return next((key for key in self.meanings if _bare(key) == _bare(word)), None)

    def labelled(self, word: str) -> str | None:
        """The key that the regulation itself calls so."""
        return self._labels.get(fold(word))

    def key_for(self, meaning: str) -> str | None:
        """Of several, the one that says least besides."""
        keys = [key for key, meanings in self.meanings.items() if meaning in meanings]
        return min(keys, key=lambda key: len(self.meanings[key]), default=None)

    def translated(self, key: str, other: "Keys") -> str | None:
        """The key that means here what that one means there."""
        shared = [m for m in MEANINGS.values() if m in other.meanings.get(key, ())]
        if shared and shared[0] not in self.meanings.get(key, ()):
            return self.key_for(shared[0])
        return key if shared or self.region == other.region else None

    def contradict(self, key: str, meanings: tuple[str, ...]) -> bool:
        """Whether words with these meanings cannot stand beside the key."""
        return bool(meanings) and key in self.meanings and self.meanings[key].isdisjoint(meanings)

    @cached_property
    def order(self) -> tuple[str, ...]:
        """The keys that have a place in a run. The usual order settles what the region's leaves open."""
        own = self._pairs(self._kb.regions[self.region].sequences if self.region else ())
        usual = self._pairs(self._kb.sequences)
        before: set[tuple[str, str]] = set()
        for first, second in (*(pair for pair in own if pair[::-1] not in own), *usual):
            if (second, first) not in before:
                earlier = {first, *(a for a, b in before if b == first)}
                later = {second, *(b for a, b in before if a == second)}
                before |= {(a, b) for a in earlier for b in later}
        placed = {key for pair in (*own, *usual) for key in pair}
        return tuple(sorted(placed, key=lambda key: (sum(b == key for _, b in before), key)))

    def _pairs(self, sequences: tuple[StatusSequence, ...]) -> list[tuple[str, str]]:
        """Each key with each that follows it, in the sequences that tell of a whole run of this kind."""
        inside = (
            list(dict.fromkeys(self._run(sequence)))
            for sequence in sequences
            if self._kb.membership(sequence.unit_scope, self._unit_type) == "inside"
            and self._kb.membership(sequence.mission_scope, self._mission) == "inside"
        )
        runs = (keys for keys in inside if any(ACCEPTED in self.meanings[key] for key in keys))
        return [pair for keys in runs for pair in combinations(keys, 2)]

    def _run(self, sequence: StatusSequence) -> Iterator[str]:
        """A call request or going out of service may come at any time, and so has no place."""
        free = False
        for step in sequence.steps:
            keys = [key for key, meanings in self.meanings.items() if meanings & step.meanings]
            if free and any(ENGAGED in self.meanings[key] for key in keys):
                return  # the next run begins
            effective = (key for key in keys if EFFECTIVE in self.meanings[key])
            keys = [key for key in effective if OUT_OF_SERVICE not in self.meanings[key]]
            free = free or any(AVAILABLE in self.meanings[key] for key in keys)
            yield from keys


def _widened(meanings: frozenset[str]) -> frozenset[str]:
    return meanings.union(*(kinds for m, kinds in NARROWER.items() if m in meanings and not kinds & meanings))


def _bare(key: str) -> str:
    return key.casefold().lstrip("0") or key[:1]
