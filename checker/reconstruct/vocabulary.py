"""What a region's events mean, and which meanings a log would show."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from ...kb import KnowledgeBase
from ...kb.model import CORE, Events, Moment, Region, Signal, Talkgroup, Text, tr

ALARM = f"{CORE}Alarm"
EFFECTIVE_STATUS = f"{CORE}EffectiveStatus"
ENGAGED = f"{CORE}Engaged"
AT_DESTINATION = f"{CORE}AtDestination"
ENDED = f"{CORE}AssignmentEnded"
AT_STATION = f"{CORE}AvailableAtStation"
SET_BY_CENTRE = f"{CORE}SetByCentre"
CORRECT_STATUS = f"{CORE}CorrectStatus"
_SPARING = (f"{CORE}StandDown", CORRECT_STATUS)

_KEYS = {
    "status": tr("status {value}"),
    "set_status": tr("status {value} set by the centre"),
    "instruction": tr("instruction {value}"),
}


@dataclass(frozen=True)
class EventKind:
    """One combination of event, value and radio that occurs in a log."""

    event: str
    value: str
    meanings: frozenset[str]
    might_mean: frozenset[str]
    label: Text


class Vocabulary:
    def __init__(
        self, kb: KnowledgeBase, region: Region, unit_types: Collection[str | None] | None = None
    ) -> None:
        """`unit_types` are those of the log, if there is one: keys of other units then do not count."""
        self.region, self._kb = region, kb
        self.signals = tuple(
            signal
            for signal in kb.signals + region.signals
            if not signal.unit_scope
            or unit_types is None
            or any(kb.membership(signal.unit_scope, unit_type) != "outside" for unit_type in unit_types)
        )
        self.depends_on_unit = any(signal.unit_scope for signal in self.signals)
        self._by_meaning: dict[str, list[Signal]] = {}
        for signal in self.signals:
            for meaning in signal.meanings:
                self._by_meaning.setdefault(meaning, []).append(signal)

    def kind_of(self, event: str, value: str, radio: str, unit_type: str | None = None) -> EventKind:
        """Where the unit's type leaves open what a key means, only what its readings share is certain."""
        # A status that the centre sets means what the same key means when the crew presses it.
        events = (event, "status") if event == "set_status" else (event,)
        signals = [
            s for s in self.signals if s.event in events and s.radio in (None, radio) and _covers(s, value)
        ]
        general = [s for s in signals if s.value is None and not s.unit_scope]
        own = [s for s in signals if s not in general]
        readings = [general + reading for reading in self._kb.signals_for(own, unit_type)]
        meanings = [frozenset(m for signal in reading for m in signal.meanings) for reading in readings]
        certain = frozenset.intersection(*meanings)
        possible = [signal.might_mean for reading in readings for signal in reading]
        if event == "instruction" and not own:
            possible += [meant - certain for meant in self._sparing_elsewhere(value)]
        closest = max(
            readings[0], key=lambda signal: (signal.value is not None, len(signal.meanings)), default=None
        )
        return EventKind(
            event,
            value,
            certain,
            (frozenset.union(*meanings) - certain).union(*possible),
            _label(event, value, closest),
        )

    def _sparing_elsewhere(self, letter: str) -> list[frozenset[str]]:
        """Few regulations list all of a centre's letters. Another's meaning can spare a crew, but not bind it."""
        signals = (signal for region in self._kb.regions.values() for signal in region.signals)
        meant = (s.meanings for s in signals if (s.event, s.value) == ("instruction", letter))
        return [meanings for meanings in meant if not meanings.isdisjoint(_SPARING)]

    def signals_of(self, meanings: Collection[str], radios: Collection[str]) -> list[Signal]:
        found = {signal.iri: signal for meaning in meanings for signal in self._by_meaning.get(meaning, ())}
        return [signal for signal in found.values() if signal.radio is None or signal.radio in radios]

    def groups_called(self, name: str) -> list[Talkgroup]:
        groups, plain = self.region.talkgroups, _plain(name)
        named = [group for group in groups if plain in map(_plain, group.names)]
        return named or [g for g in groups if g.pattern and re.fullmatch(g.pattern, name, re.IGNORECASE)]

    def group_classes(self, name: str) -> frozenset[str]:
        """What the regulation says that a talkgroup is."""
        classes = frozenset(iri for group in self.groups_called(name) for iri in group.classes)
        return classes or frozenset({f"{CORE}Talkgroup", f"{CORE}UnlistedGroup"})

    def describe(
        self, events: Events, radios: Collection[str] = ("digital", "analog"), most_keys: int = 3
    ) -> Text:
        """The events in words, with their keys in this region where those are few."""
        return tr(" or ").join(self._name(moment, radios, most_keys) for moment in events)

    def _name(self, moment: Moment, radios: Collection[str], most_keys: int) -> Text:
        """A single key has the name that the regulation gives it, as it has in the log."""
        signals = self.signals_of(moment.meanings, radios)
        signals = [s for s in signals if not s.unit_scope] or signals
        keys = sorted({s.value for s in signals if s.value and s.event in _KEYS})
        narrowed = moment.when and not moment.iri.startswith("_:")  # its label says how
        if narrowed or not 0 < len(keys) <= most_keys or len({s.event for s in signals}) > 1:
            return moment.label
        key = _KEYS[signals[0].event]
        if keys[1:]:
            several = key.format(value=_EITHER.format(first=", ".join(keys[:-1]), last=keys[-1]))
            return _WITH_MEANING.format(key=several, meaning=moment.label)
        key, names = key.format(value=keys[0]), {s.label for s in signals if s.value}
        return _WITH_MEANING.format(key=key, meaning=names.pop()) if len(names) == 1 else key


_EITHER = tr("{first} or {last}")
_WITH_MEANING = tr("{key} ({meaning})")


def _covers(signal: Signal, value: str) -> bool:
    bounds = (signal.at_least, signal.above, signal.at_most, signal.below)
    if all(bound is None for bound in bounds):
        return signal.value in (None, value)
    name, _, written = value.partition("=")
    try:
        amount = float(written.replace(",", "."))
    except ValueError:
        return False
    return (
        name == signal.value
        and (signal.at_least is None or amount >= signal.at_least)
        and (signal.above is None or amount > signal.above)
        and (signal.at_most is None or amount <= signal.at_most)
        and (signal.below is None or amount < signal.below)
    )


def _label(event: str, value: str, signal: Signal | None) -> Text:
    if event in _KEYS:
        key = _KEYS[event].format(value=value)
        return _WITH_MEANING.format(key=key, meaning=signal.label) if signal and signal.value else key
    label = signal.label if signal else Text.plain(event)
    said = not value or (signal is not None and signal.value == value)
    return label if said else _WITH_MEANING.format(key=label, meaning=value)


def _plain(name: str) -> str:
    return re.sub(r"[\s_-]+", "", name).casefold()
