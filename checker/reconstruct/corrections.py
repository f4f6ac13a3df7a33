"""Takes the meaning from the wrong keys that were corrected."""

from dataclasses import dataclass, replace
from functools import cache, partial

import polars as pl

from ...kb import KnowledgeBase
from ...kb.model import CORE, Region
from .bursts import Bursts
from .kinds import EventKinds
from .rows import ByUnit, Rows
from .sequences import Usual
from .series import Positions, distinct
from .windows import Windows
from .wrong_keys import Key

WITHDRAWN = f"{CORE}WithdrawnKey"


@dataclass(frozen=True)
class Corrections:
    kinds: EventKinds  # a withdrawn key means only that it was withdrawn
    withdrawn: Positions
    unclear: Positions
    echoes: Positions  # they restore the state before a wrong key, and mean nothing
    first_press: Positions | None = None  # for each position: the first key that it may correct, or itself


def find_corrections(
    kb: KnowledgeBase, region: Region, rows: Rows, order: ByUnit, windows: Windows
) -> Corrections:
    kinds, bursts = rows.event_kinds, Bursts(rows, order, windows)
    nothing = bursts.at.slice(0, 0)
    if bursts.at.is_empty():
        return Corrections(kinds, nothing, nothing, nothing)

    def keys(which: Key) -> Positions:
        return distinct(bursts.at.filter(verdict == int(which)))

    usual = cache(partial(Usual, kb, region))
    verdict = bursts.judge(bursts.replaced, usual)
    if not verdict.max():
        return Corrections(kinds, nothing, nothing, nothing)
    verdict = bursts.judge(keys(Key.WRONG), usual)  # a wrong key may have misled the burst beside it

    withdrawn, echoes = keys(Key.WRONG), keys(Key.ECHO)
    kinds = kinds.changed(withdrawn, lambda kind: replace(kind, meanings=frozenset([WITHDRAWN])))
    kinds = kinds.changed(echoes, lambda kind: replace(kind, meanings=frozenset()))
    return Corrections(kinds, withdrawn, keys(Key.UNCLEAR), echoes, _first_presses(rows, bursts.at, verdict))


def _first_presses(rows: Rows, at: Positions, verdict: pl.Series) -> Positions:
    """The last key of a burst is never replaced, so a row of replaced keys ends within its burst."""
    corrects = verdict.is_in([Key.WRONG, Key.UNCLEAR]).shift().fill_null(False)
    first = at.set(corrects, None).forward_fill()
    own = pl.DataFrame({"at": at, "first": first}).filter(corrects & ~rows.set_by_centre[at]).sort("at")
    return rows.positions.clone().scatter(own["at"], own["first"])
