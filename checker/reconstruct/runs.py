"""Puts pieces together into runs. The unit's state decides, and the incident number is evidence."""

from collections.abc import Iterable
from itertools import groupby
from operator import attrgetter

from msgspec import Struct

from .pieces import Piece
from .steps import Step
from .windows import HOUR, Windows

_LONGEST_STEP = 3 * HOUR  # a status this long after the last one is no plain next step
_NUMBER_REUSED = 12 * HOUR  # of silence: centres start their numbers anew, some each day
_BOOKED_AHEAD = 24 * HOUR
# Looking up a member of an enum would take much of the time that a piece needs.
_ALARMED, _ACCEPTED = Step.ALARMED.value, Step.ACCEPTED.value
_AT_DESTINATION, _FREE, _HOME = Step.AT_DESTINATION.value, Step.FREE.value, Step.HOME.value


class Run(Struct, gc=False):
    """One unit's part in one incident, or its idle rows between two."""

    first: int  # position
    start: int  # milliseconds
    end: int
    test: bool
    aside: bool  # it takes the unit away from nothing
    numbers: tuple[str, ...] = ()
    mission: int = 0
    in_table: bool = False
    alarm: int = 0  # the positions of its first alarm and its first working status
    work: int = 0
    step: int = 0
    stepped: int = 0
    resumed: int = 0  # the position at which it went on, if the unit worked on another run after its alarm

    @property
    def over(self) -> bool:
        """The unit was given a job, and is free again."""
        return self.step >= _FREE and bool(self.alarm or self.work)

    @property
    def number(self) -> str | None:
        return self.numbers[0] if self.numbers else None

    def add(self, piece: Piece) -> None:
        self.end = piece.end
        self.work = self.work or piece.work
        if not piece.late_release:
            self.mission = piece.mission or self.mission
            if piece.number is not None and piece.number not in self.numbers:
                self.numbers += (piece.number,)
        if piece.alarm and not self.alarm:
            self.alarm = piece.first
        if piece.step:
            self.step, self.stepped = piece.step, piece.stepped


def join(pieces: Iterable[Piece], windows: Windows) -> list[Run]:
    """The run of each piece."""
    runs: list[Run] = []
    for _, own in groupby(pieces, attrgetter("unit")):
        runs += _without_second_callouts([*map(_Unit(windows).place, own)], windows)
    return runs


def _without_second_callouts(runs: list[Run], windows: Windows) -> list[Run]:
    """A unit that is alarmed twice before it sets out, and works under the first number, has one job."""
    hosts: dict[int, Run] = {}
    job = None
    for run in runs:
        if run.work:
            job = run
        elif job and run.step == _ALARMED and 0 < job.alarm < run.alarm < job.work:
            same_callout = run.start - job.start <= windows.repeat and not (job.test or run.test)
            if same_callout and not job.resumed:
                hosts[run.first] = job
    return [hosts.get(run.first, run) for run in runs] if hosts else runs


class _Unit:
    def __init__(self, windows: Windows) -> None:
        self._repeat = windows.repeat
        self._current: Run | None = None
        self._previous: Run | None = None
        self._last_work = 0
        self._by_number: dict[str | None, Run] = {}
        self._by_row: dict[tuple[str | None, int], Run] = {}

    def place(self, piece: Piece) -> Run:
        current = self._current
        if piece.late_release and current and not current.work:
            return self._release(piece)
        run = self._host(piece) or Run(piece.first, piece.start, piece.end, piece.test, piece.test)
        if not (run.work or run.resumed) and 0 < run.alarm < self._last_work:
            run.resumed = piece.first
        self._last_work = piece.work or self._last_work
        run.add(piece)
        if piece.number is not None:
            self._by_number[piece.number] = run
        if piece.table_row:
            self._by_row[piece.number, piece.table_row], run.in_table = run, True
        # Neither a late word on an earlier run nor a test alarm takes the unit away from its job.
        turns_to_it = piece.alarm or piece.work or run.first == piece.first
        on_a_job = current and _ALARMED <= current.step <= _FREE and not current.test
        if run is not current and turns_to_it and not (run.test and on_a_job):
            self._previous, self._current = current, run
        return run

    def _release(self, piece: Piece) -> Run:
        """It ends the job before the alarm, if that is not home yet."""
        if self._previous is None or self._previous.step == _HOME:
            self._previous = Run(piece.first, piece.start, piece.end, test=False, aside=True)
        self._previous.add(piece)
        return self._previous

    def _host(self, piece: Piece) -> Run | None:
        if piece.table_row and (run := self._by_row.get((piece.number, piece.table_row))):
            return run
        run = self._by_number.get(piece.number)
        if run and _may_join(piece, run) and not (piece.table_row and run.in_table):
            repeats = piece.alarm and self._repeats_alarm(piece, run)
            if repeats or (not piece.alarm and self._resumes(piece, run)):
                return run
        run = self._current
        if run is None or run.step == _HOME or not _may_join(piece, run) or _other_mission(piece, run):
            return None
        return run if (self._adds_alarm if piece.alarm else self._carries_on)(piece, run) else None

    def _repeats_alarm(self, piece: Piece, run: Run) -> bool:
        """An alarm under the run's own number."""
        silence = piece.start - run.end
        if run.over or (silence > self._repeat and (run.step >= _FREE or _other_mission(piece, run))):
            return False
        if not run.work:
            return silence < _BOOKED_AHEAD
        sets_out_anew = piece.opening == _ACCEPTED and (
            run.step == _AT_DESTINATION or silence > _LONGEST_STEP
        )
        return run is self._current and silence < _NUMBER_REUSED and not sets_out_anew

    def _resumes(self, piece: Piece, run: Run) -> bool:
        """Other rows under the run's own number."""
        moved_on = run is not self._current
        if piece.start - run.end < _NUMBER_REUSED:
            return not (run.over and run.work and piece.work and moved_on)
        if piece.before_alarm or (run.work and piece.opening == _ACCEPTED):
            return False
        return not (run.over and (piece.work or moved_on))

    def _adds_alarm(self, piece: Piece, run: Run) -> bool:
        """An alarm under another number or none, which usually is another job."""
        if not _ALARMED <= run.step <= _AT_DESTINATION or (piece.table_row and run.in_table):
            return False
        since = piece.start - run.stepped
        if since <= self._repeat:
            if piece.number is None:
                return run.step < _AT_DESTINATION
            listed_twice, booked_afterwards = not (run.numbers or run.work), not run.alarm
            if listed_twice or (booked_afterwards and piece.opening != _ACCEPTED):
                return True
        # A unit that was sent elsewhere would set out anew. This one goes on from where it was.
        return since <= _LONGEST_STEP and _ACCEPTED <= run.step < min(piece.opening, _AT_DESTINATION)

    def _carries_on(self, piece: Piece, run: Run) -> bool:
        """Other rows under another number or none."""
        since = piece.start - run.stepped
        if piece.number is None and not piece.table_row:
            return not run.test or piece.start - run.end <= self._repeat
        if piece.before_alarm or run.test or (run.over and piece.work):
            return False
        if not run.work:
            return bool(run.alarm) and since <= (
                self._repeat if piece.opening == _ACCEPTED else _LONGEST_STEP
            )
        if piece.table_row:
            return run.step < piece.opening and since <= _LONGEST_STEP
        return piece.opening != _ACCEPTED and since < _NUMBER_REUSED


def _may_join(piece: Piece, run: Run) -> bool:
    """Only what answers a test alarm may join it without being marked as a test."""
    return piece.test == run.test or (run.test and not piece.alarm)


def _other_mission(piece: Piece, run: Run) -> bool:
    return bool(piece.mission and run.mission) and piece.mission != run.mission
