"""Groups runs into incidents: those that share a number while one of them is still under way."""

import polars as pl

from ..logs.coded import categorical
from .series import Positions, larger, packed, padded, places_in, smaller, unpacked
from .windows import HOUR, Windows

_UNCLOSED = 6 * HOUR  # for so long, a run whose end the log does not show may have gone on


def incidents_of(runs: pl.DataFrame, further: list[tuple[str, int]], windows: Windows) -> Positions:
    """For runs in order of time: the first position of each one's incident.

    `further` has each number that a run bears besides its own, with the first position of that run.
    """
    first, size = runs["first"], len(runs)
    numbers = pl.concat([runs["number"], pl.Series([number for number, _ in further], dtype=pl.String)])
    bearers = pl.concat([first, pl.Series([position for _, position in further], dtype=pl.UInt32)])
    codes = numbers.cast(categorical()).to_physical()
    claims = packed(codes, places_in(first, bearers), size).filter(numbers.is_not_null())
    number, place = unpacked(claims.sort(multithreaded=False), size)
    held_for = runs["over"].cast(pl.Int64) * (windows.repeat - _UNCLOSED) + _UNCLOSED
    # As a rank among the starts, a time fits beside the number into one running maximum.
    until = places_in(runs["start"], (runs["end"] + held_for)[place], "right")
    taken = padded(packed(number, until, size + 1).cum_max(), -1, -1).slice(0, len(place))
    joins = packed(number, place, size + 1) < taken
    opener, joiner = place.set(joins, None).forward_fill().filter(joins), place.filter(joins)

    # A run with two numbers joins two incidents, so this is repeated until all agree on the earliest.
    incident = first.clone()
    while (apart := incident[joiner] != incident[opener]).any():
        one, other = (incident[end].filter(apart) for end in (joiner, opener))
        incident = incident.scatter(places_in(first, larger(one, other)), smaller(one, other))
        while not (earlier := incident[places_in(first, incident)]).equals(incident):
            incident = earlier
    return incident
