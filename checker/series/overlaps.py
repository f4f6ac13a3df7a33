"""Finds the runs that several exports show, and lets each count once. docs/series.md gives the rules.

All functions take the events of all exports in one table, with ids that count across them and times in
milliseconds. A *piece* is one export's run, or an event outside any run. A *group* is the pieces that show the
same run.
"""

import polars as pl

MINUTE = 60_000
LONGEST_PAUSE = 12 * 60 * MINUTE  # between a run that one export cuts off, and its rest in the next
SAME_STEP = 15 * MINUTE  # by so much two exports may differ on when a step was taken


def overlapping(events: pl.DataFrame, cut_short: pl.Series) -> pl.DataFrame:
    """The events that another export may show too, each with the id of the event that `counts` for it.

    That is its own, its twin's or null. `run` and `shared_incident` are labels that the exports share.
    `cut_short` has the trigger of each verdict that the start or end of its export left open.
    """
    spans = events.group_by("export").agg(first=pl.min("time"), last=pl.max("time"))
    events = _near_another(events.with_columns(piece=pl.coalesce("run", "id")), spans)
    links = pl.concat([_by_shared_event(events), _by_incident_number(events)])
    events = events.with_columns(
        of_incident=pl.len().over(pl.coalesce("incident_id", "id")),
        open=pl.col("id").is_in(cut_short.implode()),
    ).join(_connected(links).select(piece="node", group="component"), on="piece")
    events = events.join(_ranking(events, spans), on=("group", "export")).sort("time", "id")
    return _with_shared_labels(_counted(events))


def _near_another(events: pl.DataFrame, spans: pl.DataFrame) -> pl.DataFrame:
    begun = (spans["first"] - LONGEST_PAUSE).sort().search_sorted(events["time"], "right")
    ended = (spans["last"] + LONGEST_PAUSE).sort().search_sorted(events["time"], "left")
    return events.filter(pl.col("piece").is_in(events["piece"].filter(begun - ended > 1).unique().implode()))


def _by_shared_event(events: pl.DataFrame) -> pl.DataFrame:
    links = events.select("export", node="piece", link=pl.struct("unit", "time", "meaning").hash())
    return links.filter(pl.min("export").over("link") < pl.max("export").over("link")).drop("export")


def _by_incident_number(events: pl.DataFrame) -> pl.DataFrame:
    """Numbers come back, so the pieces must also coincide, or one must be the rest of the other."""
    pieces = (
        events.drop_nulls(["run", "incident"])
        .group_by("piece", "export", "unit", "incident")
        .agg(first=pl.min("time"), last=pl.max("time"), alarmed=(pl.col("meaning") == "Alarm").any())
    )
    pieces = pieces.with_columns(final=pl.col("last") == pl.max("last").over("export", "unit"))
    pause = pl.col("first_right") - pl.col("last")
    pairs = pieces.join(pieces, on=("unit", "incident")).filter(
        pl.col("export") != pl.col("export_right"),
        pl.col("first") <= pl.col("first_right"),
        (pause <= 0) | (pl.col("final") & (pause <= LONGEST_PAUSE) & ~pl.col("alarmed_right")),
    )
    link = pl.struct("piece", "piece_right").hash()
    return pl.concat([pairs.select(node=piece, link=link) for piece in ("piece", "piece_right")])


def _connected(links: pl.DataFrame) -> pl.DataFrame:
    """For each `node`, the lowest that it reaches through shared values of `link`."""
    links = links.with_columns(component="node")
    while True:
        reached = links.with_columns(pl.min("component").over("link"))
        reached = reached.with_columns(pl.min("component").over("node"))
        if reached["component"].equals(links["component"]):
            return reached.select("node", "component").unique("node")
        links = reached


def _ranking(events: pl.DataFrame, spans: pl.DataFrame) -> pl.DataFrame:
    """Each export's `rank` in a group, and the time that the better ones cover."""
    shown = events.group_by("group", "export").agg(pl.len(), pl.max("of_incident"), pl.sum("open"))
    best_first = shown.join(spans, on="export").sort(
        "len", "of_incident", "open", "export", descending=[True, True, False, True]
    )
    return best_first.select(
        "group",
        "export",
        rank=pl.int_range(pl.len()).over("group"),
        covered_from=pl.col("first").cum_min().shift().over("group"),
        covered_to=pl.col("last").cum_max().shift().over("group"),
    )


def _counted(events: pl.DataFrame) -> pl.DataFrame:
    """The best export counts. Another adds only what happened before that one begins or after it ends."""
    settled = events.filter(rank=0).with_columns(counts="id")
    beyond = ~pl.col("time").is_between("covered_from", "covered_to", closed="none")
    for rank in events["rank"].unique().sort()[1:]:
        kept = settled.filter(pl.col("counts") == pl.col("id")).select("group", "meaning", "time", "counts")
        paired = events.filter(rank=rank).join_asof(
            kept.sort("time"),
            on="time",
            by=("group", "meaning"),
            strategy="nearest",
            tolerance=SAME_STEP,
            check_sortedness=False,
        )
        settled = pl.concat(
            [settled, paired.with_columns(counts=pl.coalesce("counts", pl.when(beyond).then("id")))]
        )
    return settled


def _with_shared_labels(events: pl.DataFrame) -> pl.DataFrame:
    links = events.select(node="incident_id", link="group").drop_nulls().unique()
    best_run = pl.when(rank=0).then("run").min().over("group")
    return events.join(_connected(links), left_on="incident_id", right_on="node", how="left").select(
        "id",
        "counts",
        "incident_id",
        shared_incident="component",
        run=pl.when(rank=0).then("run").otherwise(pl.coalesce(best_run, "run")),
    )
