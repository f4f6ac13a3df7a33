"""From one region's rows to a timeline with runs, incidents and doubts, step by step."""

from collections.abc import Iterator
from dataclasses import dataclass

import polars as pl

from ...kb import KnowledgeBase
from ..logs.layouts.columns import WIDE_TABLE
from ..logs.log import Log
from ..logs.notes import Note
from ..logs.times.spelling import milliseconds
from ..logs.words.kinds import TEST_ALARM
from .away import Away
from .bookings import booked_ahead, booked_at_arrival
from .corrections import Corrections, find_corrections
from .doubts import DataDoubt
from .kinds import EventKinds, read_kinds
from .left_out import EXCLUDED, REASONS, find_tests, leave_out
from .offsets import find_offsets
from .outages import find_outages
from .placing import place_in_runs
from .rows import BareColumns, ByUnit, Rows
from .series import Mask, Positions, filled, marked, packed, padded
from .stretches import Stretch
from .telling import Teller
from .timeline import Timeline
from .vocabulary import Vocabulary
from .windows import Windows


@dataclass(frozen=True)
class Reconstruction:
    timeline: Timeline
    logged: EventKinds  # what the events would mean if they were taken at their word
    corrections: Corrections
    left_out: pl.Series | None  # for each position: why its run is not judged; None if all are
    doubted: dict[DataDoubt, Mask]  # the events whose duties convict nobody
    unheralded: Mask  # the arrivals at which the alarm was entered: nothing can have come before them
    blackouts: dict[DataDoubt, list[Stretch]]
    away: Away
    notes: tuple[Note, ...]


def reconstruct(
    kb: KnowledgeBase, vocabulary: Vocabulary, log: Log, events: pl.DataFrame, end_ms: int, windows: Windows
) -> Reconstruction:
    region = vocabulary.region
    logged = read_kinds(events, vocabulary)
    rows = Rows(BareColumns(events), logged)
    order = ByUnit.of(rows)

    corrections = find_corrections(kb, region, rows, order, windows)
    rows = rows if corrections.withdrawn.is_empty() else Rows(rows.bare, corrections.kinds)

    tests = find_tests(kb, region.id, rows)
    runs = place_in_runs(rows, order, _table_rows(log, rows), tests, windows)
    # A test alarm calls nobody out, but a region may have rules on it.
    kinds = corrections.kinds.changed(
        rows.positions.filter(tests & rows.alarms),
        lambda kind: vocabulary.kind_of(TEST_ALARM, kind.value, "digital"),
    )
    timeline = Timeline(rows, kinds, runs)

    excluded = [Stretch(*map(milliseconds, period)) for period in log.excluded]
    left_out = leave_out(timeline, excluded)

    offsets = find_offsets(timeline)
    shifted = [source for offset in offsets for source in (offset.source, *offset.others)]
    entered, arrivals = booked_at_arrival(timeline, windows)
    doubted = {
        DataDoubt.UNCLEAR_KEY: _hanging_on_unclear_keys(timeline, corrections),
        DataDoubt.BOOKED_AHEAD: booked_ahead(timeline),
        DataDoubt.BOOKED_AT_ARRIVAL: entered,
        DataDoubt.CLOCK_OFFSET: events["source"].is_in(shifted).arg_true() + 1
        if offsets
        else order.at.slice(0, 0),
    }
    silence_tells = "status" in log.recordings[region.id].channels and not offsets
    outages = find_outages(timeline, _trusted(timeline, left_out), end_ms, windows) if silence_tells else []

    teller = Teller(log, region.id, timeline)
    notes = (
        *_count_left_out(teller, timeline, left_out, excluded),
        *teller.offsets(offsets),
        *teller.outages(outages),
        *teller.about("booked_ahead", doubted[DataDoubt.BOOKED_AHEAD]),
        *teller.about("booked_at_arrival", entered.filter(timeline.alarms[entered])),
        *teller.about("keys_withdrawn", corrections.withdrawn),
    )
    blackouts = {DataDoubt.OUTAGE: [outage.stretch for outage in outages], DataDoubt.EXCLUDED: excluded}
    return Reconstruction(
        timeline,
        logged,
        corrections,
        None if left_out is None else left_out[runs.place],
        {reason: marked(at, timeline.never + 1) for reason, at in doubted.items() if len(at)},
        marked(arrivals, timeline.never + 1),
        {reason: stretches for reason, stretches in blackouts.items() if stretches},
        Away(timeline, vocabulary),
        notes,
    )


def _table_rows(log: Log, rows: Rows) -> pl.Series:
    """Nonzero for the events of a wide table's row that holds a run; with the number, it tells rows apart."""
    events = rows.events
    tables = [number for number, source in enumerate(log.sources) if source.layout == WIDE_TABLE]
    if not tables:
        return filled(0, rows.never + 1, pl.UInt32)
    alone = packed(events["source"], events["row"], 2**32).is_unique()
    whole = events["source"].is_in(tables) & ~(alone & rows.alarms.slice(1, len(events)))
    whole &= events["incident"].is_not_null() | events["run_key"].is_not_null()
    return padded((events["run_key"].fill_null(0) + 1) * whole.cast(pl.UInt32), 0, 0)


def _hanging_on_unclear_keys(timeline: Timeline, corrections: Corrections) -> Positions:
    """Those keys, and each run whose work begins by correcting one: the run before may not have ended."""
    if corrections.first_press is None or corrections.unclear.is_empty():
        return corrections.unclear
    firsts, work = timeline.runs.table["first"], timeline.runs.table["work"]
    firsts = firsts.filter((corrections.first_press[firsts] < firsts) & (work == firsts))
    torn_off = firsts.filter(
        marked(corrections.unclear, timeline.never + 1)[timeline.changes.preceding(firsts)]
    )
    return pl.concat([corrections.unclear, timeline.positions.filter(timeline.whole_runs(torn_off))])


def _trusted(timeline: Timeline, left_out: pl.Series | None) -> Mask:
    """The runs that are judged, and whose alarm the reader did not doubt already."""
    sound = padded(timeline.events["doubt"].is_null(), False, False)[timeline.runs.table["alarm"]]
    return sound if left_out is None else sound & left_out.is_null()


def _count_left_out(
    teller: Teller, timeline: Timeline, left_out: pl.Series | None, excluded: list[Stretch]
) -> Iterator[Note]:
    for reason in REASONS.categories if left_out is not None else ():
        firsts: Positions = timeline.runs.table["first"].filter(left_out == reason)
        yield from teller.about(f"left_out_{reason}", firsts, excluded if reason == EXCLUDED else ())
