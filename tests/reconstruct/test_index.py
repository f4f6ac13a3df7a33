"""The nearest event, however the index chooses to find it."""

import random
from itertools import product

import polars as pl
import pytest

from funkaudit.checker.reconstruct.index import Groups, Index


def positions(values):
    return pl.Series(values, dtype=pl.UInt32)


@pytest.mark.parametrize("groups", [0, 7, 300], ids=["one with both ends", "few", "many"])
@pytest.mark.parametrize(
    ("size", "marked", "asked"), [(40, 10, 40), *product([1000], [0, 5, 400], [3, 100, 1000])]
)
def test_an_index_finds_what_looking_at_every_event_finds(groups, size, marked, asked):
    rng, never = random.Random(marked + asked), size + 1
    group = [0, *(rng.randint(min(groups, 1), groups) for _ in range(size)), 0]
    events = sorted(rng.sample(range(1, never), marked))
    index = Index(positions(events), grouping := Groups(positions(group)))
    for _ in range(3):  # what it has been asked before changes its way
        at = [0, never, *events[:2], *rng.sample(range(1, never), asked)]
        own = [[event for event in events if group[event] == group[place]] for place in at]
        later = [
            min((e for e in near if e > place), default=never) for place, near in zip(at, own, strict=True)
        ]
        earlier = [
            max((e for e in near if e < place), default=0) for place, near in zip(at, own, strict=True)
        ]
        assert index.following(positions(at)).to_list() == later
        assert index.preceding(positions(at)).to_list() == earlier
        grouping.line()  # as another search would
