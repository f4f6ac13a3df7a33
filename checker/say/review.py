"""A reviewer's decisions, which a saved audit carries as extra columns of its findings."""

import polars as pl

from ...kb.model import Text, tr

REVIEW_COLUMNS = (
    *("decision", "decided_by", "decision_reason", "decided_at"),
    *("decision_cause", "decision_statement", "decision_standing"),
)
CONFIRMED, DISMISSED, UNDECIDED = "confirmed", "dismissed", "undecided"
CAUSES: dict[str, Text] = {
    "radio_fault": tr("Radio fault or no coverage"),
    "stood_down_by_voice": tr("Stood down by voice"),
    "reported_by_voice": tr("Reported by voice or telephone"),
    "data_error": tr("Data error"),
    "centre_order": tr("Ordered by the dispatch centre"),
    "patient_care": tr("Patient care or safety came first"),
    "oversight": tr("Forgotten or wrong key"),
    "other": tr("Other cause"),
}


def with_review(findings: pl.DataFrame) -> pl.DataFrame:
    """The findings with all review columns; `decided_at` is in the zone of the log's times."""
    time = findings["time"].dtype
    assert isinstance(time, pl.Datetime)
    absent = [name for name in REVIEW_COLUMNS if name not in findings.columns]
    findings = findings.with_columns(pl.lit(None, pl.String).alias(name) for name in absent)
    decided_at = findings["decided_at"]
    if decided_at.dtype == pl.String:
        decided_at = decided_at.str.to_datetime("%+", time_zone="UTC")
    words = [name for name in REVIEW_COLUMNS if name != "decided_at"]
    return findings.with_columns(pl.col(words).cast(pl.String), decided_at.cast(time))
