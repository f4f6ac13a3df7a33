"""Decides whether one key that was soon followed by another was a slip of the finger."""

from enum import IntEnum
from typing import NamedTuple

from ...kb.model import CORE
from ..rules.vocabulary import Word
from .sequences import Usual
from .steps import Step, step_of

CALL_REQUEST, UNUSED_KEY = f"{CORE}CallRequest", f"{CORE}UnusedKey"


class Key(IntEnum):
    MEANT = 0
    UNCLEAR = 1  # it stays, but what it would set off is unknown
    WRONG = 2
    TAKEN_BACK = 3  # wrong, and the next key only restores the state before it


class Press(NamedTuple):
    """A key in its surroundings."""

    before: Word  # the unit's state until then: an alarm, a status or nothing
    key: Word
    then: Word  # the key that may correct it
    after: Word  # the unit's next state
    in_batch: bool  # it came within seconds of `before`
    answered: bool  # the centre replied to it


def judge_key(press: Press, usual: Usual) -> Key:
    if press.key.value == press.then.value or usual.at_once(press.key, press.then):
        return Key.MEANT
    if step_of(press.key) == Step.NONE:
        return _call_key(press)
    return _before_call(press, usual) if step_of(press.then) == Step.NONE else _before_status(press, usual)


def _before_status(press: Press, usual: Usual) -> Key:
    """The key was wrong if the unit's course is more usual without it."""
    before, key, then = press.before, press.key, press.then
    if before.value == then.value and step_of(before) > Step.ALARMED:
        return Key.TAKEN_BACK
    if (
        step_of(before) == Step.ALARMED
        and Step.FREE <= step_of(key) <= Step.HOME
        and step_of(then) < Step.FREE
    ):
        return Key.UNCLEAR  # it may well end the job before
    if press.in_batch and Step.ALARMED < step_of(before) < step_of(key) < step_of(then) <= Step.HOME:
        return Key.MEANT
    odd_without = not usual.follows(before, then)
    odd_with = (not usual.follows(before, key)) + (not usual.follows(key, then))
    return Key.WRONG if odd_without < odd_with else Key.MEANT if odd_without else Key.UNCLEAR


def _before_call(press: Press, usual: Usual) -> Key:
    """A call request often follows a status, so only a status that fits nowhere was meant to be one."""
    before, key, after = press.before, press.key, press.after
    if step_of(after) <= Step.ALARMED or key.value in (before.value, after.value):
        return Key.MEANT
    leads_on = step_of(key) < step_of(after) and usual.follows(key, after)
    if leads_on or not usual.follows(before, after):
        return Key.MEANT
    goes_on_working = step_of(key) >= Step.FREE > step_of(after) > step_of(before) > Step.ALARMED
    return Key.WRONG if goes_on_working or not usual.follows(before, key) else Key.MEANT


def _call_key(press: Press) -> Key:
    if UNUSED_KEY in press.key.meanings:
        return Key.WRONG
    if press.answered:
        return Key.MEANT
    return Key.WRONG if CALL_REQUEST in press.key.meanings & press.then.meanings else Key.UNCLEAR
