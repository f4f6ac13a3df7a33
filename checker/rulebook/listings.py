"""A region's rules, keys and talkgroups."""

from collections.abc import Sequence
from typing import Annotated

from msgspec import Meta, Struct

from ...kb import InputError, KnowledgeBase
from ...kb.model import CORE, Kind, Language, Membership, Radio, Rule, Signal, tr
from .fields import (
    Answerable,
    Label,
    MissionScope,
    Sections,
    Successors,
    UnitScope,
    ValidFrom,
    ValidUntil,
    Weight,
)

KEY_EVENTS = ("status", "instruction")


class RuleEntry(Struct, frozen=True):
    """A rule in brief."""

    id: Annotated[str, Meta(description="The id by which findings name it.")]
    region: Annotated[str | None, Meta(description="Null for a plausibility hint, which holds everywhere.")]
    label: Label
    sections: Sections
    severity: Weight
    responsible: Answerable
    topic: Annotated[str | None, Meta(description="The situation that it is about.")]
    pattern: Annotated[
        str, Meta(description="response, procedure, recurrence, precedence, prohibition or exclusion.")
    ]
    units: UnitScope
    missions: MissionScope
    binds: Annotated[
        Membership, Meta(description="Whether it surely binds the unit type and mission asked about.")
    ]
    valid_from: ValidFrom
    valid_until: ValidUntil = None
    successors: Successors = ()


class StatusEntry(Struct, frozen=True):
    """A crew's key or a letter of the centre."""

    event: Annotated[str, Meta(description="`status` or `instruction`.")]
    value: Annotated[str, Meta(description="The key or letter.")]
    radio: Annotated[Radio | None, Meta(description="The only radio on which it means this; null for both.")]
    label: Label
    meanings: Annotated[
        tuple[str, ...], Meta(description="The IRIs of everything that it is inferred to mean.")
    ]
    channel: Annotated[str, Meta(description="What a log has to record to show it.")]
    sections: Sections
    units: UnitScope = None


class TalkgroupEntry(Struct, frozen=True):
    """A talkgroup, a family of them or an analogue channel."""

    names: Annotated[tuple[str, ...], Meta(description="What logs call it.")]
    pattern: Annotated[str | None, Meta(description="A regular expression for the names of a family.")]
    label: Label
    mode: Annotated[str, Meta(description="`TMO`, `DMO` or `analog`.")]
    purposes: Annotated[tuple[str, ...], Meta(description="The kinds of group that it is.")]
    users: Annotated[tuple[str, ...], Meta(description="The classes of units that may use it.")]
    assigned_by: Annotated[tuple[str, ...], Meta(description="The roles that decide who uses it.")]
    centre: Annotated[str | None, Meta(description="The other centre that it belongs to.")]
    sections: Sections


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

    region = kb.regions[rule.region] if rule.region else None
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
        valid_from=rule.valid_from or (region.valid_from if region else None),
        valid_until=min(
            filter(None, (rule.valid_until, region.valid_until if region else None)), default=None
        ),
        successors=rule.successors,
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
        units = s.unit_scope and kb.labels[s.unit_scope][lang]
        entries.append(
            StatusEntry(s.event, s.value or "", s.radio, label, meanings, s.channel, s.sections, units)
        )
    return entries


def talkgroups(
    kb: KnowledgeBase, region: str, lang: Language = "en", *, unit_type: str | None = None
) -> list[TalkgroupEntry]:
    """With a unit type, only the groups that it may use, or might as far as the type tells."""
    notation = unit_type and _notation(kb.unit_types, unit_type, "unit_type")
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
        if not notation or any(kb.membership(users, notation) != "outside" for users in group.users)
    ]
