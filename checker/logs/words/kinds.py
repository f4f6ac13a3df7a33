"""Finds unit types, missions and flags by their names, and by the clues in call signs and keywords."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ....kb.errors import InputError
from ....kb.knowledge import KnowledgeBase
from ....kb.model import LANGUAGES, Clue, Kind, Text, tr
from ..cells import fold, quoted

SIZED = re.compile(r"(\D+?)[ -]?\d[\d/ .-]*(?:kats|ts)?", re.IGNORECASE)  # HLF20-1, DLK 23/12, LF 16-TS
# Shorter words may be districts, and KatS only qualifies a type (LF 20 KatS).
SPELLED_OUT = re.compile(r"(?<![^\W\d_])(?!(?i:kats))[^\W\d_]{3,}")
IGNORE, TEST_ALARM = "ignore", "test_alarm"  # the flags that keep a run from being judged


class Keyword(NamedTuple):
    mission: str | None = None
    flags: tuple[str, ...] = ()


@lru_cache(maxsize=16)
def _by_name(kinds: tuple[Kind, ...], labels: bool = True) -> dict[str, str]:
    """A notation wins over an alias, and an alias over a label."""
    names = {fold(kind.label[lang]): kind.notation for kind in kinds for lang in LANGUAGES if labels}
    names |= {fold(alias): kind.notation for kind in kinds for alias in kind.aliases}
    return names | {name: k.notation for k in kinds for name in (fold(k.notation), f"={k.notation}")}


class Kinds:
    def __init__(self, kb: KnowledgeBase) -> None:
        self._kb = kb
        self._types, self._flags = _by_name(kb.unit_types), _by_name(kb.flags)
        # In a log, "technische Hilfeleistung" covers small jobs too, whereas our label means the urgent ones.
        self._missions = _by_name(kb.missions, labels=False)

    def unit_type(self, word: str) -> str | None:
        sized = SIZED.fullmatch(word)
        return _find(self._types, word) or (_find(self._types, sized[1]) if sized else None)

    def mission(self, word: str) -> str | None:
        return _find(self._missions, word)

    def flag(self, word: str) -> str | None:
        return _find(self._flags, word)

    def region(self, word: str) -> str | None:
        regions = self._kb.regions.values()
        names = ((r.id, name) for r in regions for name in (r.id, *(r.label[lang] for lang in LANGUAGES)))
        return next((region for region, name in names if fold(name) == fold(word)), None)

    def required_unit_type(self, word: str, file: str | None = None) -> str:
        if notation := self.unit_type(word):
            return notation
        cause = tr("There is no unit type {word}.", word=quoted(word))
        raise InputError(cause, _one_of(self._kb.unit_types), file=file, field="unit_type")

    def required_mission(self, word: str, file: str | None = None) -> str:
        if notation := self.mission(word):
            return notation
        cause = tr("There is no mission {word}.", word=quoted(word))
        raise InputError(cause, _one_of(self._kb.missions), file=file, field="mission")

    def type_of_call_sign(self, call_sign: str, region: str) -> str | None:
        """The type that a call sign spells out or numbers, unless it suggests several."""
        types = {self._types.get(fold(word)) for word in SPELLED_OUT.findall(call_sign)} - {None}
        return _only(types or {clue.unit_type for clue in self._clues("call_sign", call_sign, region)})

    def region_of_call_sign(self, call_sign: str) -> str | None:
        return _only({clue.region for clue in self._clues("call_sign", call_sign, None)})

    def keyword(self, word: str, region: str) -> Keyword:
        clues = list(self._clues("keyword", word, region))
        local = {clue.mission for clue in clues if clue.regions} - {None}
        mission = _only(local or {clue.mission for clue in clues})
        return Keyword(mission, tuple(flag for clue in clues for flag in clue.flags))

    def _clues(self, reads: str, word: str, region: str | None) -> Iterator[Clue]:
        for clue in self._kb.clues:
            holds = clue.reads == reads and (not clue.regions or region is None or region in clue.regions)
            if holds and re.search(clue.pattern, word, re.IGNORECASE):
                yield clue


def _find(names: dict[str, str], word: str) -> str | None:
    return names.get(f"={word}") or names.get(fold(word))


def _only(choices: set[str | None]) -> str | None:
    choices = choices - {None}
    return choices.pop() if len(choices) == 1 else None


def _one_of(kinds: tuple[Kind, ...]) -> Text:
    return tr("Use one of: {known}.", known=", ".join(kind.notation for kind in kinds))
