"""Fills days with scenarios and finds free units for them."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from random import Random
from zoneinfo import ZoneInfo

from ...kb import InputError
from ...kb.model import tr
from .book import Book, Scenario, Slip
from .episode import Episode, Unit
from .request import Request

_USUAL_DAYS, _MOST_DAYS = 7, 1_000_000
_REST_SECONDS = 120
_QUIET_SECONDS = 3600  # around a slip, lest a word from another run makes up for it
_AFTERMATH_SECONDS = 3 * 3600  # the log goes on so long after a slip, lest its verdict is pending
_UNITS_ASKED = 64
_MOST_EXTRA_DAYS = 30
_TRIES = 1000
_FIRST_NUMBER = 100_000


@dataclass(slots=True)
class _Entry:
    time: int
    scenario: Scenario
    unit: Unit | None = None
    slip: Slip | None = None


class Schedule:
    def __init__(self, book: Book, request: Request, timezone: str, slips: Sequence[Slip]) -> None:
        self._request, self._zone, self._chance = request, ZoneInfo(timezone), Random(request.seed).random
        self._days = _MOST_DAYS if request.events else request.days or _USUAL_DAYS
        self._fleets = _fleets(book, request.units)
        self._scenarios = {
            name: scenario
            for name, scenario in book.scenarios.items()
            if all(len(self._fleets[fleet]) >= n for fleet, n in Counter(scenario.fleets.values()).items())
        }
        kinds = [slip for slip in slips if slip.source.scenario in self._scenarios]
        turns = Random(request.seed)  # apart, so that the choice of kinds leaves a log without slips as it is
        self._kinds = sorted(kinds, key=lambda _: turns.random())
        if (request.slips or request.slip_rate) and not kinds:
            raise _no_room()
        for scenario in self._scenarios.values():
            if scenario.source.duty == "on":
                for unit in self._leaders(scenario):
                    unit.on_duty = False
        self._held: dict[str | None, int] = {}
        self._number = _FIRST_NUMBER
        self._turn = 0

    def episodes(self, enough: Callable[[], bool]) -> Iterator[tuple[int, Episode]]:
        """Each with a time before which neither it nor a later one sends anything."""
        latest = must_reach = 0
        for day in range(self._days + _MOST_EXTRA_DAYS):
            for entry in self._day(day):
                if day >= self._days or enough():
                    if latest >= must_reach:
                        return
                    entry.slip = None
                if cast := self._cast(entry):
                    episode = self._play(entry, cast)
                    end = max(episode.clocks.values())
                    latest = max(latest, end)
                    must_reach = max(must_reach, end + _AFTERMATH_SECONDS) if entry.slip else must_reach
                    yield entry.time, episode
                elif entry.slip:
                    raise _no_room()

    def _leaders(self, scenario: Scenario) -> list[Unit]:
        return self._fleets[next(iter(scenario.fleets.values()))]

    def _day(self, day: int) -> list[_Entry]:
        request, slips, entries = self._request, self._request.slips, []
        midnight = datetime.combine(request.start + timedelta(day), time(), self._zone)
        for name, scenario in self._scenarios.items():
            leaders = self._leaders(scenario)
            if scenario.source.duty:
                added = [self._entry(midnight, scenario, unit) for unit in leaders]
            else:
                expected = scenario.source.per_day * len(leaders)
                added = [self._entry(midnight, scenario) for _ in range(int(expected + self._chance()))]
            if request.slip_rate and (kinds := [s for s in self._kinds if s.source.scenario == name]):
                for entry in added:
                    if self._chance() < request.slip_rate:
                        entry.slip = kinds[int(self._chance() * len(kinds))]
            entries += added
        for _ in range(slips * day // self._days, min(slips * (day + 1) // self._days, slips)):
            self._plant(midnight, entries)
        return sorted(entries, key=lambda entry: entry.time)

    def _entry(self, midnight: datetime, scenario: Scenario, unit: Unit | None = None) -> _Entry:
        first, last = (int((midnight + timedelta(hours=hour)).timestamp()) for hour in scenario.source.hours)
        return _Entry(first + int(self._chance() * (last - first)), scenario, unit)

    def _plant(self, midnight: datetime, entries: list[_Entry]) -> None:
        """Kinds take turns. A slip is one more episode, except in a shift change, which is once a day."""
        for _ in self._kinds:
            slip = self._kinds[self._turn % len(self._kinds)]
            self._turn += 1
            scenario = self._scenarios[slip.source.scenario]
            if not scenario.source.duty:
                entries.append(self._entry(midnight, scenario))
            for entry in reversed(entries):
                if entry.scenario is scenario and not entry.slip:
                    entry.slip = slip
                    return
        raise _no_room()

    def _cast(self, entry: _Entry) -> dict[str, Unit] | None:
        """An ordinary call that finds no free unit is left out; slips and shift changes wait."""
        cast: dict[str, Unit] = {}
        for role, fleet in entry.scenario.fleets.items():
            unit = entry.unit or self._soonest(self._fleets[fleet], entry.time, list(cast.values()))
            if unit is None:
                return None
            cast[role] = unit
        return cast if entry.slip or entry.unit or self._start(entry, cast) == entry.time else None

    def _soonest(self, units: list[Unit], now: int, taken: list[Unit]) -> Unit | None:
        first, best = int(self._chance() * len(units)), None
        for offset in range(min(len(units), _UNITS_ASKED + len(taken))):
            unit = units[first - offset]
            if unit.on_duty and unit not in taken:
                if unit.free_at <= now:
                    return unit
                best = best if best and best.free_at <= unit.free_at else unit
        return best

    def _start(self, entry: _Entry, cast: dict[str, Unit]) -> int:
        held = self._held.get(entry.scenario.source.holds, 0)
        quiet = _QUIET_SECONDS if entry.slip else 0
        return max(entry.time, held, *(unit.free_at + quiet for unit in cast.values()))

    def _play(self, entry: _Entry, cast: dict[str, Unit]) -> Episode:
        source, start = entry.scenario.source, self._start(entry, cast)
        for _ in range(_TRIES):  # a slip's step may lie on only one of a scenario's ways
            episode = Episode(entry.scenario, cast, entry.slip, self._chance, self._number).play(start)
            if episode.planted or not entry.slip:
                break
        else:
            raise _no_room()
        self._number = episode.number
        for role, unit in cast.items():
            unit.free_at = episode.clocks[role] + (_QUIET_SECONDS if entry.slip else _REST_SECONDS)
            unit.on_duty = source.duty != "off"
        if source.holds:
            self._held[source.holds] = max(unit.free_at for unit in cast.values())
        return episode


def _fleets(book: Book, total: int | None) -> dict[str, list[Unit]]:
    """One unit for each fleet in the file's order, and the rest in the file's proportions."""
    sizes = {name: fleet.count for name, fleet in book.fleets.items()}
    if total is not None:
        sizes = dict.fromkeys(sizes, 0)
        for _ in range(total):
            sizes[min(sizes, key=lambda name: sizes[name] / book.fleets[name].count)] += 1
    return {
        name: [Unit(fleet.name.replace("{n}", str(n + 1)), fleet) for n in range(sizes[name])]
        for name, fleet in book.fleets.items()
    }


def _no_room() -> InputError:
    cause = tr("These slips cannot be planted in such a log.")
    return InputError(cause, tr("Choose other slips, or more units, days or channels."), field="slips")
