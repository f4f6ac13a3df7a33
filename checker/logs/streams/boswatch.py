"""BOSWatch decodes analogue radio, where one digit means a key or a letter, by its direction."""

import polars as pl

from ..words import codes
from .stream import Stream, because, may_hold, roles, signatures

FROM_CENTRE = {"0": False, "fzg->lst": False, "1": True, "lst->fzg": True}


def _read(records: pl.DataFrame) -> pl.DataFrame:
    digit = pl.col("value").str.to_lowercase()
    # The user's column comes last, since any other 0 or 1 would pass for a direction.
    ways = pl.col("direction", "direction_text", "event").str.to_lowercase()
    direction = pl.coalesce(ways.replace_strict(FROM_CENTRE, default=None))
    letter = digit.replace_strict(codes.ANALOGUE_INSTRUCTIONS, default=None)
    unreadable = ~digit.str.contains("^[0-9a-f]$").fill_null(False)
    return records.with_columns(
        # Version 3 appends the status and the direction.
        id=pl.col("id").str.replace("^([[:xdigit:]]{8})[[:xdigit:]][01]$", "$1"),
        event=pl.when(direction & ~unreadable).then(pl.lit("instruction")).otherwise(pl.lit("status")),
        value=pl.when(unreadable).then(digit + " ?").when(direction).then(letter).otherwise(digit),
        radio=pl.coalesce("radio", pl.lit("analog")),
        reason=pl.coalesce(
            because(pl.col("id").is_null() & digit.is_null(), "other"),  # a pager's call
            because(~unreadable & direction.is_null(), "no_direction"),
            because(~unreadable & pl.when(direction).then(letter.is_null()).otherwise(digit > "9"), "other"),
        ),
    )


BOSWATCH = Stream(
    "boswatch",
    signatures("fms status direction", "fms status directiontext", "fms_fms fms_status fms_direction"),
    roles(  # the longer names are those of version 3's database
        time="time timestamp packettimestamp",
        date="date",
        id="fms fms_fms",
        direction="direction fms_direction",
        direction_text="directiontext fms_directiontext",
        value="status fms_status",
    ),
    _read,
    may_hold("status call_request instruction"),
)
