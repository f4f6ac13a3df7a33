"""Decides which of some keys in quick succession were slips of the finger.

Every choice of keys to withdraw is a reading of the burst, and the least odd readings win. A key is
wrong if all of them withdraw it, and unclear if only some do.
"""

from collections.abc import Collection, Iterator, Sequence
from enum import IntEnum
from itertools import combinations, dropwhile, pairwise
from typing import NamedTuple

from ...kb.model import CORE
from .sequences import Usual
from .steps import Step, step_of
from .vocabulary import EventKind

CALL_REQUEST, UNUSED_KEY = f"{CORE}CallRequest", f"{CORE}UnusedKey"

# Oddness is in points. A usual step has none.
_UNUSUAL = 4
_PER_STEP_SKIPPED = 1
_BACKWARDS = 2 * _UNUSUAL
_LIKELY_MEANT = 6  # withdrawing a key that has another explanation has to mend more than one unusual step
_TAKING_BACK = -1


class Key(IntEnum):
    MEANT = 0
    UNCLEAR = 1  # it stays, but convicts nobody
    WRONG = 2
    ECHO = 3  # after a wrong key, it only restores the state before


class Press(NamedTuple):
    kind: EventKind
    correctable: bool  # the next key or state came soon enough to be its correction
    asked: bool  # the centre asked for that correction
    hasty: bool  # the next key came in the first half of that time
    answered: bool  # the centre replied to it


class Burst(NamedTuple):
    before: EventKind  # the unit's state until then: an alarm, a status or nothing
    presses: tuple[Press, ...]
    after: EventKind  # its next state
    talked: bool  # the centre replied before that


def judge_burst(burst: Burst, usual: Usual) -> list[Key]:
    kinds = [press.kind for press in burst.presses]
    suspects = [
        place
        for place, (key, then) in enumerate(pairwise(kinds))
        if burst.presses[place].correctable and key.value != then.value
    ]
    states = [n for n in suspects if step_of(kinds[n]) and not usual.at_once(kinds[n], kinds[n + 1])]
    verdicts = dict(_judge_states(burst, states, usual))
    verdicts |= {place: _judge_call(burst, place) for place in suspects if not step_of(kinds[place])}
    return [verdicts.get(place, Key.MEANT) for place in range(len(kinds))]


def _judge_states(burst: Burst, suspects: Sequence[int], usual: Usual) -> Iterator[tuple[int, Key]]:
    readings = [chosen for count in range(len(suspects) + 1) for chosen in combinations(suspects, count)]
    oddness = [_oddness(burst, withdrawn, usual) for withdrawn in readings]
    best = [reading for reading, points in zip(readings, oddness, strict=True) if points == min(oddness)]
    for place in suspects:
        if withdrawals := sum(place in reading for reading in best):
            yield place, Key.WRONG if withdrawals == len(best) else Key.UNCLEAR
    for place in set.intersection(*(_course(burst, reading).echoes for reading in best)):
        yield place, Key.ECHO


class _Course(NamedTuple):
    states: list[EventKind]  # from the one before the burst on
    echoes: set[int]


def _course(burst: Burst, withdrawn: Collection[int]) -> _Course:
    course = _Course([burst.before], set())
    for place, kind in enumerate(press.kind for press in burst.presses):
        if place in withdrawn or not step_of(kind):
            continue
        if place - 1 in withdrawn and kind.value == course.states[-1].value:
            course.echoes.add(place)
        else:
            course.states.append(kind)
    return course


def _oddness(burst: Burst, withdrawn: Collection[int], usual: Usual) -> int:
    states, echoes = _course(burst, withdrawn)
    points = sum(_reluctance(burst, place, withdrawn, usual) for place in withdrawn)
    points += _TAKING_BACK * (len(burst.presses) - 1 in echoes)
    if step_of(burst.before) == Step.ALARMED and step_of(states[-1]) < Step.FREE:
        # An "available" between the alarm and setting out may well end the job before.
        states[1:] = dropwhile(lambda state: Step.FREE <= step_of(state) <= Step.HOME, states[1:])
    if step_of(burst.after) > Step.ALARMED:
        states.append(burst.after)
    return points + sum(
        _step_oddness(first, second, usual, opening=place == 0)
        for place, (first, second) in enumerate(pairwise(states))
    )


def _step_oddness(first: EventKind, second: EventKind, usual: Usual, *, opening: bool) -> int:
    since, step = step_of(first), step_of(second)
    if usual.follows(first, second):
        return 0
    if step >= Step.FREE:  # a run can be called off at any step, though seldom before it was accepted
        return _UNUSUAL + _PER_STEP_SKIPPED * (since == Step.ALARMED)
    if opening and not Step.ALARMED <= since < Step.FREE:  # a run may begin without an alarm
        since = Step.ALARMED
    return _BACKWARDS if step < since else _UNUSUAL + _PER_STEP_SKIPPED * max(0, step - since - 2)


def _reluctance(burst: Burst, place: int, withdrawn: Collection[int], usual: Usual) -> int:
    """What speaks against withdrawing a status."""
    press = burst.presses[place]
    right = next(other.kind for n, other in enumerate(burst.presses) if n > place and n not in withdrawn)
    if usual.at_once(press.kind, right):
        return _BACKWARDS
    then = step_of(right)
    if then == Step.NONE:  # a call request often follows a status, and the impatient then press it again
        pressed_again = press.kind.value == burst.after.value and not burst.talked
        went_on = Step.ALARMED < step_of(burst.after) <= Step.FREE
        if press.hasty and step_of(press.kind) == Step.OUT_OF_SERVICE and went_on:
            return 0  # a unit is seldom that quick to explain itself, and this one carried on
        return _UNUSUAL if press.hasty and not pressed_again else _LIKELY_MEANT
    earlier = step_of(burst.presses[place - 1].kind) if place else Step.NONE
    in_batch = Step.NONE < earlier < step_of(press.kind) < then <= Step.HOME
    return _LIKELY_MEANT if in_batch and not press.asked else 0


def _judge_call(burst: Burst, place: int) -> Key:
    press, then = burst.presses[place], burst.presses[place + 1].kind
    if UNUSED_KEY in press.kind.meanings:
        return Key.WRONG
    if press.answered:
        return Key.MEANT
    return Key.WRONG if CALL_REQUEST in press.kind.meanings & then.meanings else Key.UNCLEAR
