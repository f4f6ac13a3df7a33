"""Stretches of time in which the log may lack what units sent."""

from collections.abc import Sequence
from typing import NamedTuple

import polars as pl

from .series import Mask


class Stretch(NamedTuple):
    start: int  # milliseconds, both included
    end: int


def overlap(stretches: Sequence[Stretch], start: pl.Series, end: pl.Series) -> Mask:
    """Whether each span of time meets one of the stretches."""
    ordered = sorted(stretches)
    starts = pl.Series([stretch.start for stretch in ordered], dtype=pl.Int64)
    reach = pl.Series([-(2**62), *(stretch.end for stretch in ordered)], dtype=pl.Int64).cum_max()
    return reach[starts.search_sorted(end, "right")] >= start
