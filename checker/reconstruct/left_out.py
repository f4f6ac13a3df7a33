"""The runs that are counted but not judged: test alarms, ignored ones, and those of excluded periods."""

from collections.abc import Sequence

import polars as pl

from ...kb import KnowledgeBase
from ..logs.coded import Coded
from ..logs.words.kinds import IGNORE, TEST_ALARM, Kinds
from .rows import Rows
from .series import Mask, distinct, marked
from .stretches import Stretch
from .timeline import Timeline

EXCLUDED, IGNORED = "excluded", "ignored"
REASONS = pl.Enum([TEST_ALARM, IGNORED, EXCLUDED])
_LONGEST_LABEL = 40  # a longer text tells of a real incident, even if it mentions a test


def find_tests(kb: KnowledgeBase, region: str, rows: Rows) -> Mask:
    """The rows whose flags or keyword call them a test, and the alarms whose whole text does."""
    alarms = rows.positions.filter(rows.alarms)
    texts = rows.events["text"][alarms - 1]
    if texts.null_count() == len(texts):
        return marked(rows.listing("flags", TEST_ALARM), rows.never + 1)
    short = (texts.str.len_bytes() <= _LONGEST_LABEL).fill_null(False)
    keyword = Kinds(kb).keyword
    said = Coded.of(texts.filter(short)).where(lambda text: TEST_ALARM in keyword(text, region).flags)
    found = pl.concat([rows.listing("flags", TEST_ALARM), alarms.filter(short).filter(said)])
    return marked(distinct(found), rows.never + 1)


def leave_out(timeline: Timeline, excluded: Sequence[Stretch]) -> pl.Series | None:
    """For each run of the table, why it is not judged; None if all are."""
    table, ignored = timeline.runs.table, timeline.listed("flags", IGNORE)
    if ignored is None and not excluded and not table["test"].any():
        return None
    touched = ((pl.col("start") <= stretch.end) & (pl.col("end") >= stretch.start) for stretch in excluded)
    reason = (
        pl.when("test")
        .then(pl.lit(TEST_ALARM))
        .when(False if ignored is None else ignored[table["first"]])
        .then(pl.lit(IGNORED))
        .when(pl.any_horizontal(False, *touched) & (pl.col("first") > 0))
        .then(pl.lit(EXCLUDED))
    )
    return table.select(reason.cast(REASONS)).to_series()
