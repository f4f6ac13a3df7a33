"""The findings as one flat table, for CSV and workbooks."""

import polars as pl

from ..audit import Audit
from ..say.review import with_review
from .words import RESULT


def flat_findings(audit: Audit) -> pl.DataFrame:
    """Lists become text, and `result` says in the report's language what outcome and severity amount to."""
    lang, outcome = audit.overview.lang, pl.col("outcome")
    violation = pl.when(severity="hint").then(pl.lit("hint")).otherwise(pl.lit("breach"))
    result = pl.when(outcome == "violated").then(violation).otherwise(outcome)
    words = {key: word[lang] for key, word in RESULT.items()}
    files = pl.col("files").list.first()
    if len(audit.overview.input.files) > 1:  # each row number has its file in the same place of `files`
        each = pl.col("files").list
        files = pl.when(each.n_unique() > 1).then(each.join(", ")).otherwise(files)
    return with_review(audit.findings).with_columns(
        result=result.replace_strict(words, return_dtype=pl.String),
        sections=pl.col("sections").list.join(", "),
        rows=pl.col("rows").cast(pl.List(pl.String)).list.join(", "),
        files=files,
        station=audit.events["station"][audit.findings["event"]].cast(pl.String),
    )
