"""Decides which column of a wide table holds which step, by headers, the region's keys and the order of times."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from ..sheet import Sheet
from ..times.spelling import DAY
from ..words.keys import Keys
from ..words.steps import MEANINGS, says_nothing
from .column_errors import rival_columns
from .probes import Probe, mostly
from .rivals import rivalry

ALARM = ""  # stands among the keys for the one step that has none
FEWEST_NUMBERED = 3
FEWEST_EMPTY = 30  # fewer runs may all lack a step


def field_of(step: str) -> str:
    return f"status{step}" if step else "alarm"


class StepColumns:
    """Steps go by the keys of `regions[0]`, which most rows follow."""

    def __init__(self, sheet: Sheet, columns: Sequence[Probe], regions: Sequence[Keys]) -> None:
        self._sheet, self._regions, self._keys = sheet, regions, regions[0]
        self._order = (ALARM, *self._keys.order)
        self.read: dict[str, Probe] = {}  # by step
        self.inferred: list[str] = []
        self.guessed: list[str] = []  # by their place alone
        self.unread: dict[Probe, list[str]] = {}  # with the lacking steps that each may be
        self.undefined: list[Probe] = []  # their headers name what the region has no key for

        named = sorted((p for p in columns if p.column.hint.alarm), key=lambda p: p.column.hint.rank)
        self._start = next((p for p in (*named, *columns) if p.has_times), None)
        durations = [p for p in columns if p.holds_durations(self._start)]
        self.numbered = self._merely_numbered([p for p in columns if p not in durations])
        columns = [p for p in columns if p not in (*durations, *self.numbered)]
        columns.sort(key=lambda p: p.column.hint.rank)
        for probe in columns:
            if probe.column.hint.sure:
                self._claim(probe)
        rest = [p for p in columns if p not in self.read.values() and p.has_times]
        for probe in sorted(rest, key=lambda p: (p.column.hint.rank, self._lateness(p))):
            self._infer_from_header(probe)
        self._doubt_departure()
        self._account_for([p for p in rest if p not in self.read.values()])
        durations = [
            p for p in durations if not p.column.hint.place or any(":" in (c or "") for c in p.cells)
        ]
        self.durations = [p for p in durations if any(step not in self.read for step in self.named(p))]
        self.empty = self._drop_empty()
        lacking = set(self._order) - set(self.read)
        hiding = (p for p in columns if p.hides_times and p not in self.read.values())
        self.unreadable = [p for p in hiding if lacking.intersection(self.named(p) or lacking)]

    def named(self, probe: Probe) -> list[str]:
        """The steps that the header may name."""
        hint = probe.column.hint
        if hint.alarm:
            return [ALARM]
        if hint.key and (key := next(filter(None, (k.spelled(hint.key) for k in self._regions)), None)):
            return [] if self._keys.contradict(key, hint.meanings) else [key]
        if hint.key and hint.chosen:
            return [hint.key]
        if not hint.chosen and (key := self._keys.labelled(probe.column.header)):
            return [key]
        return list(dict.fromkeys(filter(None, map(self._keys.key_for, hint.meanings))))

    def _drop_empty(self) -> list[Probe]:
        """If no run at all has a step that nearly every run has, the export lost it."""
        if len(self._sheet) < FEWEST_EMPTY:
            return []
        usual = (ALARM, *(self._keys.key_for(MEANINGS[name]) for name in ("accepted", "on_scene")))
        steps = [s for s, p in self.read.items() if s in usual and not p.column.hint.chosen and p.is_empty()]
        return [self.read.pop(step) for step in steps]

    def _merely_numbered(self, columns: Sequence[Probe]) -> list[Probe]:
        """Times that rise with the numbers in "Zeit 1" to "Zeit 6", which the region's keys do not."""
        numbers = {
            p: int(hint.key)
            for p in columns
            if (hint := p.column.hint).key and hint.key.isdecimal() and not hint.chosen and p.has_times
        }
        series = sorted(numbers, key=numbers.__getitem__)
        keys = [self._keys.spelled(str(numbers[p])) for p in series]
        places = [self._order.index(key) for key in keys if key in self._order]
        rising = all(len(b.since(a)) > 1 and b.follows(a) for a, b in pairwise(series))
        return series if len(series) >= FEWEST_NUMBERED and rising and places != sorted(places) else []

    def _claim(self, probe: Probe) -> None:
        hint = probe.column.hint
        if hint.key and not hint.chosen and not any(keys.spelled(hint.key) for keys in self._regions):
            return  # its words have to be borne out
        for step in self.named(probe):
            holder = self.read.setdefault(step, probe)
            if holder is not probe and holder.column.hint.rank == hint.rank and holder.cells != probe.cells:
                rivals = [holder.column.header, probe.column.header]
                raise rival_columns(self._sheet.source.name, self._sheet.headers, field_of(step), rivals)

    def _infer_from_header(self, probe: Probe) -> None:
        for step in self.named(probe):
            if step in self.read and self._is_copy(probe, self.read[step]):
                return
            if step not in self.read and self._fits(probe, step):
                self.read[step] = probe
                self.inferred.append(step)
                return

    def _doubt_departure(self) -> None:
        """A bare "Abfahrt" that leads to no destination may as well be the way home."""
        aboard = self._keys.key_for(MEANINGS["patient_aboard"])
        arrived = self._keys.key_for(MEANINGS["at_destination"])
        if aboard is None or aboard not in self.inferred or arrived in self.read:
            return
        if MEANINGS["accepted"] in self.read[aboard].column.hint.meanings:
            self.inferred.remove(aboard)
            del self.read[aboard]

    def _account_for(self, rest: Sequence[Probe]) -> None:
        lacking = [step for step in self._order if step not in self.read]
        for probe in rest:
            hint, named = probe.column.hint, self.named(probe)
            if any(self._is_copy(probe, other) for other in self.read.values()):
                continue
            if hint.sure and not named and not any(k.spelled(hint.key) for k in self._regions if hint.key):
                self.undefined.append(probe)
            possible = [step for step in lacking if self._fits(probe, step)]
            if not possible and (ALARM not in self.read or probe.follows(self.read[ALARM])):
                possible = [step for step in named if step in lacking]
            if possible or (hint.sure and hint.key and not named and probe not in self.undefined):
                self.unread[probe] = possible
            elif len(named) == 1 and (holder := self.read.get(named[0])) and not holder.column.hint.chosen:
                as_good = hint.sure or hint.rank <= holder.column.hint.rank
                said = rivalry(field_of(named[0]), holder.column.header, [probe.column.header], as_good)
                self._sheet.add(said)
        claims = [step for possible in self.unread.values() for step in possible]
        for probe, possible in list(self.unread.items()):
            if len(possible) == 1 and claims.count(possible[0]) == 1 and self._fills_gap(probe, possible[0]):
                self.read[possible[0]] = probe
                self.guessed.append(possible[0])
                del self.unread[probe]

    def _fits(self, probe: Probe, step: str) -> bool:
        if step not in self._order:
            return ALARM not in self.read or probe.follows(self.read[ALARM])
        place = self._order.index(step)
        return all(
            (probe.follows(other) if n < place else other.follows(probe))
            and mostly(abs(gap) < 2 * DAY for gap in probe.since(other))
            for n, other in enumerate(map(self.read.get, self._order))
            if other
        )

    def _fills_gap(self, probe: Probe, step: str) -> bool:
        """A header that says nothing, over times that lie between two known steps and belong to the unit."""
        place, hint = self._order.index(step), probe.column.hint
        before, after = (
            [gap for other in side if other in self.read for gap in probe.since(self.read[other])]
            for side in (self._order[:place], self._order[place + 1 :])
        )
        between = bool(before and after) and 2 * sum(gap > 0 for gap in before) > len(before)
        mute = says_nothing(probe.column.header) and not (hint.step or hint.other)
        return between and mute and not self._is_shared(probe)

    @staticmethod
    def _is_shared(probe: Probe) -> bool:
        """A time of the whole incident stands in the row of each of its units."""
        times = [cell for cell, stamp in zip(probe.cells, probe.stamps, strict=True) if cell and stamp.ms]
        return len(set(times)) < 0.9 * len(times)

    @staticmethod
    def _is_copy(probe: Probe, other: Probe) -> bool:
        apart = probe.since(other)
        return len(apart) == len(probe.since(probe)) and not any(apart)

    def _lateness(self, probe: Probe) -> float:
        return median((self._start and probe.since(self._start)) or [0])
