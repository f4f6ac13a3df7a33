"""What describes an event stream, and what its records are read into."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ....kb.model import Text
from ..cells import clean
from ..containers.records import as_text
from ..log import Recording
from ..sheet import Reason, Weight

NO_STATUS = Reason(
    Text("it is neither an alarm nor a status", "sie ist weder Alarm noch Status"), Weight.EXPECTED
)


class Record(dict[str, object]):
    def text(self, *keys: str) -> str | None:
        """The first of these keys that holds something."""
        return next((text for key in keys if (text := clean(as_text(self.get(key))))), None)

    def list(self, key: str) -> Iterable[object]:
        value = self.get(key)
        return value if isinstance(value, list) else (self.text(key) or "").replace(",", " ").split()


class Entry(NamedTuple):
    time: str | None = None
    unit: str | None = None  # the system's id, if it has one
    name: str | None = None  # the call sign that the system gives to this id
    event: str | None = None
    value: str | None = None
    incident: str | None = None
    keyword: str | None = None
    radio: str | None = None
    date: str | None = None
    reason: Reason | None = None  # for setting it aside


@dataclass(frozen=True)
class Stream:
    layout: str
    signatures: tuple[frozenset[str], ...]  # a record with all keys of one of these is of this system
    fields: Mapping[str, tuple[str, ...]]  # the keys that are read for each field; no others are
    read: Callable[[Record], Iterable[Entry]]
    can_hold: Recording
    doubt: str | None = None
    review: Callable[[list[Entry]], list[Entry]] = list  # for what one record alone cannot tell

    @cached_property
    def keys(self) -> frozenset[str]:
        return frozenset(key for keys in self.fields.values() for key in keys)
