"""Puts the events of all files in order of time, and drops those that were exported twice."""

from collections.abc import Sequence

import polars as pl

from ..coded import SHORT, categories, count_distinct, enum_of, repeated
from ..layouts.columns import WIDE_TABLE
from ..part import Part

WORDS = ("unit", "event", "value", "unit_type", "mission", "region", "radio", "flags")
SIGNAL = ("time", "unit", "event", "value")
ROW = ("source", "row")


def merge(parts: Sequence[Part]) -> pl.DataFrame:
    frames = [_without_copies(part.events, part) for part in parts]
    frames = [f.hstack([repeated(n, f.height, pl.UInt16).alias("source")]) for n, f in enumerate(frames)]
    events = frames[0] if len(frames) == 1 else _join(frames, parts)
    return events if events["time"].is_sorted() else events.sort("time", maintain_order=True)


def _without_copies(events: pl.DataFrame, part: Part) -> pl.DataFrame:
    """Drops rows that are identical to an earlier one of their file."""
    if part.sheet.source.layout == WIDE_TABLE:
        return events
    signals = pl.DataFrame([events[name] for name in SIGNAL])
    if len(signals) > SHORT and signals["time"].is_sorted():  # then a copy stands beside a row of its time
        time = pl.col("time")
        signals = signals.filter((time == time.shift()) | (time == time.shift(-1)))
    hashes = signals.hash_rows()
    if count_distinct(hashes) == len(signals):
        return events
    content = pl.struct(pl.exclude("row", "index"))
    moments = signals.select("time", "unit").filter(hashes.is_duplicated())
    suspects = events.with_row_index().join(moments, on=["time", "unit"], how="semi", maintain_order="left")
    suspects = suspects.with_columns(copy=~content.is_first_distinct(), single=content.is_unique())
    # Within one minute, J 5 J is a conversation, whereas 5 5 and 5 J 5 J may be copies.
    signal = pl.struct("event", "value")
    talk = (pl.col("slack") > 0) & (pl.col("single").any() & (signal != signal.shift())).over("time", "unit")
    copies = suspects.filter(pl.col("copy") & ~talk)["index"]
    return events.filter(repeated(True, events.height, pl.Boolean).scatter(copies, False))


def _join(frames: list[pl.DataFrame], parts: Sequence[Part]) -> pl.DataFrame:
    words = {name: enum_of(word for frame in frames for word in categories(frame[name])) for name in WORDS}
    has_alarms = ["alarm" in categories(frame["event"]) for frame in frames]
    has_statuses = ["status" in categories(frame["event"]) for frame in frames]
    runs = [part.sheet.source.layout == WIDE_TABLE and has_statuses[n] for n, part in enumerate(parts)]
    prepared = []
    for n in sorted(range(len(frames)), key=lambda n: (has_statuses[n] or not has_alarms[n], not runs[n])):
        frame = frames[n].select(frames[0].columns)
        frame = frame.with_columns(pl.col(name).cast(dtype) for name, dtype in words.items())
        if any(has_alarms) and not has_alarms[n]:  # its statuses belong to another file's alarms
            frame = frame.with_columns(run_key=pl.when(pl.col("incident").is_not_null()).then("run_key"))
        prepared.append(frame.with_columns(whole_run=pl.lit(runs[n])))
    events = _without_overlap(pl.concat(prepared))
    return (_rekeyed(events) if any(runs) else events).drop("whole_run")


def _without_overlap(events: pl.DataFrame) -> pl.DataFrame:
    """Of an event that is in several files, one copy stays, with all that any of them says about it.

    A run's row goes only as a whole, if a fuller row holds all of its events.
    """
    if events.select(SIGNAL).hash_rows().n_unique() == events.height:
        return events
    same = [*SIGNAL, "occurrence"]
    size = pl.when("whole_run").then(pl.len().over(ROW)).otherwise(0)
    shared = pl.col("source").n_unique().over(SIGNAL) > 1
    marked = events.with_row_index().with_columns(size=size, shared=shared)
    twice = (
        marked.filter("shared")
        .with_columns(occurrence=pl.int_range(pl.len()).over("source", *SIGNAL))
        .sort("size", descending=True, maintain_order=True)
        .with_columns(
            pl.col("incident", "unit_type", "mission", "text").fill_null(strategy="backward").over(same),
            copy=~pl.struct(same).is_first_distinct(),
        )
    )
    whole = pl.col("copy").sum().over(ROW) >= pl.col("size")
    staying = twice.filter(~(pl.col("copy") & whole)).select(marked.columns)
    return pl.concat([marked.filter(~pl.col("shared")), staying]).sort("index").select(events.columns)


def _rekeyed(events: pl.DataFrame) -> pl.DataFrame:
    """Two versions of a run in two files are two runs, unless they only add to each other."""
    incident = ("unit", "incident")
    copies = pl.col("whole_run").sum().over(*incident, "event", "value")
    repeats = (copies > 1) & pl.col("incident").is_not_null()
    apart = pl.col("run_key").is_not_null() | (pl.col("whole_run") & pl.col("repeats").any().over(incident))
    run_key = pl.when(apart).then(pl.struct(ROW).rank("dense")).cast(pl.UInt32)
    return events.with_columns(repeats=repeats).with_columns(run_key=run_key).drop("repeats")
