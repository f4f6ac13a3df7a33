"""What describes an event stream, and what its records are read into."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import polars as pl

from ....kb.model import tr
from ..log import Recording
from ..sheet import Reason, Weight

# Why an entry is set aside, by the word in its column `reason`.
REASONS = {
    "other": Reason(tr("it is neither an alarm nor a status"), Weight.EXPECTED),
    "no_vehicles": Reason(tr("it is an alarm without vehicles"), Weight.EXPECTED),
    "draft": Reason(tr("it is the draft of an alarm"), Weight.EXPECTED),
    "unknown_type": Reason(tr("its type is unknown")),
    "no_direction": Reason(tr("its direction is neither 0 nor 1")),
    "no_addressee": Reason(tr("it is an instruction to an unknown unit")),
    "added_later": Reason(tr("it adds a vehicle to an earlier alarm without saying when")),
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
