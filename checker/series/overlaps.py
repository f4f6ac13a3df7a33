"""Finds the runs that several exports show, and lets each count once. docs/series.md gives the rules.

All functions take the events of all exports in one table, with ids that count across them and times in
milliseconds. A *piece* is one export's run, or an event outside any run. A *group* is the pieces that show the
same run.
"""

import polars as pl

from ..logs.times.spelling import MINUTE

LONGEST_PAUSE = 12 * 60 * MINUTE  # between a run that one export cuts off, and its rest in the next
SAME_STEP = 15 * MINUTE  # by so much two exports may differ on when a step was taken


def overlapping(
    events: pl.DataFrame, facts: pl.DataFrame, spans: pl.DataFrame, cut_short: pl.Series
) -> pl.DataFrame:
    """The events that another export may show too, each with the id of the event that `counts` for it.

    That is its own, its twin's or null. `run` and `shared_incident` are labels that the exports share.
    `facts` are further columns of the events. `spans` has each export's `first` and `last` time, and
    `cut_short` the trigger of each verdict that these may have swayed.
    """
    events = _near_another(events.with_columns(piece=pl.coalesce("run", "id")), spans)
    events = events.hstack(facts[events["id"]])
    pieces = events.group_by("piece").agg(
        pl.first("export", "unit", "incident", "incident_id", "run"),
        size=pl.len(),
        first=pl.min("time"),
        last=pl.max("time"),
        alarmed=(pl.col("meaning") == "Alarm").any(),
        excluded=(pl.col("left_out") == "excluded").any(),
        open=pl.col("id").is_in(cut_short.implode()).sum(),
    )
    pairs = pl.concat([_by_shared_event(events), _by_incident_number(pieces)]).with_row_index("link")
    groups = _connected(pl.concat(pairs.select("link", node=piece) for piece in ("piece", "other")))
    pieces = pieces.with_columns(of_incident=pl.sum("size").over(pl.coalesce("incident_id", "piece")))
    pieces = pieces.join(groups.select(piece="node", group="component"), on="piece")
    pieces = _with_shared_labels(pieces.join(_ranking(pieces), on=("group", "export")))
    ranked = events.select("id", "piece", "time", "meaning").join(
        pieces.select("piece", "group", "rank", "run", "incident_id", "shared_incident"), on="piece"
    )
    covered = pieces.select("group", "rank", "export").join(spans, on="export")
    return _counted(ranked, covered).select("id", "counts", "run", "incident_id", "shared_incident")


def _near_another(events: pl.DataFrame, spans: pl.DataFrame) -> pl.DataFrame:
    begun = (spans["first"] - LONGEST_PAUSE).sort().search_sorted(events["time"], "right")
    ended = (spans["last"] + LONGEST_PAUSE).sort().search_sorted(events["time"], "left")
    near = pl.repeat(False, len(events), eager=True).scatter(events["piece"].filter(begun - ended > 1), True)
    return events.filter(near[events["piece"]])


def _by_shared_event(events: pl.DataFrame) -> pl.DataFrame:
    """Pairs of `piece` and `other`."""
    alike = pl.struct("unit", "time", "meaning").hash()
    pairs = events.with_columns(alike=alike).select("piece", other=pl.min("piece").over("alike")).unique()
    return pairs.filter(pl.col("piece") != pl.col("other"))


def _by_incident_number(pieces: pl.DataFrame) -> pl.DataFrame:
    """Numbers come back, so the pieces must also coincide, or one must be the rest of its unit's last run."""
    pieces = pieces.drop_nulls(["run", "incident"])
    pieces = pieces.with_columns(final=pl.col("last") == pl.max("last").over("export", "unit"))
    pause = pl.col("first_right") - pl.col("last")
    pairs = pieces.join(pieces, on=("unit", "incident")).filter(
        pl.col("export") != pl.col("export_right"),
        pl.col("first") <= pl.col("first_right"),
        (pause <= 0) | (pl.col("final") & (pause <= LONGEST_PAUSE) & ~pl.col("alarmed_right")),
    )
    return pairs.select("piece", other="piece_right")


def _connected(links: pl.DataFrame) -> pl.DataFrame:
    """For each `node`, the lowest that it reaches through shared values of `link`."""
    links = links.with_columns(component="node")
    while True:
        reached = links.with_columns(pl.min("component").over("link"))
        reached = reached.with_columns(pl.min("component").over("node"))
        if reached["component"].equals(links["component"]):
            return reached.select("node", "component").unique("node")
        links = reached


def _ranking(pieces: pl.DataFrame) -> pl.DataFrame:
    """Each export's `rank` in a group, from 0."""
    headless = pl.col("run").is_not_null() & ~pl.col("alarmed")  # as stray statuses look at an export's start
    shown = pieces.group_by("group", "export").agg(
        pl.sum("size"),
        pl.max("excluded", "of_incident"),
        sure=-(pl.col("open") + headless).sum().cast(pl.Int64),
    )
    merits = ("size", "excluded", "sure", "of_incident", "export")
    best_first = shown.sort("group", *merits, descending=True)
    rank = pl.col("index") - pl.min("index").over("group")
    return best_first.with_row_index().select("group", "export", rank=rank)


def _with_shared_labels(pieces: pl.DataFrame) -> pl.DataFrame:
    incidents = _connected(pieces.select(node="incident_id", link="group").drop_nulls())
    best_run = pl.when(rank=0).then("run").min().over("group")
    return pieces.join(incidents, left_on="incident_id", right_on="node", how="left").with_columns(
        shared_incident="component", run=pl.when(rank=0).then("run").otherwise(pl.coalesce(best_run, "run"))
    )


def _counted(events: pl.DataFrame, covered: pl.DataFrame) -> pl.DataFrame:
    """The best export counts. Another adds only what happened before the better ones begin or after they end."""
    settled = events.filter(rank=0).with_columns(counts="id")
    beyond = ~pl.col("time").is_between("first", "last", closed="none")
    for rank in events["rank"].unique().sort()[1:]:
        kept = settled.filter(pl.col("counts") == pl.col("id")).select("group", "meaning", "time", "counts")
        better = covered.filter(pl.col("rank") < rank).group_by("group").agg(pl.min("first"), pl.max("last"))
        paired = (
            events.filter(rank=rank)
            .join(better, on="group")
            .sort("time")
            .join_asof(
                kept.sort("time"),
                on="time",
                by=("group", "meaning"),
                strategy="nearest",
                tolerance=SAME_STEP,
                check_sortedness=False,
            )
        )
        counts = pl.coalesce("counts", pl.when(beyond).then("id"))
        settled = pl.concat([settled, paired.with_columns(counts=counts).drop("first", "last")])
    return settled
