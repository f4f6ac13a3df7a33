"""The mapping file: how one system's columns, words and alarm keywords translate into ours."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from typing import Any, Literal

from msgspec import Struct, defstruct
from msgspec.structs import asdict

from ....kb.model import tr
from ..cells import fold
from ..layouts.column_errors import check_fields
from ..options import OPTIONS, LogFile, Takes
from ..words.kinds import IGNORE, Keyword, Kinds
from .toml import read_toml

Translated = Literal["event", "value", "unit", "unit_type", "mission", "region", "radio"]
SECTIONS = tr("A mapping file has the tables [columns], [values.FIELD], [keywords] and [options].")


_WRITTEN: dict[Takes, Any] = {
    Takes.WORD: str,
    Takes.COMMAS: list[str],
    Takes.LIST: list[str],
    Takes.PAIRS: dict[str, str],
}
_OPTIONS = {name: _WRITTEN[o.takes] for name, o in OPTIONS.items() if o.in_mapping and o.takes in _WRITTEN}
_FIELDS = [(name, written | None, None) for name, written in _OPTIONS.items()]
_Defaults = defstruct("Defaults", _FIELDS, frozen=True, forbid_unknown_fields=True)


class _File(Struct, frozen=True, forbid_unknown_fields=True):
    columns: dict[str, str] = {}
    values: dict[Translated, dict[str, str | int]] = {}
    keywords: dict[str, str] = {}
    options: _Defaults = _Defaults()  # type: ignore[valid-type]


@dataclass(frozen=True)
class MappingFile:
    columns: dict[str, str] = field(default_factory=dict)
    translations: dict[str, dict[str, str]] = field(default_factory=dict)
    keywords: dict[str, Keyword] = field(default_factory=dict)
    defaults: Mapping[str, Any] = field(default_factory=dict)  # its [options]
    ignored: tuple[str, ...] = ()  # patterns from the option, which win over every entry

    def ignoring(self, patterns: Iterable[str]) -> "MappingFile":
        return replace(self, ignored=tuple(map(_pattern, patterns)))

    def ignores_mission(self, mission: str) -> bool:
        """Only by its name: a pattern is meant for the log's words, and "P*" not for `patient_transport`."""
        name = mission.casefold()
        return name in self.ignored or IGNORE in self.keywords.get(name, Keyword()).flags

    def keyword(self, word: str) -> Keyword | None:
        """An exact entry, or else the first pattern that matches."""
        word = word.casefold()
        if any(word == pattern or fnmatchcase(word, pattern) for pattern in self.ignored):
            return Keyword(flags=(IGNORE,))
        matching = (keyword for pattern, keyword in self.keywords.items() if fnmatchcase(word, pattern))
        return self.keywords.get(word) or next(matching, None)


def read_mapping(file: LogFile, kinds: Kinds) -> MappingFile:
    name, content = read_toml(file, _File, "mapping", SECTIONS)
    check_fields(content.columns, name)
    for word in content.values.get("unit_type", {}).values():
        kinds.required_unit_type(str(word), name)
    for word in content.values.get("mission", {}).values():
        if word != IGNORE:
            kinds.required_mission(str(word), name)
    translations = {str(column): _table(words) for column, words in content.values.items()}
    keywords = {_pattern(word): _keyword(meaning, kinds, name) for word, meaning in content.keywords.items()}
    defaults = {name: value for name, value in asdict(content.options).items() if value}
    return MappingFile(content.columns, translations, keywords, defaults)


def _pattern(given: str) -> str:
    return " ".join(given.casefold().split())


def _table(words: dict[str, str | int]) -> dict[str, str]:
    """Case and punctuation do not matter, except in single letters: C and c are different instructions."""
    loose = {fold(word): str(ours) for word, ours in words.items() if len(fold(word)) > 1}
    return loose | {f"={word}": str(ours) for word, ours in words.items()}


def _keyword(meaning: str, kinds: Kinds, file: str) -> Keyword:
    words = meaning.split()
    mission = " ".join(word for word in words if not kinds.flag(word))
    flags = tuple(flag for word in words if (flag := kinds.flag(word)))
    return Keyword(kinds.required_mission(mission, file) if mission else None, flags)
