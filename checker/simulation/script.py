"""Parses the steps of a scenario: one a line, or parted by semicolons."""

import re
from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from ...kb import InputError, KnowledgeBase
from ...kb.model import tr

BlockSource = str | list[tuple[int, str]]
Range = tuple[int, int]

_SECONDS = {"s": 1, "m": 60, "h": 3600}
_DEEPEST = 12
_TOKEN = re.compile(r'"[^"\n]*"|[;\n]|[^\s;]+')
_WAIT = re.compile(r"(\d{1,5})(?:-(\d{1,5}))?([smh])")
_TIMES = re.compile(r"x(\d{1,4})(?:-(\d{1,4}))?")


class Send(NamedTuple):
    event: str
    value: str | None
    text: str | None


class Do(NamedTuple):
    ways: tuple[tuple["Step", ...], ...]
    weights: tuple[int, ...]  # running totals
    times: Range


class Switch(NamedTuple):
    role: str


class Begin(NamedTuple):
    mission: str | None


class Step(NamedTuple):
    action: Send | Do | Switch | Begin
    wait: Range = (0, 0)
    label: str | None = None
    after: str | None = None


def unreadable(words: str) -> InputError:
    return InputError(tr("Cannot read {words!r}.", words=words))


def undefined(name: str) -> InputError:
    return InputError(tr("{name!r} is not defined.", name=name))


def parse_wait(word: str) -> Range:
    if not (found := _WAIT.fullmatch(word)):
        raise unreadable(word)
    least, most = _range(found)
    return least * _SECONDS[found[3]], most * _SECONDS[found[3]]


def _range(found: re.Match[str]) -> Range:
    least, most = int(found[1]), int(found[2] or found[1])
    if least > most:
        raise unreadable(found[0])
    return least, most


class Parser:
    def __init__(self, blocks: Mapping[str, BlockSource], kb: KnowledgeBase) -> None:
        self._blocks, self._kb = blocks, kb
        self._parsed: dict[tuple[str, ...], Do] = {}

    def steps(self, source: str, arguments: Sequence[str] = (), depth: int = 0) -> tuple[Step, ...]:
        given = {f"${number}": argument for number, argument in enumerate(arguments, 1)}
        lines: list[list[str]] = [[]]
        for token in _TOKEN.findall(source):
            if token in ";\n":
                lines.append([])
            elif token in given or not token.startswith("$"):
                lines[-1].append(given.get(token, token))
        return tuple(self._step(line, depth) for line in lines if line)

    def mission(self, name: str) -> str:
        if name not in {kind.notation for kind in self._kb.missions}:
            raise undefined(name)
        return name

    def _step(self, line: list[str], depth: int) -> Step:
        label = line[0][:-1] if line[0].endswith(":") else None
        match line[1:] if label else line:
            case ["as", role]:
                return Step(Switch(role))
            case ["begin", mission]:
                return Step(Begin(self.mission(mission)), label=label)
            case ["end"]:
                return Step(Begin(None), label=label)
            case [wait, "after", after, *action] if action:
                return Step(self._action(action, depth), parse_wait(wait), label, after)
            case [wait, *action] if action:
                return Step(self._action(action, depth), parse_wait(wait), label)
        raise unreadable(" ".join(line))

    def _action(self, words: list[str], depth: int) -> Send | Do:
        if words[0] == "do" and len(words) > 1:
            if len(words) > 2 and (times := _TIMES.fullmatch(words[-1])):
                return self._block(tuple(words[1:-1]), depth)._replace(times=_range(times))
            return self._block(tuple(words[1:]), depth)
        text = words[-1].strip('"') if words[-1].startswith('"') else None
        signal = words if text is None else words[:-1]
        if len(signal) not in (1, 2):
            raise unreadable(" ".join(words))
        event, value = signal[0], signal[1] if len(signal) == 2 else None
        if self._kb.channel_of(event, value) is None:
            raise undefined(" ".join(signal))
        return Send(event, value, text or None)

    def _block(self, call: tuple[str, ...], depth: int) -> Do:
        name, *arguments = call
        if name not in self._blocks:
            raise undefined(name)
        if depth > _DEEPEST:
            raise InputError(tr("{name!r} nests too deeply.", name=name))
        if call not in self._parsed:
            source = self._blocks[name]
            ways = [(1, source)] if isinstance(source, str) else source
            if not ways or min(weight for weight, _ in ways) < 1:
                raise unreadable(name)
            self._parsed[call] = Do(
                tuple(self.steps(steps, arguments, depth + 1) for _, steps in ways),
                tuple(accumulate(weight for weight, _ in ways)),
                (1, 1),
            )
        return self._parsed[call]
