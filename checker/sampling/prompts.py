"""What to listen for in one incident.

Needs for the same spoken message share a prompt. Everything else of a channel stands behind one more, so that
whoever has answered them all has listened to that channel completely.
"""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from ...kb.model import Channel, Kind, Language, Signal, Text, tr
from ..judge.reasons import unrecorded_signal
from ..logs.log import RowDoubt
from . import questions
from .binding import binding_rules, mentions, open_scopes
from .choices import Occasion, Prompt, PromptChoice, event_choices, run_choices, signals_of
from .incident import CIRCUMSTANCES, Incident
from .needs import Need, needs_of
from .searches import demanded

MOST_PROMPTS = 8
_MOST_KINDS = 5  # a duty that any of more kinds of message would meet asks for none in particular
_NOT_ASKED = ("foreign", "overlapping", RowDoubt.OUT_OF_ORDER)  # flags that the log always decides
_EXCUSE = tr("anything that would excuse what the log shows")


def prompts_for(incident: Incident, lang: Language, *, with_statuses: bool = False) -> list[Prompt]:
    """`with_statuses` also asks whether the log's own alarms and statuses are complete and exact."""
    asker = _Asker(incident, lang)
    channels = [c for c in incident.kb.channels if not (with_statuses and c.id in questions.LOGGED)]
    # A region without letters has nothing to ask about instructions. They are covered along with the others.
    needed = [channel for channel in channels if asker.rules_of(channel.id)]
    asked = [channel for channel in needed if asker.choices_of(channel.id)]
    empty = [channel.id for channel in needed if channel not in asked]

    about_runs, needs = list(asker.about_runs()), needs_of(incident, asker.rules)
    groups = _by_message(incident, needs)[: max(MOST_PROMPTS - len(asked) - len(about_runs), 0)]
    messages = sorted(map(asker.for_message, groups), key=lambda p: (p.since, -len(p.rules)))
    rest = [need for need in needs if not any(need in group for group in groups)]
    begun = {channel for prompt in messages for channel in prompt.channels}
    whole = [asker.for_channel(channel, rest, further=channel.id in begun) for channel in asked]
    whole = [replace(prompt, hint=asker.hint(prompt.id, needs)) for prompt in whole]
    whole[:1] = [replace(prompt, channels=prompt.channels + empty) for prompt in whole[:1]]
    return [*about_runs, *messages, *whole, *([asker.for_statuses()] if with_statuses else ())]


def _by_message(incident: Incident, needs: Sequence[Need]) -> list[list[Need]]:
    """The needs for a particular spoken message, in groups that one message serves; the largest first."""
    groups: list[list[Need]] = []
    for need in needs:
        signals = set(incident.unlogged(need.usual))
        if need.is_excuse or len(signals) > _MOST_KINDS or {s.channel for s in signals} != {questions.SPOKEN}:
            continue
        for group in groups:
            usual = group[0].usual
            if usual[0].label == need.usual[0].label or signals == set(incident.unlogged(usual)):
                group.append(need)
                break
        else:
            groups.append([need])
    return sorted(groups, key=len, reverse=True)


class _Asker:
    def __init__(self, incident: Incident, lang: Language) -> None:
        self.incident, self.lang, self.rules = incident, lang, binding_rules(incident)
        named = {rule.id: mentions(incident, rule) for rule in self.rules}
        listed = frozenset.intersection(*(unit.flags for unit in incident.units.values()))
        self._signals = {name: set(incident.unlogged(own.events)) for name, own in named.items()}
        self._flags = {name: own.flags.difference(_NOT_ASKED, listed) for name, own in named.items()}

    def rules_of(self, channel: str) -> list[str]:
        """Those that need something of this channel which the log does not record."""
        unlogged = channel not in self.incident.recording.channels
        return [
            rule.id
            for rule in self.rules
            if any(signal.channel == channel for signal in self._signals[rule.id])
            or (unlogged and channel in rule.needs)
            or (unlogged and channel == CIRCUMSTANCES and self._flags[rule.id])
        ]

    def choices_of(self, channel: str) -> list[PromptChoice]:
        incident = self.incident
        signals = (s for s in signals_of(incident) if unrecorded_signal(s, incident.recording))
        choices = event_choices(incident, [s for s in signals if s.channel == channel], self.lang)
        if channel == CIRCUMSTANCES:
            named = set[str]().union(*self._flags.values())
            choices += run_choices("flags", [f for f in incident.kb.flags if f.notation in named], self.lang)
        return sorted(choices, key=lambda choice: (not choice.event, choice.label.casefold()))

    def for_message(self, needs: list[Need]) -> Prompt:
        incident, (usual,) = self.incident, needs[0].usual
        own = sorted(incident.unlogged((usual,)), key=lambda s: (s.label != usual.label, s.value == "other"))
        others = (
            signal for need in needs for moment in need.events for signal in incident.unlogged((moment,))
        )
        signals: list[Signal] = [signal for signal in (*own, *others) if signal.event == own[0].event]
        units, earlier = list(dict.fromkeys(need.unit for need in needs)), all(need.earlier for need in needs)
        since = incident.moment(min(need.stretch.start for need in needs))
        until = incident.moment(max(need.stretch.end for need in needs))
        time = until if earlier else since
        return Prompt(
            id=f"{own[0].event}={','.join(sorted(signal.value or '' for signal in own))}",
            question=questions.for_message(usual.label, own[0].event, units, time, earlier=earlier)[
                self.lang
            ],
            units=units,
            since=since,
            until=until,
            rules=list(dict.fromkeys([*(need.rule for need in needs), *self._demanding(own[0])])),
            channels=[questions.SPOKEN],
            choices=event_choices(incident, signals, self.lang),
            occasions=self._occasions(needs, questions.SPOKEN),
        )

    def for_channel(self, channel: Channel, needs: list[Need], *, further: bool) -> Prompt:
        question, name = questions.for_channel(channel, further=further), channel.id
        prompt = self._open_question(name, question, self.rules_of(name), self.choices_of(name))
        return replace(prompt, channels=[name], occasions=self._occasions(needs, name))

    def hint(self, channel: str, needs: Sequence[Need]) -> str | None:
        """Nobody would think of a circumstance unasked, so those that could lift a duty here are named."""
        named = (
            {flag for need in needs for flag in self._flags[need.rule]} if channel == CIRCUMSTANCES else ()
        )
        hint = questions.hint(channel, [flag for flag in self.incident.kb.flags if flag.notation in named])
        return hint[self.lang] if hint else None

    def for_statuses(self) -> Prompt:
        signals = [signal for signal in signals_of(self.incident) if signal.channel in questions.LOGGED]
        checkable = {rule.id for rule in self.incident.saved.overview.rules if rule.checkable}
        rules = [rule.id for rule in self.rules if rule.id in checkable]
        choices = event_choices(self.incident, signals, self.lang)
        prompt = self._open_question("status", questions.STATUSES, rules, choices)
        return replace(prompt, channels=list(questions.LOGGED))

    def about_runs(self) -> Iterator[Prompt]:
        incident = self.incident
        scopes = {
            (name, rule.id): open_scopes(incident, rule, unit)
            for rule in self.rules
            for name, unit in incident.units.items()
        }
        kinds: dict[str, Sequence[Kind]] = {
            "unit_type": incident.kb.unit_types,
            "mission": incident.kb.missions,
        }
        for column in kinds:
            if lacking := [pair for pair, columns in scopes.items() if column in columns]:
                units, rules = (list(dict.fromkeys(part)) for part in zip(*lacking, strict=True))
                choices = sorted(
                    run_choices(column, kinds[column], self.lang), key=lambda c: c.label.casefold()
                )
                prompt = self._open_question(column, questions.for_runs(column, units), rules, choices)
                yield replace(prompt, units=units)

    def _demanding(self, signal: Signal) -> Iterator[str]:
        """The rules that ask for it in particular, though perhaps only after something else was heard."""
        for rule in self.rules:
            wanted = (self.incident.unlogged(search.events[:1]) for search in demanded(rule))
            if any(signal in signals and len(signals) <= _MOST_KINDS for signals in wanted):
                yield rule.id

    def _open_question(
        self, name: str, question: Text, rules: list[str], choices: list[PromptChoice]
    ) -> Prompt:
        """About all units and the whole incident."""
        since, until = map(self.incident.moment, self.incident.stretch)
        return Prompt(
            name, question[self.lang], list(self.incident.units), since, until, rules, [], choices, []
        )

    def _occasions(self, needs: Sequence[Need], channel: str) -> list[Occasion]:
        """Needs of one unit for the same thing are one occasion where they overlap."""
        incident, found = self.incident, list[Occasion]()
        for need in sorted(needs, key=lambda need: need.stretch):
            if not any(signal.channel == channel for signal in incident.unlogged(need.usual)):
                continue
            what = _EXCUSE if need.is_excuse else incident.vocabulary.describe(need.usual, incident.radios)
            since, until = map(incident.moment, need.stretch)
            new = Occasion(need.unit, since, until, what[self.lang], [need.rule])
            same = (o for o in found if (o.unit, o.what) == (new.unit, new.what) and o.until > since)
            if old := next(same, None):
                rules = list(dict.fromkeys(old.rules + new.rules))
                found[found.index(old)] = replace(old, until=max(old.until, until), rules=rules)
            else:
                found.append(new)
        return found
