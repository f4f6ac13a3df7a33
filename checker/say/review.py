"""A reviewer's decisions, which a saved audit carries as extra columns of its findings."""

import polars as pl

REVIEW_COLUMNS = ("decision", "decided_by", "decision_reason", "decided_at")
CONFIRMED, DISMISSED = "confirmed", "dismissed"


def with_review(findings: pl.DataFrame) -> pl.DataFrame:
    """The findings with all review columns; `decided_at` is in the zone of the log's times."""
    time = findings["time"].dtype
    assert isinstance(time, pl.Datetime)
    absent = [name for name in REVIEW_COLUMNS if name not in findings.columns]
    findings = findings.with_columns(pl.lit(None, pl.String).alias(name) for name in absent)
    decided_at = findings["decided_at"]
    if decided_at.dtype == pl.String:
        decided_at = decided_at.str.to_datetime("%+", time_zone="UTC")
    return findings.with_columns(
        pl.col("decision", "decided_by", "decision_reason").cast(pl.String), decided_at.cast(time)
    )
