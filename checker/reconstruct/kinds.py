"""Looks up what each event means, once for each kind of event."""

from collections.abc import Callable, Collection
from typing import NamedTuple

import polars as pl

from ..logs.coded import Coded
from .series import Mask, Positions, looked_up, padded
from .vocabulary import EventKind, Vocabulary


class EventKinds(NamedTuple):
    codes: pl.Series  # for each position, a place in `kinds`
    kinds: list[EventKind]
    radios: set[str]

    def mean(self, meanings: Collection[str], at: Positions) -> Mask:
        """Whether each of these events has one of the meanings."""
        return looked_up([not kind.meanings.isdisjoint(meanings) for kind in self.kinds], self.codes[at])

    def changed(self, at: Positions, change: Callable[[EventKind], EventKind]) -> "EventKinds":
        """The same events, of which some mean something else."""
        if at.is_empty():
            return self
        old: Coded[int] = Coded.of(self.codes[at])
        codes = self.codes.clone().scatter(at, old.codes + len(self.kinds))
        return EventKinds(
            codes, [*self.kinds, *(change(self.kinds[code]) for code in old.values)], self.radios
        )


def read_kinds(events: pl.DataFrame, vocabulary: Vocabulary) -> EventKinds:
    spelled = Coded.of(events["event"]).zip(Coded.of(events["value"])).zip(Coded.of(events["radio"]))
    types = Coded.of(events["unit_type"]) if vocabulary.depends_on_unit else Coded.constant(None, len(events))
    typed = spelled.zip(types)
    kinds = [vocabulary.kind_of(*signal, radio, unit_type) for (signal, radio), unit_type in typed.values]
    return EventKinds(
        padded(typed.codes + 1, 0, 0),
        [vocabulary.kind_of("", "", ""), *kinds],
        {radio for _, radio in spelled.values},
    )
