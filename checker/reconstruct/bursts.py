"""Finds the keys that a unit pressed so soon after one another that one may correct the other."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import polars as pl

from ...kb.model import CORE
from ..logs.coded import Coded
from .rows import ByUnit, Rows
from .sequences import Usual
from .series import Mask, Positions, distinct, marked, padded
from .steps import Step
from .vocabulary import CORRECT_STATUS
from .windows import MINUTE, Windows
from .wrong_keys import Burst, Key, Press, judge_burst

_STATUS = f"{CORE}Status"
_REPLIES = (f"{CORE}Instruction", f"{CORE}CentreCall")
_LONGEST_BURST = 7
_CONVERSATION = 5 * MINUTE  # within it, one message answers another

UsualFor = Callable[[str | None, str | None], Usual]  # by unit type and mission


class Bursts:
    """`at` holds their keys, burst after burst."""

    def __init__(self, rows: Rows, order: ByUnit, windows: Windows) -> None:
        self._rows, self._windows = rows, windows
        self._replies = rows.of_unit(rows.where(*_REPLIES))
        keys = order.only(rows.meaning([_STATUS]) | rows.alarms)
        apart, then = rows.distance(keys.at, keys.after, lenient=True), rows.step[keys.after]
        goes_back = (then > 0) & (then < rows.step[keys.at])
        quick = (apart <= windows.correction) | (goes_back & (apart <= windows.late_correction))
        quick &= ~rows.alarms[keys.at] & ~rows.alarms[keys.after]  # no key corrects one from before an alarm
        asked, linked = _on_request(rows, order, keys, windows)
        linked = _kept_short(linked | quick)
        member = linked | padded(linked.cast(pl.UInt8), 0, 0).slice(0, len(linked)).cast(pl.Boolean)
        self.at, self._next = keys.at.filter(member), keys.after.filter(member)
        self._asked, self._correctable = asked.filter(member), ((quick | asked) & linked).filter(member)
        self._ends = rows.positions.slice(0, len(self.at)).filter(~linked.filter(member))
        self._starts = padded(self._ends + 1, 0, 0).slice(0, len(self._ends))

    @property
    def replaced(self) -> Positions:
        """The keys that a state follows at once."""
        return distinct(self.at.filter(self._correctable & self._rows.states[self._next]))

    def judge(self, overlooked: Positions, usual: UsualFor) -> pl.Series:
        """A Key for each of `at`. The `overlooked` keys do not count as the state before or after a burst."""
        rows = self._rows
        (_, unit_types), (_, missions) = rows.coded("unit_type"), rows.coded("mission")

        def judged(case: tuple[tuple[Any, ...], tuple[Press, ...]]) -> list[Key]:
            (before, after, talked, unit_type, mission), presses = case
            burst = Burst(rows.kinds[before], presses, rows.kinds[after], talked)
            return judge_burst(burst, usual(unit_types[unit_type], missions[mission]))

        surroundings = self._surroundings(marked(overlooked, rows.never + 1))
        verdicts = surroundings.zip(self._presses).map(judged)
        table = pl.Series([[*map(int, keys)] for keys in verdicts.values], dtype=pl.List(pl.UInt8))
        return self._tempered(table[verdicts.codes].explode())

    @cached_property
    def _presses(self) -> Coded[tuple[Press, ...]]:
        """For each burst."""
        rows, at = self._rows, self.at
        reply = self._replies.following(at)
        # A reply after a further call request answers that one.
        next_call = rows.of_unit(rows.positions.filter(rows.meaning([_STATUS]) & ~rows.states)).following(at)
        answered = (reply < next_call) & (rows.time[reply] - rows.time[at] <= _CONVERSATION)
        hasty = rows.distance(at, self._next, lenient=False) <= self._windows.correction // 2
        facts = Coded.of_rows(
            (rows.kind[at], self._correctable, self._asked, hasty, answered & ~rows.states[at])
        )
        presses = [Press(rows.kinds[kind], *others) for kind, *others in facts.values]
        steps = (self._starts + step for step in range(max((self._ends - self._starts).unique()) + 1))
        codes = Coded.of_rows(facts.codes[place.set(place > self._ends, None)] for place in steps)
        return codes.map(lambda burst: tuple(presses[code] for code in burst if code is not None))

    def _surroundings(self, overlooked: Mask) -> Coded[tuple[Any, ...]]:
        rows = self._rows

        def nearest(search: Callable[[Positions], Positions], at: Positions) -> Positions:
            found = search(at)
            while (again := overlooked[found]).any():
                found = found.clone().scatter(again.arg_true(), search(found.filter(again)))
            return found

        before = nearest(rows.changes.preceding, self.at[self._starts])
        after = nearest(rows.changes.following, self.at[self._ends])
        reply, *of_run = self._facts
        return Coded.of_rows((rows.kind[before], rows.kind[after], reply < after, *of_run))

    @cached_property
    def _facts(self) -> tuple[pl.Series, ...]:
        """For each burst: the centre's next reply, the unit's type and the mission."""
        of_run = (_latest(self._rows, column, self.at[self._starts]) for column in ("unit_type", "mission"))
        return self._replies.following(self.at[self._ends]), *of_run

    def _tempered(self, verdict: pl.Series) -> pl.Series:
        """A correction that came late, or may have on a clock without seconds, only raises a doubt."""
        least, most = (self._rows.distance(self.at, self._next, lenient=lenient) for lenient in (True, False))
        surely, maybe = ((apart > self._windows.correction) & ~self._asked for apart in (least, most))
        vague = maybe & (verdict == int(Key.WRONG))
        meant = surely & (verdict == int(Key.UNCLEAR))
        meant |= (verdict == int(Key.ECHO)) & vague.shift().fill_null(False)
        return verdict.set(vague, int(Key.UNCLEAR)).set(meant, int(Key.MEANT))


def _kept_short(linked: Mask) -> Mask:
    """A radio that keeps sending is read a few keys at a time, since the readings double with each."""
    if linked.sum() < _LONGEST_BURST:
        return linked
    inside = linked.arg_true()
    count = inside - inside.set((inside.diff() == 1).fill_null(False), None).forward_fill()
    return linked & ~marked(inside.filter(count % _LONGEST_BURST == _LONGEST_BURST - 1), len(linked))


def _on_request(rows: Rows, order: ByUnit, keys: ByUnit, windows: Windows) -> tuple[Mask, Mask]:
    """Of the keys: the states that were changed on the centre's request, and all keys until that change."""
    requests = rows.positions.filter(rows.saying(lambda k: CORRECT_STATUS in k.meanings | k.might_mean))
    if requests.is_empty():
        return keys.at != keys.at, keys.at != keys.at
    changes = order.only(rows.states)
    request = rows.of_unit(requests).following(changes.at)
    goes_back = (
        rows.step[changes.after] < rows.step[changes.at]
    )  # which bears out a letter that is not defined
    asked = (request < changes.after) & (rows.meaning([CORRECT_STATUS])[request] | goes_back)
    asked &= ~rows.alarms[changes.at] & ~rows.alarms[changes.after]
    asked &= rows.distance(changes.at, changes.after, lenient=True) <= windows.request
    replaced = marked(changes.at.filter(asked), rows.never + 1)
    state = keys.at.zip_with(rows.states[keys.at], rows.changes.preceding(keys.at))
    return replaced[keys.at], replaced[state]


def _latest(rows: Rows, column: str, at: Positions) -> pl.Series:
    """Often only the alarm's row says what kind of run it is."""
    codes, _ = rows.coded(column)
    own = codes[at]
    if not (unnamed := own == 0).any():
        return own
    telling = rows.alarms | (rows.step == int(Step.HOME)) if column == "mission" else rows.alarms
    latest = rows.of_unit(rows.positions.filter(telling)).preceding(at)
    return codes[latest].zip_with(unnamed & rows.alarms[latest], own)
