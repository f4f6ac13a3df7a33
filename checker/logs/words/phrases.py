"""Recognises spoken messages in what dispatchers type."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from msgspec import Struct

from ....kb.errors import InputError
from ....kb.model import tr
from ..cells import quoted, ungarbled
from ..options import LogFile, Upload
from ..settings.toml import read_toml
from .key_cells import Meaning
from .signals import NOTE, Signals

TOKEN = re.compile(r"\d+|[^\W\d_]+|[*#:;,.!?/]| [-–] ")
CLAUSE_ENDS = {":", ";", ",", ".", "!", " - ", " – "}
MOST_TOKENS = 200
SECTIONS = tr(
    'A phrase table has `unless`, [report] and [call], with entries like situation = ["Lagemeldung"].'
)


class _File(Struct, frozen=True, forbid_unknown_fields=True):
    unless: list[str] = []
    report: dict[str, list[str]] = {}
    call: dict[str, list[str]] = {}


class _Phrase(NamedTuple):
    tokens: tuple[str, ...]
    anywhere: bool
    meaning: Meaning


class Phrases:
    """The user's phrases, if any, and ours. The longest match wins, and of equal ones the user's."""

    def __init__(self, file: LogFile | None, signals: Signals) -> None:
        tables = [_built_in()] if file is None else [_checked(file, signals), _built_in()]
        self._unless = {token for table in tables for word in table.unless for token in _tokens(word)}
        self._by_first: dict[str, list[_Phrase]] = defaultdict(list)
        for table in tables:
            for event, value, phrase in _entries(table):
                if value in signals.values[event] and (tokens := _tokens(phrase.lstrip("* "))):
                    meaning = Meaning(event, value, inferred=True)
                    self._by_first[tokens[0]].append(_Phrase(tokens, phrase.startswith("*"), meaning))

    def read(self, text: str) -> tuple[Meaning, ...]:
        """Every message in the text. If its opening is not understood, there may be any other as well."""
        tokens = _tokens(text)[:MOST_TOKENS]
        meanings, clause, at = [], 0, 0
        while at < len(tokens):
            phrase = self._longest(tokens, at, opens_clause=at == clause)
            end = at + (len(phrase.tokens) if phrase else 1)
            if phrase and self._is_affirmed(tokens, clause, at, end):
                meanings.append(phrase.meaning)
            elif at == 0:
                meanings.append(NOTE)
            if tokens[end - 1] in CLAUSE_ENDS:
                clause = end
            at = end
        return tuple(dict.fromkeys(meanings)) or (NOTE,)

    def _longest(self, tokens: tuple[str, ...], at: int, opens_clause: bool) -> _Phrase | None:
        firsts = (tokens[at], "#") if tokens[at].isdigit() else (tokens[at],)
        candidates = (phrase for first in firsts for phrase in self._by_first.get(first, ()))
        matching = (p for p in candidates if (opens_clause or p.anywhere) and _matches(p.tokens, tokens[at:]))
        return max(matching, key=lambda phrase: len(phrase.tokens), default=None)

    def _is_affirmed(self, tokens: tuple[str, ...], clause: int, start: int, end: int) -> bool:
        stop = next((n for n in range(end - 1, len(tokens)) if tokens[n] in CLAUSE_ENDS), len(tokens))
        around = (*tokens[clause:start], *tokens[end:stop])
        only_word = [token for token in tokens[stop:] if token not in CLAUSE_ENDS]  # "Lagemeldung: keine"
        return {"?", *self._unless}.isdisjoint((*around, *(only_word if len(only_word) == 1 else ())))


def _matches(phrase: tuple[str, ...], tokens: tuple[str, ...]) -> bool:
    pairs = zip(phrase, tokens, strict=False)
    return len(tokens) >= len(phrase) and all(p == t or (p == "#" and t.isdigit()) for p, t in pairs)


def _tokens(text: str) -> tuple[str, ...]:
    decomposed = unicodedata.normalize("NFKD", ungarbled(text).casefold())
    plain = "".join(c for c in decomposed if not unicodedata.combining(c))
    return tuple(TOKEN.findall(re.sub("(?<=[aou])e", "", plain)))


def _entries(table: _File) -> Iterator[tuple[str, str, str]]:
    for event, section in (("report", table.report), ("call", table.call)):
        yield from ((event, value, phrase) for value, phrases in section.items() for phrase in phrases)


@cache
def _built_in() -> _File:
    content = files(__package__).joinpath("phrases.toml").read_bytes()
    return read_toml(Upload("phrases.toml", content), _File, "phrases", SECTIONS)[1]


def _checked(file: LogFile, signals: Signals) -> _File:
    name, table = read_toml(file, _File, "phrases", SECTIONS)
    for event, value, _ in _entries(table):
        if value not in signals.values[event]:
            known = ", ".join(sorted(signals.values[event]))
            cause = tr("{value} is no known {event}.", value=quoted(value), event=event)
            raise InputError(cause, tr("Use one of: {known}.", known=known), file=name, field="phrases")
    return table
