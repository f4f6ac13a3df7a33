"""Groups events into runs and incidents. Each is identified by the position of its first event."""

import polars as pl

# Some systems start their numbers again each month or year.
NUMBER_REUSED_AFTER_MS = 7 * 86_400_000

_position, _time, _number, _run = pl.col("position"), pl.col("time"), pl.col("number"), pl.col("run")


def assign_runs(events: pl.DataFrame, repeat_window_ms: int) -> pl.DataFrame:
    """The `run` of each event, and the `number` of its incident: the first position that gives it, or null.

    `events` has position, time, unit, incident, run_key and mission, and what each event means:
    alarm, status (it changes the unit's state), working (it is on its way or at work) and home.
    """
    numbered = pl.col("incident").is_not_null()
    events = events.with_columns(number=pl.when(numbered).then(_position.first().over("incident")))
    events = _part_reused_numbers(events)
    key = [_number.fill_null(0).cast(pl.Int64) * 2**31 + pl.col("unit")]
    if events["run_key"].null_count() < len(events):
        key.append(pl.col("run_key"))
    placed = numbered | pl.col("run_key").is_not_null()
    events = events.with_columns(run=pl.when(placed).then(_position.first().over(key)))
    return (_join_open_runs(events, repeat_window_ms) if events["run"].has_nulls() else events).select(
        "run", "number"
    )


def _part_reused_numbers(events: pl.DataFrame) -> pl.DataFrame:
    times = events["time"]
    if times.is_empty() or times[-1] - times[0] <= NUMBER_REUSED_AFTER_MS:
        return events
    if not (times - times.gather(events["number"] - 1) > NUMBER_REUSED_AFTER_MS).any():
        return events
    starts_anew = (pl.col("alarm") & (_time.diff() > NUMBER_REUSED_AFTER_MS)).fill_null(False)
    return events.with_columns(use=starts_anew.cum_sum().over("number")).with_columns(
        number=pl.when(_number.is_not_null()).then(_position.first().over("number", "use"))
    )


def _join_open_runs(events: pl.DataFrame, repeat_window_ms: int) -> pl.DataFrame:
    """An event without a number joins the unit's open run. An alarm opens one, and coming home closes it."""
    alarm, working, unit = pl.col("alarm"), pl.col("working"), pl.col("unit")

    def nearest(value: pl.Expr, where: pl.Expr, step: int) -> pl.Expr:
        """The value at the same unit's previous (step 1) or next (step -1) event that is `where`."""

        def carried(column: pl.Expr) -> pl.Expr:
            shifted = pl.when(where).then(column).shift(step)
            return shifted.forward_fill() if step > 0 else shifted.backward_fill()

        return pl.when(carried(unit) == unit).then(carried(value))

    state, mission = alarm | pl.col("status"), pl.col("mission")
    soon = _time - nearest(_time, state, 1) <= repeat_window_ms
    repeats = (nearest(alarm | working, state, 1) & soon & _run.is_null()).fill_null(False)
    # A unit may reach its station just after an alarm, and leave again.
    turns_round = (nearest(alarm, state, 1) & soon & nearest(working, state, -1)).fill_null(False)
    opens = ((unit != unit.shift()) | (alarm & ~repeats) | (pl.col("home") & ~turns_round).shift()).fill_null(
        True
    )
    # An alarm that names no mission takes that of the rows after it, whatever the run before it was.
    named = mission.is_not_null()
    nameless_alarm = nearest(alarm & ~named, named | pl.col("opens"), 1).fill_null(False)
    new_mission = (mission != nearest(mission, named, 1)).fill_null(False) & ~nameless_alarm
    stretch = pl.col("stretch")

    def joined(column: pl.Expr) -> pl.Expr:
        """From the stretch's previous numbered event; after an alarm, from its next one."""
        numbered_in = pl.when(_run.is_not_null()).then(stretch)
        before = pl.when(numbered_in.forward_fill() == stretch).then(column.forward_fill())
        after = pl.when(pl.col("alarmed") & (numbered_in.backward_fill() == stretch)).then(
            column.backward_fill()
        )
        return pl.coalesce(before, after)

    own_number = pl.when(_run.is_not_null()).then(_number.fill_null(0))
    # A late word on an earlier run, such as its final report, does not take the unit back to that run.
    newest = (unit.cast(pl.Int64) * 2**32 + _run.fill_null(0)).cum_max() % 2**32
    by_unit = events.lazy().sort("unit", maintain_order=True)
    by_unit = by_unit.with_columns(aside=(~state & (_run < newest)).fill_null(False))
    joined_runs = (
        by_unit.filter(~pl.col("aside"))
        .with_columns(opens=opens)
        .with_columns(opens=pl.col("opens") | new_mission)
        .with_columns(
            stretch=pl.when("opens").then(_position).forward_fill(),
            alarmed=pl.when("opens").then(alarm).forward_fill(),
        )
        .with_columns(run=pl.coalesce(joined(_run), stretch), number=joined(own_number))
    )
    parts = [part.select("position", "run", "number") for part in (joined_runs, by_unit.filter("aside"))]
    found = (
        pl.concat(parts).with_columns(number=pl.when(_number > 0).then(_number)).collect(engine="in-memory")
    )
    places = found["position"].rechunk() - 1
    in_order = found[places.clone().scatter(places, events["position"] - 1)]
    # An alarm that joined a later run is now that run's first event.
    earlier = (in_order["run"] > events["position"]).any()
    return in_order.with_columns(run=_position.first().over("run")) if earlier else in_order
