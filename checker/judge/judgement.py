"""What a pattern says about the events that triggered it."""

from dataclasses import dataclass
from enum import IntEnum, auto

import polars as pl

from ..reconstruct.series import Mask, Positions, filled, scalar
from .truth import Truth


class Happened(IntEnum):
    """What happened, as far as the finding's sentence is concerned."""

    IN_TIME = 0
    LATE = auto()
    OVERTAKEN = auto()  # something came that should have come only afterwards
    SILENT = auto()
    OPEN = auto()
    PRECEDED = auto()
    UNPRECEDED = auto()
    ALLOWED = auto()
    FORBIDDEN = auto()
    CONFLICT = auto()


@dataclass(frozen=True, slots=True)
class Judgement:
    at: Positions
    breach: Truth
    happened: pl.Series
    evidence: tuple[Positions, ...] = ()
    pending: Mask | None = None
    dropped: Mask | None = None  # the duty fell away
    step: pl.Series | None = None  # of a procedure: the first that is missing
    limit_ms: int | None = None  # counted from `at`
    decided_ms: pl.Series | None = None  # when the breach was complete; if None, at `at`
    origin: pl.Series | None = None  # for each row, the index of its trigger; if None, they correspond

    def filter(self, keep: Mask) -> "Judgement":
        """For some rows, only what happened and when."""
        decided = None if self.decided_ms is None else self.decided_ms.filter(keep)
        return Judgement(
            self.at.filter(keep), self.breach.filter(keep), self.happened.filter(keep), decided_ms=decided
        )


def first_that_holds(otherwise: Happened, *cases: tuple[Mask, Happened]) -> pl.Series:
    """For each row, the first case that holds."""
    result = scalar(int(otherwise), pl.UInt8)
    for where, happened in reversed(cases):
        result = filled(int(happened), len(where), pl.UInt8).zip_with(where, result)
    return result
