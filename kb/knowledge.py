"""The reasoned ontology as typed, immutable values."""

from collections import Counter
from collections.abc import Collection, Iterator
from difflib import get_close_matches

from msgspec import Struct

from .errors import InputError
from .model import (
    Channel,
    Clue,
    Kind,
    Membership,
    Parameter,
    Region,
    Rule,
    Scope,
    Signal,
    StatusSequence,
    Text,
    tr,
)


class KnowledgeBase(Struct, frozen=True, kw_only=True):
    version: str  # hash of the Turtle that it was built from
    regions: dict[str, Region]
    channels: tuple[Channel, ...]
    signals: tuple[Signal, ...]  # those that mean the same in every region
    unit_types: tuple[Kind, ...]
    missions: tuple[Kind, ...]
    flags: tuple[Kind, ...]
    clues: tuple[Clue, ...]
    scopes: dict[str, Scope]
    parameters: dict[str, Parameter]
    hints: tuple[Rule, ...]
    labels: dict[str, Text]  # of every class, role, defined term and topic, by IRI
    sequences: tuple[StatusSequence, ...] = ()  # for the runs for which a region states none

    def region(self, region_id: str) -> Region:
        if region := self.regions.get(region_id.strip().lower()):
            return region
        cause = tr("There is no region {region_id!r}.", region_id=region_id)
        raise InputError(cause, self.choice_of_regions(), field="region")

    def choice_of_regions(self) -> Text:
        """The remedy for a region that is not known."""
        known = ", ".join(self.regions)
        return tr("Use one of: {known}. A region of your own has to be loaded with --ontology.", known=known)

    def rules(self, region_id: str | None = None) -> Iterator[Rule]:
        """The rules of one region or of all, followed by the plausibility hints."""
        for region in [self.region(region_id)] if region_id else self.regions.values():
            yield from region.rules
        yield from self.hints

    def rule(self, rule_id: str) -> Rule:
        by_id = {rule.id: rule for rule in self.rules()}
        if rule_id in by_id:
            return by_id[rule_id]
        same_name = [known for known in by_id if known.endswith(f"/{rule_id}")]
        similar = ", ".join(same_name or get_close_matches(rule_id, by_id))
        guess = tr("Did you mean {similar}?", similar=similar)
        remedy = guess if similar else tr("`funkaudit rules` lists them.")
        raise InputError(tr("There is no rule {rule_id!r}.", rule_id=rule_id), remedy, field="rule")

    def membership(self, scope: str | None, notation: str | None) -> Membership:
        """Whether a unit type or mission is inside a rule's scope; a rule without one binds all."""
        return "inside" if scope is None else self.scopes[scope].membership(notation)

    def channel_of(self, event: str, value: str | None, region: str | None = None) -> str | None:
        """The channel that carries an event; None if no channel knows the event.

        A key's channel follows from its meaning in the region or, without one, in most regions.
        """
        regions = [self.regions[region]] if region else self.regions.values()
        keys = [s for r in regions for s in r.signals if s.event == event and s.value == value]
        channels = Counter(s.channel for s in [s for s in keys if not s.unit_scope] or keys)
        return channels.most_common(1)[0][0] if channels else channel_of(self.channels, event, value)

    def signals_for(self, signals: Collection[Signal], unit_type: str | None) -> list[list[Signal]]:
        """Which of one key's signals hold for a unit: one list, or several if its type leaves that open."""
        scoped = [(s, self.membership(s.unit_scope, unit_type)) for s in signals if s.unit_scope]
        if inside := [s for s, membership in scoped if membership == "inside"]:
            return [inside]
        usual = [s for s in signals if not s.unit_scope]
        return [usual, *([s] for s, membership in scoped if membership == "unknown")]


def channel_of(
    channels: tuple[Channel, ...], event: str, value: str | None, meanings: frozenset[str] = frozenset()
) -> str | None:
    candidates = (
        *(c for c in channels if f"{event}={value}" in c.carries),
        *(c for c in channels if event == "status" and meanings.intersection(c.keys_for)),
        *(c for c in channels if event in c.carries),
    )
    return candidates[0].id if candidates else None
