"""The lists within JSON records, each seen as a table whose rows inherit the fields around them."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

from ..times.spelling import is_time
from .records import flattened
from .table import HEAD_ROWS, HeaderScore, holds

Path = tuple[str, ...]  # the keys of the lists, from the outside in

DEEPEST = 4
MOST_LISTS = 50


class Key(NamedTuple):
    depth: int  # of the object that has it
    name: str


def singular(key: str) -> str:
    """Roughly: `fold` takes care of umlauts, and a wrong stem is only a header that nobody recognises."""
    return re.sub(r"(?i)(?<=us)es$|(?<!u)s$|en$|(?<=[gz])e$", "", key.rpartition(".")[2])


@dataclass(frozen=True)
class Lists:
    score: HeaderScore

    def paths(self, records: Iterable[object], outer: Path = ()) -> list[Path]:
        """Outer lists come before those within them."""
        inner: dict[str, list[object]] = {}
        for record in islice(records, HEAD_ROWS):
            for key, value in self._fields(record).items():
                if entries := self._entries(key, value):
                    inner.setdefault(key, []).extend(entries[:HEAD_ROWS])
        if len(outer) == DEEPEST:
            return [outer]
        below = (path for key, entries in inner.items() for path in self.paths(entries, (*outer, key)))
        return [outer, *islice(below, MOST_LISTS)]

    def rows(
        self, record: object, path: Path, lacking: Counter[str], depth: int = 0
    ) -> Iterator[dict[Key, object] | None]:
        """None for an entry that is no object. `lacking` counts the objects that do not have a list."""
        if not isinstance(record, Mapping):
            yield None
            return
        fields = self._fields(record)
        own = {Key(depth, key): value for key, value in fields.items() if not self._entries(key, value)}
        if depth == len(path):
            yield own
            return
        key = path[depth]
        value = fields.get(key)
        own.pop(Key(depth, key), None)
        # JSON made from XML has an object in place of a list of one.
        lone = {k.removeprefix(f"{key}."): v for k, v in fields.items() if k.startswith(f"{key}.")}
        for inner in lone:
            own.pop(Key(depth, f"{key}.{inner}"), None)
        lacking[key] += key not in fields and not lone
        entries = self._entries(key, value) or ([lone] if lone else [{singular(key): value}] if value else [])
        for entry in entries:
            for row in self.rows(entry, path, lacking, depth + 1):
                yield None if row is None else own | row

    def _fields(self, record: object) -> Mapping[str, object]:
        if not isinstance(record, dict):
            return {}
        keyed = {key: value for key, value in record.items() if is_keyed(value)}
        if not keyed:
            return flattened(record)
        return {**flattened({k: v for k, v in record.items() if k not in keyed}), **keyed}

    def _entries(self, key: str, value: object) -> list[object]:
        """Those of a list of objects, of objects under their ids, of call signs, or of statuses with times."""
        if isinstance(value, dict):
            return with_ids(value) if is_keyed(value) else []
        if not isinstance(value, list) or dict in map(type, value):
            return value if isinstance(value, list) else []
        if value and all(pairs := [_timed_status(item) for item in value]):
            return [*pairs]
        header = next((h for h in (key, singular(key)) if holds(self.score, [h], "unit")), None)
        return [{header: item} for item in value] if header else []


def _timed_status(item: object) -> dict[str, object] | None:
    if not (isinstance(item, list) and len(item) == 2) or float in map(type, item):  # or coordinates
        return None
    status, time = item if is_time(str(item[1])) else item[::-1]
    return {"time": time, "status": status} if is_time(str(time)) and not is_time(str(status)) else None


def is_keyed(value: object) -> bool:
    """Whether it holds objects under their ids, or lists of like objects, say one for each day or unit."""
    if not (isinstance(value, dict) and value and all(re.search(r"\d", key) for key in value)):
        return False
    if all(isinstance(item, dict) for item in value.values()):
        return True
    if not all(isinstance(item, list) for item in value.values()):
        return False
    firsts = [item[0] for item in value.values() if item]
    return bool(firsts) and all(
        isinstance(first, dict) and 2 * len(first.keys() & firsts[0].keys()) > len(first) for first in firsts
    )


def with_ids(keyed: Mapping[str, Any]) -> list[object]:
    return [{"id": key} | (item if isinstance(item, dict) else {"list": item}) for key, item in keyed.items()]
