"""A region's rules, keys and talkgroups."""

from collections.abc import Sequence
from datetime import datetime

from msgspec import Struct

from ...kb import InputError, KnowledgeBase
from ...kb.model import CORE, Kind, Language, Membership, Radio, Responsible, Rule, Severity, Signal, tr

KEY_EVENTS = ("status", "instruction")


class RuleEntry(Struct, frozen=True):
    id: str
    region: str | None
    label: str
    sections: tuple[str, ...]
    severity: Severity
    responsible: Responsible
    topic: str | None
    pattern: str
    units: str | None  # its scope; None: all
    missions: str | None
    binds: Membership  # the unit type and mission that were asked about; "inside" if none were
    valid_from: datetime | None


class StatusEntry(Struct, frozen=True):
    event: str  # status or instruction
    value: str
    radio: Radio | None  # None: both
    label: str
    meanings: tuple[str, ...]  # IRIs, as inferred
    channel: str
    sections: tuple[str, ...]


class TalkgroupEntry(Struct, frozen=True):
    names: tuple[str, ...]
    pattern: str | None
    label: str
    mode: str
    purposes: tuple[str, ...]
    users: tuple[str, ...]
    assigned_by: tuple[str, ...]
    centre: str | None
    sections: tuple[str, ...]


def list_rules(
    kb: KnowledgeBase,
    region: str | None = None,
    lang: Language = "en",
    *,
    unit_type: str | None = None,
    mission: str | None = None,
) -> list[RuleEntry]:
    """Without the rules that surely do not bind the given unit type or mission."""
    unit_type = unit_type and _notation(kb.unit_types, unit_type, "unit_type")
    mission = mission and _notation(kb.missions, mission, "mission")
    entries = []
    for rule in kb.rules(region):
        asked = ((rule.unit_scope, unit_type), (rule.mission_scope, mission))
        memberships = {kb.membership(scope, notation) for scope, notation in asked if notation}
        if "outside" not in memberships:
            entries.append(rule_entry(kb, rule, lang, "unknown" if "unknown" in memberships else "inside"))
    return entries


def rule_entry(kb: KnowledgeBase, rule: Rule, lang: Language, binds: Membership = "inside") -> RuleEntry:
    def label(iri: str | None) -> str | None:
        return None if iri is None else kb.labels[iri][lang]

    return RuleEntry(
        id=rule.id,
        region=rule.region,
        label=rule.label[lang],
        sections=rule.sections,
        severity=rule.severity,
        responsible=rule.responsible,
        topic=label(rule.topic),
        pattern=type(rule.pattern).__name__.lower(),
        units=label(rule.unit_scope),
        missions=label(rule.mission_scope),
        binds=binds,
        valid_from=rule.valid_from or (kb.regions[rule.region].valid_from if rule.region else None),
    )


def _notation(kinds: Sequence[Kind], name: str, field: str) -> str:
    for kind in kinds:
        if name.casefold() in (word.casefold() for word in (kind.notation, *kind.aliases)):
            return kind.notation
    known = ", ".join(sorted(kind.notation for kind in kinds))
    cause = tr("There is no {field} {name!r}.", field=field, name=name)
    raise InputError(cause, tr("Use one of: {known}.", known=known), field=field)


def keys_of(signals: Sequence[Signal]) -> list[Signal]:
    keys = (signal for signal in signals if signal.event in KEY_EVENTS and signal.value)
    return sorted(keys, key=lambda s: (KEY_EVENTS.index(s.event), s.value or "", s.radio or ""))


def statuses(kb: KnowledgeBase, region: str, lang: Language = "en") -> list[StatusEntry]:
    """The crews' keys and the centre's letters."""
    entries = []
    for s in keys_of(kb.region(region).signals):
        label, meanings = s.label[lang], tuple(sorted(s.meanings - {s.iri}))
        entries.append(StatusEntry(s.event, s.value or "", s.radio, label, meanings, s.channel, s.sections))
    return entries


def talkgroups(kb: KnowledgeBase, region: str, lang: Language = "en") -> list[TalkgroupEntry]:
    modes = {f"{CORE}{name}" for name in ("Talkgroup", "TmoGroup", "DmoGroup", "AnalogChannel")}

    def labels(iris: Sequence[str]) -> tuple[str, ...]:
        return tuple(kb.labels[iri][lang] for iri in iris if iri in kb.labels)

    groups = sorted(kb.region(region).talkgroups, key=lambda g: (g.mode != "TMO", g.mode, g.names))
    return [
        TalkgroupEntry(
            names=group.names,
            pattern=group.pattern,
            label=group.label[lang],
            mode=group.mode,
            purposes=labels(sorted(group.classes - modes)),
            users=labels(group.users),
            assigned_by=labels(group.assigned_by),
            centre=next(iter(labels([group.centre or ""])), None),
            sections=group.sections,
        )
        for group in groups
    ]
