"""Who has to do what and how soon, and who may decide what."""

from collections.abc import Iterable, Iterator
from typing import Annotated, Literal

from msgspec import Meta, Struct

from ...kb import KnowledgeBase
from ...kb.model import CORE, Deadline, Duty, Language, Region, Responsible, Term, Text, tr
from ..say.labels import duration
from .fields import Iri, Label, Sections, TermRef, refs

_SIDES: dict[str, Responsible] = {
    f"{CORE}Crew": "crew",
    f"{CORE}Centre": "centre",
    f"{CORE}Commander": "commander",
}
_KINDS = {"obligation": tr("Obligation"), "prohibition": tr("Prohibition"), "permission": tr("Permission")}
_DAY = 86_400
Terms = tuple[TermRef, ...]


class DeadlineEntry(Struct, frozen=True):
    """How soon a duty is due. The figures are the regulation's, never ours."""

    seconds: Annotated[int | None, Meta(description="The time allowed after the occasion.")]
    notice_seconds: Annotated[int | None, Meta(description="How long ahead of the occasion it is due.")]
    interval_seconds: Annotated[int | None, Meta(description="The interval at which it is due again.")]
    before: Annotated[Terms, Meta(description="The events that it has to precede.")]
    promptly: Annotated[bool, Meta(description="The text says “at once”, without a figure.")]


class DutyEntry(Struct, frozen=True):
    """One thing that a clause says."""

    kind: Annotated[
        Literal["obligation", "prohibition", "permission", "information"],
        Meta(description="Whether it demands, forbids, allows or only informs."),
    ]
    coverage: Annotated[
        Literal["checked", "unobservable", "informative"],
        Meta(description="Whether rules check it, no log can show it, or there is nothing to check."),
    ]
    text: Annotated[str, Meta(description="A paraphrase of the regulation.")]
    rules: Annotated[tuple[str, ...], Meta(description="The ids of the rules that check it.")]
    reason: Annotated[str | None, Meta(description="Why no log can show it.")]
    iri: Annotated[str | None, Meta(description="Its stable IRI; null for a blank node.")] = None
    bearers: Annotated[Terms, Meta(description="The roles that it addresses.")] = ()
    responsible: Annotated[tuple[Responsible, ...], Meta(description="Whom those roles count as.")] = ()
    actions: Annotated[Terms, Meta(description="What they have to, must not or may do.")] = ()
    contents: Annotated[Terms, Meta(description="The messages that the action is about.")] = ()
    occasions: Annotated[Terms, Meta(description="The events and circumstances in which it arises.")] = ()
    units: Annotated[Terms, Meta(description="The classes of units that it is for; empty for all.")] = ()
    missions: Annotated[
        Terms, Meta(description="The classes of missions that it is for; empty for all.")
    ] = ()
    deadline: Annotated[DeadlineEntry | None, Meta(description="Null if the text sets none.")] = None
    summary: Annotated[str | None, Meta(description="The fields from `bearers` on, as one line.")] = None


class RoleEntry(Struct, frozen=True):
    """A person or body that the regulation names."""

    iri: Iri
    label: Label
    acts_as: Annotated[Responsible | None, Meta(description="Whom it counts as in findings, if anybody.")]
    powers: Annotated[Terms, Meta(description="What it may decide for others.")]
    decides: Annotated[str | None, Meta(description="The same as a sentence, with the details.")]
    sections: Sections


def roles(kb: KnowledgeBase, region: str, lang: Language = "en") -> list[RoleEntry]:
    """The centre's first, then those on scene, then those outside radio traffic."""
    order = ("centre", "commander", "crew", None)
    return [
        RoleEntry(
            r.iri,
            r.label[lang],
            r.acts_as,
            refs(r.powers, lang),
            r.decides[lang] if r.decides else None,
            r.sections,
        )
        for r in sorted(kb.region(region).roles, key=lambda role: order.index(role.acts_as))
    ]


def duty_entry(region: Region, duty: Duty, lang: Language) -> DutyEntry:
    sides = _SIDES | {role.iri: role.acts_as for role in region.roles if role.acts_as}
    return DutyEntry(
        kind=duty.kind,
        coverage=duty.coverage,
        text=duty.text[lang],
        rules=duty.rules,
        reason=duty.reason[lang] if duty.reason else None,
        iri=duty.iri,
        bearers=refs(duty.bearers, lang),
        responsible=tuple(dict.fromkeys(sides[role.iri] for role in duty.bearers if role.iri in sides)),
        actions=refs(duty.actions, lang),
        contents=refs(duty.contents, lang),
        occasions=refs(duty.occasions, lang),
        units=refs(duty.unit_scopes, lang),
        missions=refs(duty.mission_scopes, lang),
        deadline=_deadline(duty.deadline, lang) if duty.deadline else None,
        summary=_summary(duty, lang),
    )


def _deadline(due: Deadline, lang: Language) -> DeadlineEntry:
    figures = due.seconds, due.notice_seconds, due.interval_seconds
    return DeadlineEntry(*figures, refs(due.before, lang), due.promptly)


def _summary(duty: Duty, lang: Language) -> str | None:
    def names(terms: Iterable[Term]) -> str:
        return ", ".join(dict.fromkeys(term.label[lang] for term in terms))

    def due(deadline: Deadline) -> Iterator[Text]:
        for seconds, words, in_days in (
            (deadline.seconds, tr("within {length}"), tr("within {count} days")),
            (deadline.notice_seconds, tr("{length} ahead"), tr("{count} days ahead")),
            (deadline.interval_seconds, tr("every {length}"), tr("every {count} days")),
        ):
            if seconds is not None:
                days, rest = divmod(seconds, _DAY)
                yield (
                    in_days.format(count=days)
                    if days > 1 and not rest
                    else words.format(length=duration(seconds))
                )
        if deadline.promptly:
            yield tr("without delay")

    contents = f" ({names(duty.contents)})" if duty.contents else ""
    parts = (
        (tr("Who"), names(duty.bearers)),
        (_KINDS.get(duty.kind, tr("Content")), (names(duty.actions) + contents).strip()),
        (tr("Occasion"), names(duty.occasions)),
        (tr("Only for"), names(duty.unit_scopes + duty.mission_scopes)),
        (tr("Due"), ", ".join(words[lang] for words in due(duty.deadline or Deadline()))),
        (tr("Due before"), names(duty.deadline.before if duty.deadline else ())),
    )
    return " · ".join(f"{heading[lang]}: {words}" for heading, words in parts if words) or None
