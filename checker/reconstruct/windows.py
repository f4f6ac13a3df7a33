"""The lengths of time that this stage goes by."""

from collections.abc import Mapping
from typing import NamedTuple

from ..logs.times.spelling import HOUR as HOUR
from ..logs.times.spelling import MINUTE as MINUTE

REPEAT_WINDOW = "core/repeat-alarm-window"
PARAMETERS = (
    REPEAT_WINDOW,
    "core/correction-window",
    "core/late-correction-window",
    "core/correction-request-window",
    "core/arrival-window",
    "core/shortest-outage",
)


class Windows(NamedTuple):
    """In milliseconds, in the order of PARAMETERS. ontology/core/reconstruction.ttl describes them."""

    repeat: int
    correction: int
    late_correction: int
    request: int
    arrival: int
    outage: int

    @staticmethod
    def of(seconds: Mapping[str, int]) -> "Windows":
        return Windows(*(seconds[name] * 1000 for name in PARAMETERS))
