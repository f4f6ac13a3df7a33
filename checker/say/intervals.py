"""When each run reached its steps, and the intervals between them. docs/figures.md defines them."""

from collections.abc import Iterable
from typing import Literal, get_args

import polars as pl

Interval = Literal["turnout", "travel", "response", "on_scene", "transport", "handover"]
# Why an interval was not measured. The first that holds is given.
Exclusion = Literal[
    "left_out",
    "not_reached",
    "no_start",
    "no_end",
    "set_by_centre",
    "doubtful_time",
    "out_of_order",
    "several_legs",
]
INTERVALS: tuple[Interval, ...] = get_args(Interval)
EXCLUSIONS = pl.Enum(get_args(Exclusion))

# Steps are told by what a key means in its region, never by its digit.
_FIRST_OF = {
    "alarm": "Alarm",
    "accepted": "AssignmentAccepted",
    "on_scene": "OnScene",
    "patient_aboard": "PatientAboard",
    "at_destination": "AtDestination",
}
_ENDINGS = ("AvailableByRadio", "AvailableAtStation", "OutOfService")
_LEGS = ("AssignmentAccepted", "OnScene", "PatientAboard")
STEPS = (*_FIRST_OF, "ended")
_OF_THE_RUN = ("run", "incident_id", "unit", "unit_type", "mission", "station", "left_out", "time")
_SPANS = {
    "turnout": ("alarm", "accepted"),
    "travel": ("accepted", "on_scene"),
    "on_scene": ("on_scene", "scene_left"),
    "transport": ("patient_aboard", "at_destination"),
    "handover": ("at_destination", "ended"),
}
# A step is these three columns: its time, whether the centre set it, and whether the time is in doubt.
_PARTS = ("", "_set", "_doubtful")


def run_times(events: pl.DataFrame, *only: pl.Expr) -> pl.DataFrame:
    """A row for each run of an audit's events, in order of time. `only` tests a run's first event.

    | columns | content |
    |---|---|
    | run, incident_id, unit, unit_type, mission, station, left_out, time | as on the run's first event |
    | each of STEPS | when the log shows it, or null; a corrected key counts from the first press |
    | incident_alarm | the first alarm of its incident |
    | `turnout_seconds`, ... for each of INTERVALS | null unless it was measured |
    | `turnout_excluded`, ... | why it was not |

    `response` is the incident's. It stands on one run, the first to arrive, and is null twice on the others.
    """
    keys = _keys(events, (*_FIRST_OF.values(), *_ENDINGS))
    runs = _with_end(_with_steps(events, keys, _FIRST_OF, *only), keys)
    # A unit that reaches a destination has left the scene long before, whether or not it said so.
    stays = pl.col("patient_aboard").is_null() & pl.col("at_destination").is_null()
    runs = runs.with_columns(
        pl.when(stays).then(f"ended{part}").otherwise(f"patient_aboard{part}").alias(f"scene_left{part}")
        for part in _PARTS
    )
    runs = runs.with_columns(column for name, span in _SPANS.items() for column in _measured(name, *span))
    figures = (f"{name}_{part}" for name in INTERVALS for part in ("seconds", "excluded"))
    return _with_response(runs).select(*_OF_THE_RUN, *STEPS, "incident_alarm", *figures).collect()


def turnout_times(events: pl.DataFrame) -> pl.DataFrame:
    """The part of `run_times` up to the acceptance, which is much quicker to make."""
    runs = _with_steps(events, _keys(events, ("Alarm", "AssignmentAccepted")), _SPANS["turnout"])
    return runs.select(*_OF_THE_RUN, "alarm", *_measured("turnout", *_SPANS["turnout"])).collect()


def _keys(events: pl.DataFrame, meanings: tuple[str, ...]) -> pl.LazyFrame:
    keys = events.select("run", "meaning", "time", "corrects", "event", "doubtful_time")
    keys = keys.filter(pl.col("run").is_not_null(), pl.col("meaning").is_in(meanings))
    return keys.select(
        "run",
        "meaning",
        at="time",
        pressed=events["time"][keys["corrects"]],
        at_set=pl.col("event").is_in(_among(events["event"], "set_status")),
        at_doubtful="doubtful_time",
    ).lazy()


def _among(column: pl.Series, word: str) -> list[str]:
    """An Enum refuses to be compared with a word that it lacks."""
    return [] if isinstance(column.dtype, pl.Enum) and word not in column.dtype.categories else [word]


def _with_steps(
    events: pl.DataFrame, keys: pl.LazyFrame, steps: Iterable[str], *only: pl.Expr
) -> pl.LazyFrame:
    runs = events.lazy().filter(pl.col("run") == pl.col("id"), *only).select(_OF_THE_RUN)
    for step in steps:
        runs = _with_step(runs, step, keys.filter(meaning=_FIRST_OF[step]))
    return runs.collect().lazy()  # once, though several branches read it


def _with_step(runs: pl.LazyFrame, step: str, keys: pl.LazyFrame) -> pl.LazyFrame:
    first = keys.filter(pl.col("run").is_first_distinct()).drop("meaning")
    runs = runs.join(first, on="run", how="left", maintain_order="left")
    if step != "alarm":  # as in the verdicts, a first press counts if it came after the alarm
        counts = pl.col("pressed") >= pl.coalesce("alarm", "pressed")
        runs = runs.with_columns(at=pl.when(counts).then("pressed").otherwise("at"))
    return runs.drop("pressed").rename({f"at{part}": f"{step}{part}" for part in _PARTS})


def _with_end(runs: pl.LazyFrame, keys: pl.LazyFrame) -> pl.LazyFrame:
    """The first ending after the other steps: one that comes between them may be left from the run before."""
    reached = runs.select("run", "at_destination", latest=pl.max_horizontal(*_FIRST_OF))
    endings = keys.filter(pl.col("meaning").is_in(_ENDINGS)).join(reached, on="run", maintain_order="left")
    endings = endings.sort((pl.col("at") < pl.col("latest")).fill_null(False), maintain_order=True)
    runs = _with_step(runs, "ended", endings.drop("at_destination", "latest"))
    last_leg = keys.filter(pl.col("meaning").is_in(_LEGS)).group_by("run").agg(last_leg=pl.col("at").max())
    return runs.join(last_leg, on="run", how="left", maintain_order="left")


def _measured(name: str, start: str, end: str) -> list[pl.Expr]:
    seconds = (pl.col(end) - pl.col(start)).dt.total_milliseconds() / 1000
    reasons = {
        "left_out": pl.col("left_out").is_not_null(),
        "not_reached": pl.col(start).is_null() & pl.col(end).is_null(),
        "no_start": pl.col(start).is_null(),
        "no_end": pl.col(end).is_null(),
        "set_by_centre": pl.col(f"{start}_set") | pl.col(f"{end}_set"),
        "doubtful_time": pl.col(f"{start}_doubtful") | pl.col(f"{end}_doubtful"),
        "out_of_order": seconds < 0,
    }
    if name in ("on_scene", "handover"):  # they may end with the run, and every run ends
        reasons["not_reached"] = pl.all_horizontal(
            pl.col({start, "patient_aboard", "at_destination"}).is_null()
        )
    if name == "handover":
        reasons["out_of_order"] |= pl.col("patient_aboard") > pl.col(start)
        reasons["several_legs"] = pl.col("last_leg") > pl.col(start)
    excluded = pl.coalesce(pl.when(holds).then(pl.lit(why, EXCLUSIONS)) for why, holds in reasons.items())
    return [
        pl.when(excluded.is_null()).then(seconds).alias(f"{name}_seconds"),
        excluded.alias(f"{name}_excluded"),
    ]


def _with_response(runs: pl.LazyFrame) -> pl.LazyFrame:
    """A run that was left out speaks for its incident only if all were."""

    runs = runs.collect().lazy()

    def first_by(*order: str) -> pl.LazyFrame:
        ordered = runs.sort(pl.col("left_out").is_not_null(), *order, "run", nulls_last=True)
        return ordered.filter(pl.col("incident_id").is_first_distinct())

    alarms = first_by("alarm").select(
        "incident_id", *(pl.col(f"alarm{part}").alias(f"incident_alarm{part}") for part in _PARTS)
    )
    responses = (
        first_by("on_scene", "alarm")
        .join(alarms, on="incident_id")
        .select("run", *_measured("response", "incident_alarm", "on_scene"))
    )
    return runs.join(alarms, on="incident_id", how="left", maintain_order="left").join(
        responses, on="run", how="left", maintain_order="left"
    )
