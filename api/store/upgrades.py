"""Completes the tables of audits that an earlier release has saved."""

from datetime import timedelta

import polars as pl

from ...checker.reconstruct.left_out import REASONS
from ...kb.model import LANGUAGES

_NUMBER_REUSED_AFTER = timedelta(hours=24)  # of silence: how those audits have always been shown
# The one place in which a sentence of version 1 names a unit.
_CONFLICT = "(?s)^(.*?, (?:while|während bei) )(.*)( (?:had not ended this|noch galt): .*)$"


def upgraded(name: str, table: pl.DataFrame) -> pl.DataFrame:
    if name == "findings" and "sentence" not in table.columns:
        return _with_facts(table)
    if name == "events" and "labels" not in table.columns:
        table = table if "incident_id" in table.columns else _with_incidents(table)
        return table.with_columns(labels=_in_every_language(pl.col("label")))
    return table


def _in_every_language(words: pl.Expr) -> pl.Expr:
    return pl.struct(words.alias(lang) for lang in LANGUAGES)


def _with_facts(findings: pl.DataFrame) -> pl.DataFrame:
    """A finished sentence passes for the labels around that unit, which is all that pseudonyms need."""
    message = pl.col("message")
    in_conflict = message.str.contains_any([" had not ended this: ", " noch galt: "])
    parts = pl.when(in_conflict).then(message).str.extract_groups(_CONFLICT).struct
    return findings.with_columns(
        sentence=_in_every_language(pl.lit("{trigger}{other_unit}{other}")),
        trigger=_in_every_language(parts[0].fill_null(message)),
        other=_in_every_language(parts[2]),
        other_time=pl.lit(None, findings["time"].dtype),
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
