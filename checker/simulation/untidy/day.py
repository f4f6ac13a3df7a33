"""One day's episodes, and what every kind of untidiness needs to know about them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import cache, partial
from itertools import groupby, pairwise
from random import Random
from typing import TypeVar
from zoneinfo import ZoneInfo

from ....kb import KnowledgeBase
from ....kb.model import Region
from ...reconstruct.sequences import Usual
from ...reconstruct.steps import Step, step_of
from ...reconstruct.vocabulary import EventKind, Vocabulary
from ..episode import Episode, Run
from ..script import Send
from ..writing import EventLog, WideTable

Item = TypeVar("Item")
SHARE = 0.1  # of the keys, runs or incidents that a kind touches


class Setting:
    def __init__(self, kb: KnowledgeBase, region: Region, table: EventLog | WideTable, seed: int) -> None:
        vocabulary = Vocabulary(kb, region)
        self.usual = cache(partial(Usual, kb, region))
        self.vocabulary, self.shows, self.wide = vocabulary, table.shows, isinstance(table, WideTable)
        self.keys = sorted({s.value for s in vocabulary.signals if s.event == "status" and s.value})
        self.chance = Random(f"untidy {seed}").random  # apart, so that the days are those of the tidy log
        self._kind = cache(vocabulary.kind_of)

    def kind(self, run: Run, send: Send) -> EventKind:
        return self._kind(send.event, send.value or "", run.unit.fleet.radio or "digital")

    def date_of(self, time: int) -> date:
        return datetime.fromtimestamp(time, ZoneInfo(self.vocabulary.region.timezone)).date()


@dataclass
class Day:
    episodes: list[Episode]
    start: int  # from here to the end, no other day sends anything
    end: int
    setting: Setting
    rebooked: set[Episode] = field(default_factory=set)  # one kind of odd booking is enough for each

    @property
    def runs(self) -> list[Run]:
        return [run for episode in self.episodes for run in episode.runs if run.sent]

    @property
    def lawful(self) -> list[Episode]:
        """For the kinds that could make up for a slip, or hide it."""
        return [episode for episode in self.episodes if not episode.planted and episode not in self.rebooked]

    def rebook(self, *runs: Run) -> None:
        self.rebooked.update(e for e in self.episodes for own in e.runs if any(own is run for run in runs))

    def some(self, items: Sequence[Item], share: float = SHARE) -> list[Item]:
        return [item for item in items if self.setting.chance() < share]

    def one_of(self, items: Sequence[Item]) -> Item:
        return items[int(self.setting.chance() * len(items))]

    def steps(self, run: Run) -> list[Step]:
        return [step_of(self.setting.kind(run, send)) for _, send in run.sent]

    def successive(self) -> Iterator[tuple[Run, Run]]:
        """Each lawful run with the same unit's next one, if that is lawful and begins with an alarm."""
        lawful = {id(run) for episode in self.lawful for run in episode.runs}
        ordered = sorted(self.runs, key=lambda run: (run.unit.name, run.sent[0].time))
        for _, own in groupby(ordered, lambda run: run.unit):
            for first, second in pairwise(own):
                if {id(first), id(second)} <= lawful and self.steps(second)[0] == Step.ALARMED:
                    yield first, second
