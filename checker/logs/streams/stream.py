"""What describes an event stream, and what its records are read into."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import polars as pl

from ....kb.model import Text
from ..log import Recording
from ..sheet import Reason, Weight

# Why an entry is set aside, by the word in its column `reason`.
REASONS = {
    "other": Reason(
        Text("it is neither an alarm nor a status", "sie ist weder Alarm noch Status"), Weight.EXPECTED
    ),
    "no_vehicles": Reason(
        Text("it is an alarm without vehicles", "sie ist ein Alarm ohne Fahrzeuge"), Weight.EXPECTED
    ),
    "draft": Reason(Text("it is the draft of an alarm", "sie ist der Entwurf eines Alarms"), Weight.EXPECTED),
    "unknown_type": Reason(Text("its type is unknown", "ihr Typ ist unbekannt")),
    "no_direction": Reason(Text("its direction is neither 0 nor 1", "ihre Richtung ist weder 0 noch 1")),
    "no_addressee": Reason(
        Text("it is an instruction to an unknown unit", "sie ist eine Anweisung an eine unbekannte Einheit")
    ),
    "added_later": Reason(
        Text(
            "it adds a vehicle to an earlier alarm without saying when",
            "sie ergänzt einen früheren Alarm um ein Fahrzeug, ohne die Zeit zu nennen",
        )
    ),
}
NULL = pl.lit(None, pl.String)


@dataclass(frozen=True)
class Stream:
    """`read` gets a text column for each role, and gives a row for each entry, with `event` and `reason`.

    A role is a field of the event log, or a fact of the system's own. The unit has three: the system's `id`,
    the `name` that it gives to this id, and `unit`, the user's column. `--column` comes first in any role.
    """

    layout: str
    signatures: tuple[frozenset[str], ...]  # a record with all keys of one of these is of this system
    roles: Mapping[str, tuple[str, ...]]  # the keys that are read for each; the first that is filled counts
    read: Callable[[pl.DataFrame], pl.DataFrame]
    can_hold: Recording
    doubt: str | None = None
    kinds: frozenset[str] = frozenset()  # where the keys are everyday words: `type` has to hold one of these

    @cached_property
    def keys(self) -> frozenset[str]:
        return frozenset(key for keys in self.roles.values() for key in keys)

    @property
    def is_two_way(self) -> bool:
        return "instruction" in self.can_hold.channels

    def fits(self, keys: set[str]) -> bool:
        return any(signature <= keys for signature in self.signatures)


def plain_key(header: str) -> str:
    """In lower case, and those under `data` beside the others."""
    return str(header).lower().removeprefix("data.")


def signatures(*keys: str) -> tuple[frozenset[str], ...]:
    return tuple(frozenset(signature.split()) for signature in keys)


def roles(**keys: str) -> dict[str, tuple[str, ...]]:
    return {role: tuple(names.split()) for role, names in keys.items()}


def may_hold(channels: str, lacks: str = "", repeats: bool = True) -> Recording:
    missing = frozenset(signal.partition("=")[::2] for signal in lacks.split())
    return Recording(frozenset(channels.split()), missing, repeats, assumed=True)


def because(condition: pl.Expr, reason: str) -> pl.Expr:
    return pl.when(condition).then(pl.lit(reason))
