"""Makes simulated days as untidy as real ones, without changing what the crews did right or wrong."""

from collections.abc import Collection, Iterable, Iterator
from itertools import groupby

from ..episode import Episode
from . import bookings, keys, names, radio
from .day import Day, Setting

# In this order, since a later kind would hide what an earlier one looks for.
KINDS = {
    "late_releases": radio.late_releases,
    "other_centre": radio.other_centre,
    "booked_ahead": bookings.booked_ahead,
    "booked_at_arrival": bookings.booked_at_arrival,
    "repeated_alarms": bookings.repeated_alarms,
    "wrong_keys": keys.wrong_keys,
    "outage": radio.outage,
    "no_mission": names.no_mission,
    "reused_numbers": names.reused_numbers,
    "restarting_numbers": names.restarting_numbers,
    "renumbered": names.renumbered,
    "test_alarms": bookings.test_alarms,
    "spellings": names.spellings,
}


def untidied(
    episodes: Iterable[tuple[int, Episode]], kinds: Collection[str], setting: Setting
) -> Iterator[tuple[int, Episode]]:
    busy_until = 0
    for _, entries in groupby(episodes, lambda entry: setting.date_of(entry[0])):
        times, played = zip(*entries, strict=True)
        day = Day(list(played), max(times[0], busy_until), times[-1], setting)
        busy_until = max(busy_until, *(max(episode.clocks.values()) for episode in played))
        for name, spoil in KINDS.items():
            if name in kinds:
                spoil(day)
        yield from ((times[0], episode) for episode in played)


__all__ = ["KINDS", "Setting", "untidied"]
