"""Groups runs into incidents: those that share a number while one of them is still under way."""

import polars as pl

from .series import Positions, packed, unpacked
from .windows import HOUR, Windows

_UNCLOSED = 6 * HOUR  # for so long, a run whose end the log does not show may have gone on


def incidents_of(runs: pl.DataFrame, claims: pl.DataFrame, windows: Windows) -> Positions:
    """For runs in order of time: the first position of each one's incident.

    `claims` has a row for each `number` that a run bears, with the `place` of the run.
    """
    incident = runs["first"].clone()
    claims = claims.filter(claims["number"].is_duplicated())
    if claims.is_empty():
        return incident
    numbers = claims["number"].cast(pl.Categorical(pl.Categories.random())).to_physical()
    number, place = unpacked(packed(numbers, claims["place"], len(runs)).sort(), len(runs))
    held_for = runs["over"].cast(pl.Int64) * (windows.repeat - _UNCLOSED) + _UNCLOSED
    # As a rank among the starts, a time fits beside the number into one running maximum.
    until = runs["start"].search_sorted((runs["end"] + held_for)[place], "right")
    taken = packed(number, until, len(runs) + 1).cum_max().shift(fill_value=-1)
    begins = packed(number, place, len(runs) + 1) >= taken
    opener = place.set(~begins, None).forward_fill()

    links = pl.DataFrame({"place": place, "opener": opener}).filter(~begins)
    # A run with two numbers joins two incidents, so this is repeated until all agree on the earliest.
    while (apart := incident[links["place"]] != incident[links["opener"]]).any():
        ends = [links[end].filter(apart) for end in ("place", "opener")]
        lowest = pl.DataFrame({"place": pl.concat(ends), "first": incident[pl.concat(ends[::-1])]})
        lowest = (
            lowest.filter(lowest["first"] < incident[lowest["place"]]).group_by("place").min().sort("place")
        )
        incident = incident.scatter(lowest["place"], lowest["first"])
        incident = incident[runs["first"].search_sorted(incident)]
    return incident
