"""The lists within JSON records, each seen as a table whose rows inherit the fields around them."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice

from .records import flattened
from .table import HEAD_ROWS, HeaderScore, holds

Path = tuple[str, ...]  # the keys of the lists, from the outside in
Key = tuple[int, str]  # the depth of the object that has it, and its name there

DEEPEST = 4
MOST_LISTS = 50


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
        own = {(depth, key): value for key, value in fields.items() if not self._entries(key, value)}
        if depth == len(path):
            yield own
            return
        key = path[depth]
        value = fields.get(key)
        own.pop((depth, key), None)
        lacking[key] += key not in fields
        entries = self._entries(key, value) or ([{singular(key): value}] if value else [])
        for entry in entries:
            yield from (
                row if row is None else own | row for row in self.rows(entry, path, lacking, depth + 1)
            )

    def _fields(self, record: object) -> Mapping[str, object]:
        if not isinstance(record, dict):
            return {}
        keyed = {key: value for key, value in record.items() if is_keyed(value)}
        return (
            {**flattened({k: v for k, v in record.items() if k not in keyed}), **keyed}
            if keyed
            else flattened(record)
        )

    def _entries(self, key: str, value: object) -> list[object]:
        """Those of a list of objects, of objects under their ids, or of a list of call signs."""
        if isinstance(value, dict):
            return [{"id": name} | item for name, item in value.items()] if is_keyed(value) else []
        if not isinstance(value, list) or dict in map(type, value):
            return value if isinstance(value, list) else []
        header = next((h for h in (key, singular(key)) if holds(self.score, [h], "unit")), None)
        return [{header: item} for item in value] if header else []


def is_keyed(value: object) -> bool:
    return (
        isinstance(value, dict)
        and bool(value)
        and all(isinstance(item, dict) and re.search(r"\d", key) for key, item in value.items())
    )
