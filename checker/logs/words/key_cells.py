"""Reads a cell that holds a key, a letter or a radio code, or names a status in words."""

import re
from collections.abc import Container, Iterable
from typing import NamedTuple

from ....kb.model import Text, tr
from ..cells import quoted
from ..sheet import Reason, Weight
from . import codes
from .keys import Keys
from .steps import wording

LONGEST_NAME = 40  # a longer text tells of something, and is not just its name
_PREFIX = r"(?:(?:fms|status(?:wechsel|änderung|meldung)?(?: auf| nach| to)?|statut|st|s)[ .:_-]*)*"
# 3, S3, Status 3, 3.0, "1 Einsatzbereit Funk", "[3] Anfahrt", "Am Einsatzort (4)", "3 -> 4"; but not "3 4"
KEYED = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        r"(?P<key>\w{1,3})(?P<words>)",
        rf"{_PREFIX}(?P<key>[^\W_]{{1,3}})(?:[.,]0+)?(?P<words>[ :=(/–-]+[^\W\d]{{2}}\D*|)",
        rf"[(\[]{_PREFIX}(?P<key>[^\W_]{{1,3}})[)\]] ?(?P<words>\D*)",
        rf"{_PREFIX}[^\W_]{{1,3}} ?(?:[-=]*>|→) ?{_PREFIX}(?P<key>[^\W_]{{1,3}})(?P<words>)",
        rf"(?P<words>[^\W\d]{{2}}\D*?) ?[(\[=:–-] ?{_PREFIX}(?P<key>[^\W_]{{1,3}})[)\]]?",
    )
]
LETTER = re.compile(r"(?:(?i:status|anweisung|instruction) )?([A-Za-z])(?: ?[:=(–-] ?[^\W\d]{2}\D*)?")
MAP_IT = tr("Translate the log's words in a mapping file (--mapping).")
CHECK_REGION = tr("Check the region (--region), or translate the words in a mapping file (--mapping).")
CONTRADICTS = tr("the key in {word} means something else in {region}")
KEY_OR_LETTER = tr("{word} may be a key or an instruction")
VAGUE = tr("{word} may mean several statuses")
NO_KEY = tr("{region} has no key for {word}")
NOT_A_UNIT = Reason(tr("it is from a siren or pager"), Weight.EXPECTED)


class Meaning(NamedTuple):
    event: str
    value: str = ""
    inferred: bool = False


def plainly_named(words: Iterable[str | None]) -> frozenset[str]:
    found = (meanings_of(word) for word in words if word)
    return frozenset(meanings[0] for meanings in found if len(meanings) == 1)


def meanings_of(words: str) -> tuple[str, ...]:
    if len(words) > LONGEST_NAME:
        return ()
    said = wording(words)
    return said.meanings if said.understood and "length" not in said.ideas else ()


def key_and_words(word: str, keys: Keys) -> tuple[str, str] | None:
    """The key in a cell, and the words beside it. A digit is a key even where the region lacks it."""
    for match in filter(None, (pattern.fullmatch(word) for pattern in KEYED)):
        written, words = match["key"], match["words"]
        key = keys.spelled(written) or (written[-1] if re.fullmatch("0?[0-9]", written) else None)
        if key and (key == written or written not in keys.letters):
            return key, words
    return None


def key_or_letter(
    word: str, keys: Keys, named: Container[str], stated: bool = False
) -> Meaning | Reason | None:
    """`stated`: the row says that it is a status."""
    if keyed := key_and_words(word, keys):
        key, words = keyed
        meanings = meanings_of(words)
        if key in keys.letters and not stated and not meanings:
            return unknown(KEY_OR_LETTER, word)
        if keys.contradict(key, meanings) and keys.labelled(words) != key:
            return Reason(CONTRADICTS.format(word=quoted(word), region=keys.region), remedy=CHECK_REGION)
        return Meaning("status", key)
    if labelled := keys.labelled(word):
        return Meaning("status", labelled)
    if not (meanings := meanings_of(word)):
        return letter_or_code(word)
    unnamed = [meaning for meaning in meanings if len(meanings) == 1 or meaning not in named]
    found = list(set(filter(None, map(keys.key_for, unnamed))))
    if len(found) == 1:
        return Meaning("status", found[0], inferred=len(meanings) > 1)
    if len(meanings) > 1:
        return unknown(VAGUE, word)
    return Reason(NO_KEY.format(word=quoted(word), region=keys.region), Weight.EXPECTED)


def letter_or_code(word: str) -> Meaning | Reason | None:
    if letter := LETTER.fullmatch(word):
        return Meaning("instruction", letter[1])
    code = codes.tetra_code(word)
    if code in codes.TETRA:
        return Meaning(*codes.TETRA[code], inferred=code in codes.TETRA_UNCONFIRMED)
    return NOT_A_UNIT if code is not None and (code in codes.PAGER_REPLIES or code in codes.SIRENS) else None


def unknown(sentence: Text, word: str) -> Reason:
    return Reason(sentence.format(word=quoted(word)), remedy=MAP_IT)
