"""Tells when two spellings of a call sign are beyond doubt one unit."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping

from ....kb.model import tr
from ..cells import listed, quoted, ungarbled
from ..notes import Note, note

_MOST_UNITS = 12
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_LOST = "?\ufffd"  # what a wrong encoding leaves of a letter
# Separators drop out, but the places where they stood count: 1-83-1 is not 18-3-1.
_PARTS = re.compile(rf"\d+|(?:[^\W\d_]|[{_LOST}])+|[^\s_./\\,:\u2010-\u2015\u2212-]")
_SPECIAL_LETTER = r"(?:[aou]e|ss|[^\x00-\x7f]){1,%d}"


def loose_key(name: str) -> str:
    return " ".join(_PARTS.findall(ungarbled(name).casefold().translate(_UMLAUTS))) or name


def matching_key(name: str, keys: Collection[str]) -> str:
    """The name's key; for a name with a lost letter, the only one of the keys that fits."""
    key = loose_key(name)
    if not _is_damaged(key):
        return key
    parts = re.split(f"([{_LOST}]+)", key)
    pattern = "".join(_SPECIAL_LETTER % len(p) if n % 2 else re.escape(p) for n, p in enumerate(parts))
    fitting = [other for other in keys if not _is_damaged(other) and re.fullmatch(pattern, other)]
    return fitting[0] if len(fitting) == 1 else key


def _is_damaged(name: str) -> bool:
    """A name that has lost more than a few letters could be anything."""
    return 0 < sum(map(name.count, _LOST)) <= 6


def unify(units: Iterable[tuple[str, str | None]]) -> dict[str, str]:
    """From names with their types: for each name, the first whole spelling of its unit."""
    types: dict[str, set[str]] = defaultdict(set)
    for name, unit_type in units:
        types[name].update(filter(None, [unit_type]))
    keys = set(map(loose_key, types))
    spellings: dict[str, list[str]] = defaultdict(list)
    for name in sorted(types, key=_is_damaged):
        spellings[matching_key(name, keys)].append(name)

    def agree(names: list[str]) -> bool:
        stated = [types[name] for name in names if types[name]]
        return not stated or bool(set.intersection(*stated))

    return {name: names[0] if agree(names) else name for names in spellings.values() for name in names}


def respelled(units: Mapping[str, str]) -> list[Note]:
    """`units` has the unit of each spelling."""
    spellings = defaultdict(list)
    for name, unit in units.items():
        spellings[unit].append(name)
    shown = [f"{quoted(unit)} ({listed(names)})" for unit, names in spellings.items()]
    more = [f"… (+{len(shown) - _MOST_UNITS})"] if len(shown) > _MOST_UNITS else []
    said = tr("These units also stand for the spellings in brackets: {units}.")
    return [note("unit_spellings", said.format(units=", ".join(shown[:_MOST_UNITS] + more)))] if units else []
