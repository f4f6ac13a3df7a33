"""Takes the meaning from the wrong keys that were corrected."""

from dataclasses import dataclass, replace
from functools import cache, partial

import polars as pl

from ...kb import KnowledgeBase
from ...kb.model import CORE, Region
from .bursts import CONVERSATION, Bursts
from .rows import ByUnit, Rows
from .sequences import Usual
from .series import Mask, Positions, distinct
from .windows import Windows
from .words import Words
from .wrong_keys import Key

WITHDRAWN = f"{CORE}WithdrawnKey"


@dataclass(frozen=True)
class Corrections:
    words: Words  # a withdrawn key means only that it was withdrawn
    withdrawn: Positions
    unclear: Positions
    first_press: Positions | None = None  # for each position: the first key that it may correct, or itself


def find_corrections(
    kb: KnowledgeBase, region: Region, rows: Rows, order: ByUnit, windows: Windows
) -> Corrections:
    words, bursts = Words(rows.word, rows.words, rows.radios), Bursts(rows, order, windows)
    if bursts.at.is_empty():
        return Corrections(words, bursts.at, bursts.at)

    def keys(which: Key) -> Positions:
        return distinct(bursts.at.filter(verdict == int(which)))

    usual = cache(partial(Usual, kb, region))
    verdict = bursts.judge(bursts.replaced, usual)
    if not verdict.max():
        return Corrections(words, bursts.at.clear(), bursts.at.clear())
    verdict = bursts.judge(keys(Key.WRONG), usual)  # a wrong key may have misled the burst beside it

    withdrawn, echoes = keys(Key.WRONG), keys(Key.ECHO)
    answers = _may_answer(rows, echoes)
    words = words.changed(withdrawn, lambda word: replace(word, meanings=frozenset([WITHDRAWN])))
    words = words.changed(echoes.filter(~answers), lambda word: replace(word, meanings=frozenset()))
    unclear = distinct(pl.concat([keys(Key.UNCLEAR), echoes.filter(answers)]))
    return Corrections(words, withdrawn, unclear, _first_presses(rows, bursts.at, verdict))


def _may_answer(rows: Rows, echoes: Positions) -> Mask:
    """Going back to the state before says nothing new, unless the key also answers something."""
    if echoes.is_empty():
        return echoes > 0
    talk = rows.of_unit(rows.positions.filter(~rows.states)).preceding(echoes)
    return rows.time[echoes] - rows.time[talk] <= CONVERSATION


def _first_presses(rows: Rows, at: Positions, verdict: pl.Series) -> Positions:
    """The last key of a burst is never replaced, so a row of replaced keys ends within its burst."""
    corrects = verdict.is_in([Key.WRONG, Key.UNCLEAR]).shift().fill_null(False)
    first = at.set(corrects, None).forward_fill()
    own = pl.DataFrame({"at": at, "first": first}).filter(corrects & ~rows.set_by_centre[at]).sort("at")
    return rows.positions.clone().scatter(own["at"], own["first"])
