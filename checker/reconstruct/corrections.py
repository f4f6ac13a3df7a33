"""Finds the wrong keys that were corrected, and takes their meaning away."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import polars as pl

from ...kb import KnowledgeBase
from ...kb.model import CORE, Region
from ..logs.coded import Coded
from .rows import ByUnit, Rows
from .sequences import Usual
from .series import Mask, Positions, distinct, filled, marked, scalar
from .windows import MINUTE, Windows
from .words import Words
from .wrong_keys import Key, Press, judge_key

STATUS, WITHDRAWN = f"{CORE}Status", f"{CORE}WithdrawnKey"
_REQUEST, _REPLIES = f"{CORE}CorrectStatus", (f"{CORE}Instruction", f"{CORE}CentreCall")
_MOST_TRIES = 3  # wrong keys in a row
_CONVERSATION = 5 * MINUTE  # within it, one message answers another

UsualFor = Callable[[int, int], Usual]  # by the codes of unit type and mission


@dataclass
class Corrections:
    words: Words  # a withdrawn key means only that it was withdrawn
    withdrawn: Positions
    unclear: Positions
    first_press: Positions | None = None  # for each position: the wrong key that it corrects, or itself


def find_corrections(
    kb: KnowledgeBase, region: Region, rows: Rows, order: ByUnit, windows: Windows
) -> Corrections:
    @cache
    def usual(unit_type: int, mission: int) -> Usual:
        return Usual(kb, region, rows.coded("unit_type")[1][unit_type], rows.coded("mission")[1][mission])

    nothing = rows.positions.clear()
    found = Corrections(Words(rows.word, rows.words, rows.radios), nothing, nothing)
    gone = filled(False, rows.never + 1)
    for _ in range(_MOST_TRIES):
        pairs = _pairs(rows, order, rows.meaning([STATUS]) & ~gone, rows.states & ~gone, windows)
        if pairs.is_empty():
            break
        verdict = _verdicts(rows, pairs, usual, windows)
        wrong = verdict >= int(Key.WRONG)
        if not wrong.any():
            unclear = pairs["key"].filter(verdict == int(Key.UNCLEAR))
            return replace(found, unclear=distinct(pl.concat([found.unclear, unclear])))
        # What follows a wrong key has to be looked at again without it.
        suspects = marked(distinct(pairs["key"].filter(wrong)), rows.never + 1)
        settled = pairs.with_columns(verdict=verdict).filter(wrong & ~suspects[pairs["before"]]).sort("key")
        gone |= marked(_withdraw(found, rows, settled), rows.never + 1)
    return found


def _pairs(rows: Rows, order: ByUnit, keys: Mask, states: Mask, windows: Windows) -> pl.DataFrame:
    """Each key that another one may correct, with the unit's states before and after it."""

    def soon(first: Positions, second: Positions, limit: int) -> Mask:
        return keys[second] & (rows.distance(first, second, lenient=True) <= limit)

    presses = order.only(keys)
    quick = soon(presses.at, presses.after, windows.correction) & ~(
        states[presses.at] & states[presses.after]
    )
    key, then = presses.at.filter(quick), presses.after.filter(quick)
    changes = order.only(states)
    replaced = soon(changes.at, changes.after, windows.correction)
    if len(requests := rows.where(_REQUEST)):
        asked = rows.of_unit(requests).following(changes.at) < changes.after
        replaced |= asked & soon(changes.at, changes.after, windows.request)
    replaced &= keys[changes.at]
    key = pl.concat([changes.at.filter(replaced), key], rechunk=True)
    if key.is_empty():
        return pl.DataFrame()
    then = pl.concat([changes.after.filter(replaced), then], rechunk=True)
    around = rows.of_unit(changes.at)
    pairs = {"key": key, "then": then, "before": around.preceding(key), "after": around.following(key)}
    return pl.DataFrame(pairs).filter(key.is_first_distinct())


def _verdicts(rows: Rows, pairs: pl.DataFrame, usual: UsualFor, windows: Windows) -> pl.Series:
    key, then, before = pairs["key"], pairs["then"], pairs["before"]
    reply = rows.of_unit(rows.where(*_REPLIES)).following(key)
    # A reply after a second call request answers that one.
    answered = (reply < then) | (rows.states[then] & (rows.time[reply] - rows.time[key] <= _CONVERSATION))
    columns = (
        *(rows.word[pairs[name]] for name in ("before", "key", "then", "after")),
        rows.time[key] - rows.time[before] <= windows.correction,
        answered,
        *(_latest(rows, column, key) for column in ("unit_type", "mission")),
    )

    def judge(case: tuple[Any, ...]) -> int:
        press = Press._make((*(rows.words[code] for code in case[:4]), *case[4:6]))
        return int(judge_key(press, usual(*case[6:])))

    verdict = Coded.of_rows(columns).map(judge).series(pl.UInt8)
    if rows.slack is None:
        return verdict
    # Within one minute on a clock without seconds, the next key may have come too late for a correction.
    vague = rows.distance(key, then, lenient=False) > windows.correction
    unasked = rows.of_unit(rows.where(_REQUEST)).following(key) > then
    return verdict.zip_with(~(vague & unasked & (verdict > 0)), scalar(int(Key.UNCLEAR), pl.UInt8))


def _latest(rows: Rows, column: str, at: Positions) -> pl.Series:
    """Often only the alarm's row says what kind of run it is."""
    codes, _ = rows.coded(column)
    own = codes[at]
    if not (unnamed := own == 0).any():
        return own
    return codes[rows.of_unit(rows.positions.filter(rows.alarms)).preceding(at)].zip_with(unnamed, own)


def _withdraw(found: Corrections, rows: Rows, pairs: pl.DataFrame) -> Positions:
    """Returns the keys that count no more."""
    key = pairs["key"]
    found.withdrawn = distinct(pl.concat([found.withdrawn, key]))
    found.words = found.words.changed(key, lambda word: replace(word, meanings=frozenset([WITHDRAWN])))
    own = pairs.filter(~rows.set_by_centre[pairs["then"]]).unique("then", keep="first").sort("then")
    first = rows.positions.clone() if found.first_press is None else found.first_press
    found.first_press = first.scatter(own["then"], first[own["key"]])

    # Going back to the state before says nothing new, unless the key also answers something.
    undone = pairs.filter(verdict=int(Key.TAKEN_BACK))["then"]
    if undone.is_empty():
        return key
    talk = rows.of_unit(rows.positions.filter(~rows.states)).preceding(undone)
    answers = rows.time[undone] - rows.time[talk] <= _CONVERSATION
    found.unclear = pl.concat([found.unclear, undone.filter(answers)])
    echoes = distinct(undone.filter(~answers))
    found.words = found.words.changed(echoes, lambda word: replace(word, meanings=frozenset()))
    return distinct(pl.concat([key, echoes]))
