"""DIVERA 24/7 answers with each vehicle's present status, and with alarms that list vehicles by id."""

import polars as pl

from .stream import NULL, Stream, because, may_hold, roles, signatures


def _read(records: pl.DataFrame) -> pl.DataFrame:
    is_alarm = pl.col("alarmed").is_not_null() | pl.col("vehicles").is_not_null()
    statuses = records.filter(~is_alarm).with_columns(
        event=pl.coalesce("event", pl.lit("status")),
        value=pl.col("value").replace("10", "0"),
        reason=because(pl.col("value").is_null() | (pl.col("time") == "0"), "other"),  # 0: never sent one
    )
    return pl.concat([statuses, _alarms(records.filter(is_alarm))], how="diagonal")


def _alarms(records: pl.DataFrame) -> pl.DataFrame:
    """An alarm comes again with each poll. It keeps its date when a vehicle is added or the title changes."""
    alarm = ("incident", "time")
    timed = pl.col("published").cast(pl.Int64, strict=False) > pl.col("alarmed").cast(pl.Int64, strict=False)
    is_draft = pl.col("draft").str.to_lowercase().is_in(["true", "1"])
    vehicles = pl.when(is_draft).then(NULL).otherwise("vehicles").fill_null("")
    listed = records.with_columns(
        time=pl.coalesce("time", pl.when(timed).then("published"), "alarmed"),
        incident=pl.coalesce("incident", "id"),
        id=vehicles.str.extract_all(r"""[^\s,\[\]"']+"""),
    ).with_columns(keyword=pl.col("keyword").first().over(alarm), first=pl.col("index").min().over(alarm))
    later = pl.col("incident").is_not_null() & (pl.col("index").min().over(*alarm, "id") > pl.col("first"))
    return listed.explode("id", empty_as_null=True).with_columns(
        event=pl.lit("alarm"),
        name=NULL,
        unit=NULL,
        reason=pl.coalesce(
            because(is_draft, "draft"),
            because(pl.col("id").is_null(), "no_vehicles"),
            because(later, "added_later"),
        ),
    )


DIVERA = Stream(
    "divera",
    signatures("fmsstatus fmsstatus_ts", "fmsstatus_id fmsstatus_ts", "foreign_id date vehicle"),
    roles(
        time="fmsstatus_ts",
        alarmed="date",
        published="ts_publish",
        draft="hidden",
        name="name",
        id="id",
        vehicles="vehicle",
        value="fmsstatus fmsstatus_id",
        incident="foreign_id",
        keyword="title",
        type_hint="shortname",
        other_type_hint="fullname",
    ),
    _read,
    may_hold("alarm status call_request", repeats=False),
    doubt="snapshots",
)
