"""Alamos FE2 gets statuses, and an ALARM both when an incident begins and whenever it is updated."""

from collections.abc import Iterator, Mapping
from contextlib import suppress

import msgspec
import polars as pl

from ..cells import clean_all
from ..containers.records import as_text
from .stream import NULL, Stream, because, may_hold, roles, signatures

KINDS = frozenset({"ALARM", "STATUS", "CLOSE"})
GATE_CODES = ("97", "98")  # open and close the station's gate
NUMBER_FREE_AFTER = pl.duration(hours=12)  # without a message for so long, an incident's number may be reused
VEHICLE = {
    "id": "id",
    "name": "radioname",
    "other_name": "name",
    "type_hint": "unittype",
    "alarmed": "alarmedtime",
}


def _read(records: pl.DataFrame) -> pl.DataFrame:
    kind = pl.col("event").fill_null("STATUS").str.to_uppercase()
    emergency = pl.col("value").str.to_lowercase() == "notruf"
    unknown = ~kind.is_in(list(KINDS)) & pl.coalesce("value", "vehicles", "units").is_not_null()
    other = (kind != "STATUS") | pl.col("value").is_in(GATE_CODES)
    others = records.filter(kind != "ALARM").with_columns(
        event=pl.when(emergency).then(pl.lit("emergency")).otherwise(pl.lit("status")),
        value=pl.when(emergency).then(pl.lit("on")).otherwise("value"),
        reason=pl.coalesce(because(unknown, "unknown_type"), because(other, "other")),
    )
    alarms = _alarmed(records.filter(kind == "ALARM"), others.filter(pl.col("reason").is_null()))
    return pl.concat([others, _first_mentions(alarms)], how="diagonal")


def _alarmed(alarms: pl.DataFrame, statuses: pl.DataFrame) -> pl.DataFrame:
    """A row for each vehicle. `units` are mostly stations, so beside vehicles they count if they send keys."""
    vehicles = _listed(alarms, "vehicles", VEHICLE).with_columns(name=pl.coalesce("name", "other_name"))
    senders = statuses.select("id", "name").drop_nulls("id").unique("id", keep="last", maintain_order=True)
    units = (
        _listed(alarms, "units", {"id": "address"})
        .join(senders.with_columns(sends=True), on="id", how="left", maintain_order="left")
        .filter(pl.col("sends").fill_null(False) | ~pl.col("index").is_in(vehicles["index"].implode()))
        .join(vehicles, on=["index", "id"], how="anti", maintain_order="left")
        .join(vehicles, on=["index", "name"], how="anti", maintain_order="left")
    )
    listed = pl.concat([vehicles, units], how="diagonal")["index", "id", "name", "type_hint", "alarmed"]
    rows = alarms.drop("id", "name").join(listed, on="index", how="left", maintain_order="left_right")
    named = pl.coalesce("id", "name").is_not_null()
    return rows.with_columns(
        unit=pl.when(~named).then("unit"),
        event=pl.lit("alarm"),
        value=NULL,
        alarmed=pl.col("alarmed").replace("0", None),
        reason=because(~named & pl.col("unit").is_null(), "no_vehicles"),
    )


def _first_mentions(alarms: pl.DataFrame) -> pl.DataFrame:
    """Makes an update a copy of the alarm that it repeats. Only a new `alarmedTime` is a new alarm."""
    sent = pl.col("time").str.slice(0, 19).str.to_datetime("%Y-%m-%dT%H:%M:%S", strict=False)
    call = ("number", "who", "use")
    numbered = (
        alarms.with_columns(
            sent=sent,
            number=pl.coalesce("incident", "#" + pl.col("index").cast(pl.String)),
            who=pl.coalesce("id", "name", "unit"),
        )
        .sort("number", "who", "sent", maintain_order=True)
        .with_columns(use=(pl.col("sent").diff() > NUMBER_FREE_AFTER).fill_null(False).cum_sum())
    )
    stated = pl.col("alarmed").drop_nulls().first().over(call)
    first = pl.col("time").first().over(call)
    timed = numbered.with_columns(
        time=pl.coalesce("alarmed", stated, first),
        hides_repeat=stated.is_null() & pl.col("who").is_not_null() & (pl.col("time") != first),
    )
    facts = pl.col("keyword", "type_hint", "mission", "flags", "text")
    return timed.with_columns(facts.first().over("number", "who", "time"))


def _listed(alarms: pl.DataFrame, role: str, keys: Mapping[str, str]) -> pl.DataFrame:
    cells = alarms.select("index", role).drop_nulls()
    entries = [(index, item) for index, cell in cells.iter_rows() for item in _items(cell, keys["id"])]
    columns = {
        name: clean_all(pl.Series([as_text(item.get(key)) for _, item in entries], dtype=pl.String))
        for name, key in keys.items()
    }
    return pl.DataFrame({"index": pl.Series([index for index, _ in entries], dtype=pl.UInt32), **columns})


def _items(cell: str, id_key: str) -> Iterator[dict[str, object]]:
    """A list as JSON, or bare ids."""
    items: list[object] = [*cell.replace(",", " ").split()]
    with suppress(msgspec.DecodeError, RecursionError):
        items = msgspec.json.decode(cell, type=list)
    for item in items:
        fields = item if isinstance(item, dict) else {id_key: item}
        yield {key.lower(): value for key, value in fields.items()}


ALAMOS = Stream(
    "alamos",
    signatures(
        "type timestamp status address", "type timestamp status radioname", "type timestamp externalid"
    ),
    roles(
        time="timestamp",
        name="radioname",
        id="address",
        vehicles="vehicles",
        units="units",
        event="type",
        value="status",
        incident="externalid",
        keyword="keyword",
    ),
    _read,
    may_hold("alarm status call_request instruction"),
    kinds=KINDS,
)
