"""TETRAcontrol passes on what a digital radio receives: statuses in both directions, texts and positions."""

import re

import polars as pl

from ..coded import Coded
from ..words import codes
from .stream import NULL, Stream, because, may_hold, roles, signatures

TYPES = ("status", "sds", "pos", "callout", "radio", "devupd")
ASKS_TO_SPEAK = r"^(?:J|(?i:sprechaufforderung\W*))$"


def _read(records: pl.DataFrame) -> pl.DataFrame:
    kind = pl.col("event").fill_null("status").str.to_lowercase()
    # Five digits are too many for hex, so they are decimal.
    code = pl.col("code").str.to_lowercase().str.strip_prefix("0x")
    spelled = pl.when(code.str.contains(r"^\d{5}$")).then(code).otherwise("0x" + code)
    own = pl.coalesce(spelled, "status")
    sent: Coded[str | None] = Coded.of(records.select(own).to_series())
    from_centre = sent.map(_event).series(pl.String) == "instruction"  # whatever the user's column says
    status = pl.coalesce(pl.when(from_centre).then(own), "value", own, pl.lit(""))
    asks_to_speak = (kind == "sds") & pl.col("message").str.contains(ASKS_TO_SPEAK)
    value = pl.when(kind == "status").then(status).when(asks_to_speak).then(pl.lit("J"))
    values: Coded[str | None] = Coded.of(records.select(value).to_series())
    events = values.map(_event)
    entries = records.with_columns(kind=kind, event=events.series(pl.String), value=values.series(pl.String))

    # An instruction that names only one radio is for that radio, if it also sends keys.
    sender = pl.coalesce("id", "name")
    instruction = pl.col("event") == "instruction"
    addressed = instruction & pl.coalesce("to_id", "to_name").is_not_null()
    vehicles = entries.filter(event="status").select(sender.unique()).to_series()
    lost = instruction & ~addressed & ~sender.is_in(vehicles.implode()).fill_null(False)
    return entries.with_columns(
        *(
            pl.when(addressed | lost).then(addressee).otherwise(role).alias(role)
            for role, addressee in (("id", pl.col("to_id")), ("name", pl.col("to_name")), ("unit", NULL))
        ),
        value=pl.when(pl.col("event") == "emergency").then(pl.lit("on")).otherwise("value"),
        reason=pl.coalesce(
            because(~pl.col("kind").is_in(TYPES) & own.is_not_null(), "unknown_type"),
            because(pl.col("event").is_null(), "other"),
            because(lost, "no_addressee"),
        ),
    )


def _event(value: str | None) -> str | None:
    if value is None:
        return None
    if re.fullmatch("0x0+", value):
        return "emergency"
    known = codes.TETRA.get(codes.tetra_code(value) or 0, ("status",))
    return "instruction" if len(value) == 1 and value.isalpha() else known[0]


TETRACONTROL = Stream(
    "tetracontrol",
    signatures("srcssi ts", "srcname ts"),
    roles(
        time="ts",
        name="srcname",
        id="srcssi",
        to_name="destname",
        to_id="destssi",
        event="type",
        code="statuscode",
        status="status",
        message="text",
    ),
    _read,
    may_hold("status call_request instruction"),
)
