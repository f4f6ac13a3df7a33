"""Plays one scenario with given units, and perhaps one slip."""

from bisect import bisect
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from ...kb import InputError
from ...kb.model import Text, tr
from .book import Scenario, Slip
from .script import Begin, Do, Range, Send, Step, Switch
from .shapes import Answer, Fleet

# Only Random.random is promised to give the same numbers in every Python version.
Chance = Callable[[], float]

_MOST_STEPS = 100_000
_LONGEST_DAYS = 30


@dataclass(slots=True, eq=False)
class Unit:
    name: str
    fleet: Fleet
    on_duty: bool = True
    free_at: int = 0


class Sent(NamedTuple):
    time: int  # Unix seconds
    send: Send


class Run(NamedTuple):
    unit: Unit
    incident: str | None
    mission: str | None
    flags: str | None
    keyword: str | None
    sent: list[Sent]


class Planted(NamedTuple):
    time: int
    unit: str
    incident: str | None
    slip: str
    answer: Answer


class Episode:
    """Each role has its own clock; all start together."""

    def __init__(
        self, scenario: Scenario, cast: dict[str, Unit], slip: Slip | None, chance: Chance, number: int
    ) -> None:
        self._scenario, self._cast, self._slip, self._chance = scenario, cast, slip, chance
        self._role = next(iter(cast))
        self._open: dict[str, Run] = {}
        self._marks: dict[str, int] = {}
        self._played = 0
        self._silent = False
        self.number = number  # of the last incident
        self.runs: list[Run] = []
        self.planted: list[Planted] = []
        self.clocks: dict[str, int] = {}

    def play(self, start: int) -> "Episode":
        source = self._scenario.source
        self.clocks = dict.fromkeys(self._cast, start)
        self.number += bool(source.mission)
        keyword = source.keywords[int(self._chance() * len(source.keywords))] if source.keywords else None
        for role in self._cast:
            self._begin(role, source.mission, source.flags, keyword)
        self._steps(self._scenario.steps)
        if max(self.clocks.values()) - start > _LONGEST_DAYS * 86_400:
            raise self._too_large(tr("lasts longer than {days} days"))
        return self

    def _begin(self, role: str, mission: str | None, flags: tuple[str, ...], keyword: str | None) -> None:
        unit = self._cast[role]
        incident = str(self.number) if mission else None
        run = Run(unit, incident, mission, " ".join(unit.fleet.flags + flags) or None, keyword, [])
        self._open[role] = run
        self.runs.append(run)

    def _steps(self, steps: tuple[Step, ...]) -> None:
        self._played += len(steps) + 1
        if self._played > _MOST_STEPS:
            raise self._too_large(tr("has more than {steps} steps"))
        for step in steps:
            if step.after in self._marks:
                self.clocks[self._role] = max(self.clocks[self._role], self._marks[step.after])
            slip = self._slip
            if slip and step.label == slip.label and slip.source.role in (None, self._role):
                self._slip = None
                self._slipped(step, slip)
            else:
                self._step(step)
            if step.label:
                self._marks[step.label] = self.clocks[self._role]

    def _step(self, step: Step) -> None:
        action = step.action
        self._wait(step.wait)
        if isinstance(action, Send):
            if not self._silent:
                self._open[self._role].sent.append(Sent(self.clocks[self._role], action))
        elif isinstance(action, Do):
            least, most = action.times
            for _ in range(least + int(self._chance() * (most - least + 1))):
                self._steps(action.ways[bisect(action.weights, self._chance() * action.weights[-1])])
        elif isinstance(action, Switch):
            self._role = action.role
        elif isinstance(action, Begin):
            self.number += bool(action.mission)
            self._begin(self._role, action.mission, (), None)

    def _wait(self, wait: Range) -> None:
        least, most = wait
        if most:  # short waits are likelier than long ones
            self.clocks[self._role] += least + int(min(self._chance(), self._chance()) * (most - least + 1))

    def _slipped(self, step: Step, slip: Slip) -> None:
        role = self._role
        if slip.action == "drop":
            self._silent = True
            self._step(step)
            self._silent = False
        elif slip.action == "replace":
            self._steps(slip.steps)
        else:
            self._wait(slip.by)
            self._step(step)
            self._steps(slip.steps)
        self._role = role
        for answer in slip.source.answers:
            run = self._open[answer.role or role]
            self.planted.append(Planted(self.clocks[role], run.unit.name, run.incident, slip.name, answer))

    def _too_large(self, why: Text) -> InputError:
        name, why = self._scenario.name, why.format(days=_LONGEST_DAYS, steps=_MOST_STEPS)
        return InputError(tr("The scenario {name!r} {why}.", name=name, why=why))
