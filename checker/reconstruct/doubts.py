"""Why the data, rather than a crew, may be at fault."""

from enum import StrEnum, auto


class DataDoubt(StrEnum):
    UNCLEAR_KEY = auto()
    BOOKED_AHEAD = auto()
    BOOKED_AT_ARRIVAL = auto()
    CLOCK_OFFSET = auto()
    OUTAGE = auto()
    EXCLUDED = auto()
    OTHER_CENTRE = auto()
