"""Notices a twelve-hour clock that has lost its AM and PM."""

from ....kb.model import tr
from .column import Stamps
from .spelling import DAY, HOUR

SAMPLE = 2000
FEWEST_DAYS = 3
FEWEST_HOURS = 10  # of the twelve
TWELVE_HOURS = tr(
    "All times lie between 01:00 and 12:59. If AM and PM were lost, the order of events is wrong: export "
    "the times with 24 hours."
)


def lacks_afternoons(stamps: Stamps) -> bool:
    times = [time for time in stamps.ms[:: len(stamps.ms) // SAMPLE + 1].to_list() if time is not None]
    hours, days = {time % DAY // HOUR for time in times}, {time // DAY for time in times}
    return len(hours) >= FEWEST_HOURS and hours <= set(range(1, 13)) and len(days) >= FEWEST_DAYS
