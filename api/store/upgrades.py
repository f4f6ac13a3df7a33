"""Completes the tables of audits that an earlier release has saved."""

from datetime import timedelta

import polars as pl

from ...checker.reconstruct.left_out import REASONS
from ...checker.say.expectations import EXPECTATIONS
from ...kb.model import LANGUAGES

_NUMBER_REUSED_AFTER = timedelta(hours=24)  # of silence: how those audits have always been shown
# The one place in which a sentence of version 1 names a unit.
_CONFLICT = "(?s)^(.*?, (?:while|während bei) )(.*)( (?:had not ended this|noch galt): .*)$"
# And the one in which it gives the time of an event that came out of turn, on the trigger's day.
_OUT_OF_TURN = (
    r"(?s)^(.*?(?:; then|; dann|, followed by|, gefolgt von) .*? (?:at|um) )"
    r"((?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d)((?:[^ ]| [^(]).*|)$"
)
# What later releases added, with the value that an older audit gets.
_ADDED = {
    "findings": {
        **dict.fromkeys(("station", "occasion"), pl.lit(None, pl.String)),
        **{name: pl.lit(None, kind) for name, kind in EXPECTATIONS.items()},
    },
    "events": {"station": pl.lit(None, pl.Enum([])), "doubtful_time": pl.lit(False)},
    "verdicts": {"elapsed": pl.lit(None, pl.Duration("ms"))},
}


def upgraded(name: str, table: pl.DataFrame) -> pl.DataFrame:
    if name == "findings" and "sentence" not in table.columns:
        table = _with_facts(table)
    if name == "events" and "labels" not in table.columns:
        table = table if "incident_id" in table.columns else _with_incidents(table)
        table = table.with_columns(labels=_in_every_language(pl.col("label")))
    return table.with_columns(
        value.alias(column) for column, value in _ADDED.get(name, {}).items() if column not in table
    )


def _in_every_language(words: pl.Expr) -> pl.Expr:
    return pl.struct(words.alias(lang) for lang in LANGUAGES)


def _with_facts(findings: pl.DataFrame) -> pl.DataFrame:
    """A finished sentence passes for the labels around that unit or time, which pseudonyms and drawings need."""
    message, time = pl.col("message"), findings["time"].dtype
    assert isinstance(time, pl.Datetime)
    in_conflict = message.str.contains_any([" had not ended this: ", " noch galt: "])
    parts = pl.when(in_conflict).then(message).str.extract_groups(_CONFLICT).struct
    timed = pl.when(~in_conflict).then(message).str.extract_groups(_OUT_OF_TURN).struct
    clock = pl.col("time").dt.date().dt.combine(timed[1].str.to_time("%T"), "ms")
    middle = pl.when(timed[1].is_null()).then(pl.lit("{other_unit}")).otherwise(pl.lit("{other_time}"))
    return findings.with_columns(
        sentence=_in_every_language("{trigger}" + middle + "{other}"),
        trigger=_in_every_language(pl.coalesce(parts[0], timed[0], message)),
        other=_in_every_language(pl.coalesce(parts[2], timed[2])),
        other_time=clock.dt.replace_time_zone(time.time_zone, ambiguous="earliest").cast(time),
        other_unit=parts[1],
    )


def _with_incidents(table: pl.DataFrame) -> pl.DataFrame:
    number = ("region", "incident")
    use = (pl.col("time").diff() > _NUMBER_REUSED_AFTER).fill_null(False).cum_sum().over(number)
    first = pl.col("id").first().over(*number, "use")
    return (
        table.with_columns(use=use)
        .with_columns(
            incident_id=pl.when(pl.col("incident").is_not_null()).then(first).otherwise("run"),
            withdrawn=False,
            corrects=pl.lit(None, pl.UInt32),
            left_out=pl.lit(None, REASONS),
        )
        .drop("use")
    )
