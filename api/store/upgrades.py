"""Completes the tables of audits that an earlier release has saved."""

from datetime import timedelta

import polars as pl

from ...checker.reconstruct.left_out import REASONS

_NUMBER_REUSED_AFTER = timedelta(hours=24)  # of silence: how those audits have always been shown


def upgraded(name: str, table: pl.DataFrame) -> pl.DataFrame:
    if name != "events" or "incident_id" in table.columns:
        return table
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
