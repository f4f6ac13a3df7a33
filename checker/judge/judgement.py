"""What a pattern says about the events that triggered it."""

from dataclasses import dataclass
from enum import IntEnum, auto

import polars as pl

from ..reconstruct.series import Mask, Positions, filled, scalar
from .truth import Truth


class Course(IntEnum):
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
    course: pl.Series
    evidence: tuple[Positions, ...] = ()
    pending: Mask | None = None
    dropped: Mask | None = None  # the duty fell away
    step: pl.Series | None = None  # of a procedure: the first that is missing
    limit_ms: int | None = None  # counted from `at`
    decided_ms: pl.Series | None = None  # when the breach was complete; if None, at `at`
    origin: pl.Series | None = None  # for each row, the index of its trigger; if None, they correspond


def courses(otherwise: Course, *cases: tuple[Mask, Course]) -> pl.Series:
    """For each row, the first case that holds."""
    result = filled(int(otherwise), len(cases[0][0]), pl.UInt8)
    for where, course in reversed(cases):
        result = result.zip_with(~where, scalar(int(course), pl.UInt8))
    return result
