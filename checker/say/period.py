"""A period of a series, which figures and reports take for one audit."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from msgspec import Struct

from ..audit import Audit


class Break(Struct, frozen=True):
    """Why figures before and after a moment may not compare."""

    kind: Literal["gap", "rules", "records"]
    since: datetime
    before: datetime | None  # the end of a gap
    message: str


@dataclass(frozen=True, kw_only=True)
class SeriesAudit(Audit):
    """Each run once. `since` and `before` are those that were asked for, in the log's time zone."""

    series: str
    key: bytes  # the series' secret, from which its pseudonyms are made
    since: datetime | None = None
    before: datetime | None = None
    breaks: tuple[Break, ...] = ()
    previous: Callable[[], "SeriesAudit | None"] = lambda: None  # the period before, if it has runs
