"""Where the regions differ: in what a key means, in which key says a thing, and in what a situation demands."""

from collections.abc import Sequence
from typing import Annotated

from msgspec import Meta, Struct

from ...kb import KnowledgeBase
from ...kb.model import CORE, Language, Region, Rule, Signal
from ..say.expectations import limit_of
from .conditions_in_words import RADIO, limit_in_words
from .fields import Answerable, Label, Sections, Weight
from .listings import keys_of


class KeyDifference(Struct, frozen=True):
    """A key or letter that means different things."""

    event: Annotated[str, Meta(description="`status` or `instruction`.")]
    value: Annotated[str, Meta(description="The key or letter.")]
    meanings: Annotated[dict[str, str | None], Meta(description="By region; null where it is not defined.")]


class MeaningDifference(Struct, frozen=True):
    """A meaning that different keys have."""

    meaning: Annotated[str, Meta(description="Its name.")]
    keys: Annotated[dict[str, str | None], Meta(description="By region; null where no key has it.")]


class Demand(Struct, frozen=True):
    """What one rule demands."""

    rule: Annotated[str, Meta(description="Its id.")]
    label: Label
    sections: Sections
    severity: Weight
    responsible: Answerable
    limit: Annotated[str | None, Meta(description="Its time limit in words, saying which part is ours.")]


class Situation(Struct, frozen=True):
    """A situation in which the regions demand different things."""

    topic: Annotated[str, Meta(description="Its name.")]
    demands: Annotated[dict[str, tuple[Demand, ...]], Meta(description="By region.")]


class Comparison(Struct, frozen=True):
    """Where the regions differ."""

    regions: Annotated[tuple[str, ...], Meta(description="The ids of those compared.")]
    keys: Annotated[tuple[KeyDifference, ...], Meta(description="The same key, another meaning.")]
    meanings: Annotated[tuple[MeaningDifference, ...], Meta(description="The same meaning, another key.")]
    situations: Annotated[tuple[Situation, ...], Meta(description="The same situation, other duties.")]


def compare(kb: KnowledgeBase, lang: Language = "en", regions: Sequence[str] = ()) -> Comparison:
    compared = [kb.region(region) for region in dict.fromkeys(regions or kb.regions)]
    keys = {region.id: keys_of(region.signals) for region in compared}
    return Comparison(
        regions=tuple(keys),
        keys=_key_differences(keys, lang),
        meanings=_meaning_differences(kb, keys, lang),
        situations=_situations(kb, compared, lang),
    )


def _sense(signal: Signal) -> frozenset[str]:
    """Two keys mean the same if they lie under the same classes, beyond the most general ones."""
    classes = signal.meanings - {signal.iri}
    general = {f"{CORE}{name}" for name in ("Message", "Status", "Instruction")}
    return classes if classes - general else signal.meanings


def _by_radio(signals: Sequence[Signal], words: Sequence[str], lang: Language) -> str | None:
    """One wording if all radios agree, else one for each."""
    said = list(zip(signals, words, strict=True))
    per_radio = {radio: "/".join(word for s, word in said if s.radio in (None, radio)) for radio in RADIO}
    if len(set(per_radio.values())) == 1:
        return per_radio["digital"] or None
    return "; ".join(f"{RADIO[radio][lang]}: {text}" for radio, text in per_radio.items() if text)


def _key_differences(keys: dict[str, list[Signal]], lang: Language) -> tuple[KeyDifference, ...]:
    """A key that a region leaves undefined is no difference of meaning."""
    differences = []
    all_keys = keys_of([signal for own in keys.values() for signal in own])
    for event, value in dict.fromkeys((s.event, s.value or "") for s in all_keys):
        found = {r: [s for s in own if (s.event, s.value) == (event, value)] for r, own in keys.items()}
        if len({_sense(signal) for signals in found.values() for signal in signals}) > 1:
            meanings = {r: _by_radio(own, [s.label[lang] for s in own], lang) for r, own in found.items()}
            differences.append(KeyDifference(event, value, meanings))
    return tuple(differences)


def _meaning_differences(
    kb: KnowledgeBase, keys: dict[str, list[Signal]], lang: Language
) -> tuple[MeaningDifference, ...]:
    statuses = {region: [s for s in own if s.event == "status"] for region, own in keys.items()}
    holders: dict[str, set[str]] = {}
    for signal in (signal for own in statuses.values() for signal in own):
        for meaning in signal.meanings - {signal.iri}:
            holders.setdefault(meaning, set()).add(signal.iri)
    differences = []
    core = {meaning: own for meaning, own in holders.items() if meaning.startswith(CORE)}
    for meaning, own_holders in sorted(core.items()):
        most_specific = not any(other < own_holders for other in core.values())
        if most_specific:
            found = {region: [s for s in own if s.iri in own_holders] for region, own in statuses.items()}
            spelled = {r: _by_radio(own, [s.value or "" for s in own], lang) for r, own in found.items()}
            if len(set(spelled.values())) > 1:
                differences.append(MeaningDifference(kb.labels[meaning][lang], spelled))
    return tuple(differences)


def _situations(kb: KnowledgeBase, regions: Sequence[Region], lang: Language) -> tuple[Situation, ...]:
    topics = {rule.topic for region in regions for rule in region.rules}
    situations = []
    for topic in (iri for iri in kb.labels if iri in topics):
        rules = {region.id: [rule for rule in region.rules if rule.topic == topic] for region in regions}
        if len({frozenset(map(_substance, own)) for own in rules.values()}) > 1:
            demands = {r: tuple(_demand(kb, rule, lang) for rule in own) for r, own in rules.items()}
            situations.append(Situation(kb.labels[topic][lang], demands))
    return tuple(situations)


def _substance(rule: Rule) -> object:
    exceptions = frozenset(exception.when for exception in rule.exceptions)
    scopes = rule.unit_scope, rule.mission_scope
    return rule.pattern, rule.severity, rule.responsible, scopes, rule.when, exceptions


def _demand(kb: KnowledgeBase, rule: Rule, lang: Language) -> Demand:
    limit = limit_of(rule)
    spelled = limit_in_words(kb, limit, lang) if limit else None
    return Demand(rule.id, rule.label[lang], rule.sections, rule.severity, rule.responsible, spelled)
