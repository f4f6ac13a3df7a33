"""The events that some moments stand for, and the search for the nearest of them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from ...kb.model import Span
from ..reconstruct.index import Index
from ..reconstruct.series import Mask, Positions, filled, marked
from ..reconstruct.timeline import Timeline
from .reasons import Doubt, Reason
from .truth import Gaps, Truth

Candidates = list[tuple[Reason, Positions]]  # a doubt, and the event that would count but for it


@dataclass(frozen=True, slots=True)
class Search:
    span: Span
    earlier: bool = False
    same_value: bool = False


@dataclass
class Selection:
    """The events of some kinds: those that surely are, and those that might be."""

    timeline: Timeline
    sure: Positions
    possible: Positions
    doubts: Mapping[Reason, Positions] = field(
        default_factory=dict
    )  # the events that only might be, by reason
    _indexes: dict[tuple[bool, Span, bool], Index] = field(default_factory=dict)

    @property
    def certain(self) -> bool:
        return len(self.sure) == len(self.possible)

    @cached_property
    def doubtful(self) -> "dict[Reason, Selection]":
        return {reason: Selection(self.timeline, at, at) for reason, at in self.doubts.items() if len(at)}

    def index(self, span: Span, *, possible: bool = False, same_value: bool = False) -> Index:
        key = (possible and not self.certain, span, same_value)
        if key not in self._indexes:
            events = self.possible if possible else self.sure
            self._indexes[key] = Index(events, self.timeline.groups(span, same_value))
            self.timeline.indexes.append(self._indexes[key])
        return self._indexes[key]

    def nearest(self, at: Positions, search: Search, *, possible: bool = False) -> Positions:
        """The nearest sure (or possible) event; else 0 when looking back, and `never` when looking ahead."""
        span = "incident" if search.span == "others" else search.span
        index = self.index(span, possible=possible, same_value=search.same_value)
        found = index.preceding(at) if search.earlier else index.following(at)
        run = self.timeline.run
        if search.span != "others" or not (own := run[found] == run[at]).any():
            return found
        # From an event of the unit's own, skip to where the run changes.
        events = self.possible if possible else self.sure
        neighbours = index.following(events) if search.earlier else index.preceding(events)
        changes = Index(
            events.filter(run[neighbours] != run[events]), self.timeline.groups(span, search.same_value)
        )
        return (changes.preceding(found) if search.earlier else changes.following(found)).zip_with(own, found)

    def candidates(self, at: Positions, search: Search) -> Candidates:
        """The nearest events that may count where the nearest sure one does not."""
        timeline = self.timeline
        found: Candidates = [(reason, part.nearest(at, search)) for reason, part in self.doubtful.items()]
        if timeline.slack is not None:
            found.append((Doubt.ROUNDING, self.nearest(at, search)))
            if 0 < len(self._rounded.possible) < len(self.possible):
                found.append((Doubt.ROUNDING, self._rounded.nearest(at, search)))
                found += self._rounded.candidates(at, search)
        if search.same_value:  # a group that is not named may be any group
            any_value, nothing = Search(search.span, search.earlier), 0 if search.earlier else timeline.never
            for part, where in ((self._unnamed, at > 0), (self, timeline.unnamed[at])):
                if len(part.possible) and where.any():
                    more: Candidates = [
                        (Doubt.GROUP, part.nearest(at, any_value)),
                        *part.candidates(at, any_value),
                    ]
                    found += [(reason, event.set(~where, nothing)) for reason, event in more]
        return found

    def swappable(self, at: Positions, search: Search) -> Mask:
        """Whether an event lies just on the other side of `at`, and only rounding may have put it there."""
        if self.timeline.slack is None:
            return filled(False, len(at))
        opposite = Search(search.span, not search.earlier, search.same_value)
        return self.timeline.tied(at, self.nearest(at, opposite, possible=True))

    def includes(self, at: Positions) -> Truth:
        sure = self._sure_mask[at]
        if self.certain:
            return Truth.known(sure)
        return Truth(sure, marked(self.possible, self.timeline.never + 1)[at], self.gaps(at))

    def gaps(self, at: Positions) -> Gaps:
        return tuple((reason, part._sure_mask[at]) for reason, part in self.doubtful.items())

    @cached_property
    def _sure_mask(self) -> Mask:
        return marked(self.sure, self.timeline.never + 1)

    @cached_property
    def _rounded(self) -> "Selection":
        assert self.timeline.slack is not None
        return self._where(self.timeline.slack > 0)

    @cached_property
    def _unnamed(self) -> "Selection":
        return self._where(self.timeline.unnamed)

    def _where(self, wanted: Mask) -> "Selection":
        sure, possible, *doubts = (
            at.filter(wanted[at]) for at in (self.sure, self.possible, *self.doubts.values())
        )
        return Selection(self.timeline, sure, possible, dict(zip(self.doubts, doubts, strict=True)))
