"""Three-valued logic on many events at once, which remembers why it cannot tell."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from operator import and_, or_

import polars as pl

from ..reconstruct.series import Mask, Positions, filled
from .reasons import Reason

Gap = tuple[Reason, Mask]  # what is missing, and where
Gaps = tuple[Gap, ...]


@dataclass(slots=True)
class Truth:
    """True where `sure`, false where not `possible`, and unknown between the two."""

    sure: Mask
    possible: Mask
    gaps: Gaps = ()  # what is missing, and where that leaves the answer unknown
    witnesses: tuple[Positions, ...] = ()  # the events that were looked at

    @staticmethod
    def known(mask: Mask) -> "Truth":
        return Truth(mask, mask)

    @staticmethod
    def between(sure: Mask, possible: Mask, reasons: Iterable[Reason]) -> "Truth":
        return _narrowed(sure, possible, tuple((reason, possible) for reason in reasons), ())

    def __invert__(self) -> "Truth":
        sure = ~self.possible
        return Truth(sure, sure if self._known else ~self.sure, self.gaps, self.witnesses)

    def __and__(self, other: "Truth") -> "Truth":
        return self._joined(other, and_)

    def __or__(self, other: "Truth") -> "Truth":
        return self._joined(other, or_)

    def _joined(self, other: "Truth", join: Callable[[Mask, Mask], Mask]) -> "Truth":
        sure = join(self.sure, other.sure)
        possible = sure if self._known and other._known else join(self.possible, other.possible)
        return _narrowed(sure, possible, self.gaps + other.gaps, self.witnesses + other.witnesses)

    @property
    def _known(self) -> bool:
        """Then one mask serves for both, which halves the work."""
        return self.sure is self.possible

    def unsure(self, reasons: Sequence[Reason], where: Mask | None = None) -> "Truth":
        """What is true here may be false after all."""
        if not reasons or not (doubted := self.possible if where is None else self.possible & where).any():
            return self
        gaps = tuple((reason, doubted) for reason in reasons)
        return Truth(self.sure & ~doubted, self.possible, self.gaps + gaps, self.witnesses)

    def maybe(self, reasons: Sequence[Reason], where: Mask | None = None) -> "Truth":
        """What is false here may be true after all."""
        return ~(~self).unsure(reasons, where) if reasons and (where is None or where.any()) else self

    def shown_by(self, *witnesses: Positions) -> "Truth":
        return Truth(self.sure, self.possible, self.gaps, witnesses)

    def filter(self, keep: Mask) -> "Truth":
        return self._moved(lambda mask: mask.filter(keep))

    def spread(self, places: Mask) -> "Truth":
        """Undoes `filter`; false and without a witness everywhere else."""
        kept = pl.int_range(len(places), dtype=pl.UInt32, eager=True).filter(places)

        def placed(column: pl.Series) -> pl.Series:
            return filled(False, len(places), type(column.dtype)).scatter(kept, column)

        return self._moved(placed).shown_by(*map(placed, self.witnesses))

    def gather(self, indices: pl.Series) -> "Truth":
        return self._moved(lambda mask: mask[indices])

    def _moved(self, move: Callable[[Mask], Mask]) -> "Truth":
        sure, gaps = move(self.sure), tuple((reason, move(where)) for reason, where in self.gaps)
        return Truth(sure, sure if self._known else move(self.possible), gaps)


def at_least(count: int, parts: Sequence[Truth]) -> Truth:
    def enough(masks: list[Mask]) -> Mask:
        return sum((mask.cast(pl.UInt32) for mask in masks[1:]), masks[0].cast(pl.UInt32)) >= count

    return _narrowed(
        enough([part.sure for part in parts]),
        enough([part.possible for part in parts]),
        tuple(gap for part in parts for gap in part.gaps),
        tuple(witness for part in parts for witness in part.witnesses),
    )


def _narrowed(sure: Mask, possible: Mask, gaps: Gaps, witnesses: tuple[Positions, ...]) -> Truth:
    """A fact that could not change the answer is not missing."""
    if not gaps:
        return Truth(sure, possible, (), witnesses)
    undecided = possible & ~sure
    narrowed = ((reason, where & undecided) for reason, where in gaps) if undecided.any() else ()
    return Truth(sure, possible, tuple((r, where) for r, where in narrowed if where.any()), witnesses)
