"""How a log was read, as plain data for people to look at before they trust a verdict."""

from collections import defaultdict
from dataclasses import asdict
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

import msgspec
import polars as pl

from ...kb.model import Language
from .log import DOUBTS, Log
from .notes import InputNote


def inspection(log: Log, lang: Language = "en") -> dict[str, Any]:
    """JSON-ready. Times are local; docs/logs.md describes the fields."""
    events, zone = log.events, ZoneInfo(next(iter(log.timezones.values())))

    def local(time: datetime | None) -> str | None:
        return None if time is None else time.astimezone(zone).isoformat()

    set_aside: dict[tuple[int, str], list[int]] = defaultdict(list)
    for row in log.set_aside:
        set_aside[row.source, row.reason[lang]].append(row.row)
    inferred: dict[str, int] = defaultdict(int)
    for fields, count in _counts(events, "inferred"):
        for field in fields.split():
            inferred[field] += count
    return {
        "files": [
            asdict(source)
            | {
                "ignored_columns": list(source.ignored_columns),
                "set_aside_rows": [
                    {"reason": why, "rows": rows} for (n, why), rows in set_aside.items() if n == number
                ],
            }
            for number, source in enumerate(log.sources)
        ],
        "events": events.height,
        "after_until": log.after_until,
        "period": {
            "start": local(events["time"][0]),
            "end": local(events["time"][-1]),
            "until": local(log.until),
        },
        "rounded_times": int((events["slack"] > 0).sum()),
        "regions": [
            {
                "region": region,
                "timezone": log.timezones[region],
                "records": sorted(recording.channels),
                "assumed": recording.assumed,
                "lacks": sorted(f"{event}={value}" for event, value in recording.lacks),
                "repeats": recording.repeats,
            }
            for region, recording in log.recordings.items()
        ],
        "signals": [{"event": e, "value": v, "events": n} for e, v, n in _signals(events)],
        "units": _units(events),
        "missions": [{"mission": mission, "events": n} for mission, n in _counts(events, "mission")],
        "inferred": dict(inferred),
        "doubts": [
            {"doubt": d, "reason": DOUBTS[d][lang], "events": n} for d, n in _counts(events, "doubt") if d
        ],
        "warnings": [warning[lang] for warning in log.warnings],
        "notes": [msgspec.to_builtins(InputNote.of(warning, lang)) for warning in log.warnings],
    }


def _counts(events: pl.DataFrame, *columns: str) -> list[tuple[Any, ...]]:
    counts = events.group_by(columns).len().with_columns(pl.col(columns).cast(pl.String))
    return counts.sort(columns, nulls_last=True).rows()


def _signals(events: pl.DataFrame) -> list[tuple[str, str, int]]:
    """Measurements are counted by name: their amounts are a patient's."""
    counts: dict[tuple[str, str], int] = defaultdict(int)
    for event, value, count in _counts(events, "event", "value"):
        counts[event, value.partition("=")[0]] += count
    return [(*signal, count) for signal, count in counts.items()]


def _units(events: pl.DataFrame) -> list[dict[str, Any]]:
    keys, inferred = ("unit", "unit_type"), pl.col("inferred").unique().cast(pl.String)
    units = events.group_by(keys).agg(inferred=inferred.str.contains("unit_type").any(), events=pl.len())
    return units.with_columns(pl.col(keys).cast(pl.String)).sort(keys, nulls_last=True).to_dicts()
