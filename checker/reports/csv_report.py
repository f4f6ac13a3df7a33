"""The findings as CSV that a German Excel opens with a double click."""

from typing import BinaryIO

import polars as pl

from ..audit import Audit

_FROM_THE_LOG = ("unit", "unit_type", "incident", "files")


def write(audit: Audit, out: BinaryIO) -> None:
    table = audit.findings.select(
        "rule",
        "region",
        sections="§ " + pl.col("sections").list.join(", "),  # Excel would make a date of a bare 4.1
        **{
            name: name
            for name in ("outcome", "severity", "responsible", "unit", "unit_type", "mission", "incident")
        },
        time=pl.col("time").dt.strftime("%Y-%m-%d %H:%M:%S"),
        due=pl.col("due").dt.strftime("%Y-%m-%d %H:%M:%S"),
        rows=pl.col("rows").cast(pl.List(pl.String)).list.join(", "),
        files=pl.col("files").list.unique(maintain_order=True).list.join(", "),
        message="message",
    )
    # A spreadsheet would run a cell that starts like a formula.
    table = table.with_columns(pl.col(_FROM_THE_LOG).str.replace(r"^(\s*[=+\-@]|[\t\r])", "'${1}"))
    table.write_csv(out, separator=";", include_bom=True, line_terminator="\r\n")
