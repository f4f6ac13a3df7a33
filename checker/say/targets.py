"""A user's own target for an interval, such as 15 minutes in 95 % of emergencies."""

import re
from collections.abc import Collection

from msgspec import Struct

from ...kb import InputError
from ...kb.model import Text, tr
from .intervals import INTERVALS, Interval

LONGEST_SECONDS = 86_400
MOST_TARGETS = 12
_NUMBER = r"([0-9]{1,6}(?:[.,][0-9]{1,3})?)\s*"
_DURATION, _PERCENT = re.compile(f"{_NUMBER}(s|m|min|h|)"), re.compile(f"{_NUMBER}%?")
_SECONDS = {"": 1, "s": 1, "m": 60, "min": 60, "h": 3600}
_FORM = tr("Write it like response:15min:95, or like response:15min:95:emergency for one kind of mission.")


class Target(Struct, frozen=True):
    interval: Interval
    seconds: float
    percent: float | None = None  # None: the share is shown, and not held against anything
    mission: str | None = None


def read_targets(written: Collection[str]) -> tuple[Target, ...]:
    if len(written) > MOST_TARGETS:
        raise InputError(tr("There can be at most {most} targets.", most=MOST_TARGETS), field="target")
    return tuple(dict.fromkeys(map(_target, written)))


def _target(written: str) -> Target:
    def refusal(cause: Text, remedy: Text = _FORM) -> InputError:
        return InputError(cause.format(target=written[:80]), remedy, field="target")

    name, time, share, mission, *rest = (*(part.strip() for part in written.split(":")), "", "", "")
    interval = next((known for known in INTERVALS if known == name), None)
    duration, percentage = _DURATION.fullmatch(time), _PERCENT.fullmatch(share)
    if not duration or (share and not percentage) or any(rest):
        raise refusal(tr("The target {target!r} cannot be read."))
    if not interval:
        remedy = tr("Use one of: {known}.", known=", ".join(INTERVALS))
        raise refusal(tr("The target {target!r} names no interval."), remedy)
    seconds = round(_number(duration) * _SECONDS[duration[2]], 3)
    percent = _number(percentage) if percentage else None
    if not 0 < seconds <= LONGEST_SECONDS:
        raise refusal(tr("The time of the target {target!r} must lie above 0 and within a day."))
    if percent is not None and not 1 <= percent <= 100:  # 0.95 was hardly meant as a percentage
        raise refusal(tr("The share of the target {target!r} must lie from 1 to 100 %."))
    return Target(interval, seconds, percent, mission or None)


def _number(match: re.Match[str]) -> float:
    return float(match[1].replace(",", "."))
