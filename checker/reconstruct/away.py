"""When a unit is with another centre, which then gets its reports and call requests."""

import polars as pl

from ...kb.model import CORE
from .series import Mask, Positions
from .timeline import Timeline
from .vocabulary import AT_STATION, EventKind, Vocabulary

AREA_LEFT, AREA_ENTERED, GROUP_SWITCHED = f"{CORE}AreaLeft", f"{CORE}AreaEntered", f"{CORE}GroupSwitched"
_NEIGHBOURS, _DIRECT = f"{CORE}NeighbourGroup", f"{CORE}DmoGroup"


def is_abroad(vocabulary: Vocabulary, talkgroup: str) -> bool | None:
    """Whether another centre listens there; None in direct mode, where no centre does."""
    groups = vocabulary.groups_called(talkgroup)
    if any(_DIRECT in group.classes for group in groups):
        return None
    return any(group.centre or _NEIGHBOURS in group.classes for group in groups)


class Away:
    """From leaving the area or switching to a neighbour's group, until the unit is back or at its station."""

    def __init__(self, timeline: Timeline, vocabulary: Vocabulary) -> None:
        def switches(kind: EventKind, *, abroad: bool) -> bool:
            return GROUP_SWITCHED in kind.meanings and is_abroad(vocabulary, kind.value) == abroad

        self._timeline = timeline
        back = timeline.meaning([AREA_ENTERED, AT_STATION])
        leaving = (
            (timeline.meaning([AREA_LEFT]), back),
            (
                timeline.saying(lambda kind: switches(kind, abroad=True)),
                back | timeline.saying(lambda kind: switches(kind, abroad=False)),
            ),
        )
        self._ways = [
            (
                timeline.of_unit(timeline.positions.filter(out)),
                timeline.of_unit(timeline.positions.filter(back)),
            )
            for out, back in leaving
            if out.any()
        ]

    def __bool__(self) -> bool:
        return bool(self._ways)

    def during(self, at: Positions, start: pl.Series, end: pl.Series) -> Mask:
        """Whether the unit of each event was away at some time of a span around it."""
        time, away = self._timeline.time, at != at
        for departures, returns in self._ways:
            left = departures.preceding(at)
            away |= (left > 0) & (time[returns.following(left)] > start)
            away |= time[departures.following(at)] < end
        return away
