"""Says what this stage left out and what it doubts: one note for each kind."""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import polars as pl
from msgspec.structs import replace

from ...kb.model import tr
from ..logs.log import Log
from ..logs.notes import Note, note
from .offsets import Offset
from .outages import Outage
from .series import Positions
from .timeline import Timeline

_ABOUT_ROWS = {
    "keys_withdrawn": tr("Wrong keys that were corrected, and count as not pressed: {count}."),
    "booked_ahead": tr(
        "Alarms that were entered before another whole run of their unit, and convict nobody: {count}."
    ),
    "booked_at_arrival": tr(
        "Alarms that were entered at the moment of arrival, and convict nobody: {count}."
    ),
    "left_out_test_alarm": tr("Runs left out as test alarms: {count}."),
    "left_out_ignored": tr("Runs left out because their keyword or mission is to be ignored: {count}."),
    "left_out_excluded": tr("Runs left out because they reach into an excluded period ({periods}): {count}."),
    "outage": tr(
        "No unit sent anything in {periods}, despite {count} alarms. The radio or the recording may have "
        "been down, so what was due then convicts nobody. --exclude leaves a period out."
    ),
}
_OFFSET = tr(
    "Its times fit the statuses only if moved by {hours:+d} h, so the files are probably in different time "
    "zones, and convict nobody. --file-timezone gives one file its own zone."
)
_MOST_PERIODS = 5


class Teller:
    def __init__(self, log: Log, region: str, timeline: Timeline) -> None:
        self._log, self._region, self._timeline = log, region, timeline

    def about(
        self, code: str, at: Positions, periods: Sequence[tuple[int, int]] = (), *, partial: bool = False
    ) -> Iterator[Note]:
        if at.is_empty() and not periods:
            return
        text = _ABOUT_ROWS[code].format(count=len(at), periods=self._spelled(periods))
        if len(self._log.recordings) > 1:
            text = tr("{region}: {text}", region=self._region, text=text)
        cited = self._timeline.events.select("source", "row")[at - 1]
        if cited["source"].n_unique() != 1:
            yield note(code, text, partial=partial)
        else:
            file = self._log.sources[cited["source"][0]].name
            yield replace(note(code, text, partial=partial, rows=cited["row"]), file=file)

    def outages(self, outages: Sequence[Outage]) -> Iterator[Note]:
        if outages:
            alarms = pl.concat([outage.alarms for outage in outages])
            yield from self.about("outage", alarms, [outage.stretch for outage in outages], partial=True)

    def offsets(self, offsets: Sequence[Offset]) -> Iterator[Note]:
        for offset in offsets:
            said = note("clock_offset", _OFFSET.format(hours=-offset.hours), partial=True)
            yield said.in_file(self._log.sources[offset.source].name)

    def _spelled(self, periods: Sequence[tuple[int, int]]) -> str:
        """As --exclude takes them."""
        zone = ZoneInfo(self._log.timezones[self._region])

        def local(milliseconds: int) -> str:
            return f"{datetime.fromtimestamp(milliseconds // 1000, UTC).astimezone(zone):%Y-%m-%dT%H:%M:%S}"

        shown = ", ".join(f"{local(start)}..{local(end)}" for start, end in periods[:_MOST_PERIODS])
        return shown + (f", … (+{len(periods) - _MOST_PERIODS})" if len(periods) > _MOST_PERIODS else "")
