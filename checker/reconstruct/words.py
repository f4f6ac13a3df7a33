"""Looks up what each event means, once for each kind of event."""

from collections.abc import Callable
from typing import NamedTuple

import polars as pl

from ..logs.coded import Coded
from .series import Positions, padded
from .vocabulary import Vocabulary, Word


class Words(NamedTuple):
    codes: pl.Series  # for each position, a place in `words`
    words: list[Word]
    radios: set[str]

    def changed(self, at: Positions, change: Callable[[Word], Word]) -> "Words":
        """The same events, of which some mean something else."""
        if at.is_empty():
            return self
        old: Coded[int] = Coded.of(self.codes[at])
        codes = self.codes.clone().scatter(at, old.codes + len(self.words))
        return Words(codes, [*self.words, *(change(self.words[code]) for code in old.values)], self.radios)


def read_words(events: pl.DataFrame, vocabulary: Vocabulary) -> Words:
    spelled = Coded.of(events["event"]).zip(Coded.of(events["value"])).zip(Coded.of(events["radio"]))
    types = Coded.of(events["unit_type"]) if vocabulary.depends_on_unit else Coded.constant(None, len(events))
    typed = spelled.zip(types)
    words = [vocabulary.word(*signal, radio, unit_type) for (signal, radio), unit_type in typed.values]
    return Words(
        padded(typed.codes + 1, 0, 0),
        [vocabulary.word("", "", ""), *words],
        {radio for _, radio in spelled.values},
    )
