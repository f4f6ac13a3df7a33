"""The findings as one rectangular CSV table that a German Excel opens with a double click."""

from io import BytesIO
from typing import BinaryIO

import polars as pl

from ..audit import Audit, Overview
from ..say.review import REVIEW_COLUMNS
from .flat import flat_findings
from .lead import headline
from .method import assumptions
from .options import PLAIN, ReportOptions
from .plain import UNPRINTABLE, printable

COLUMNS = (
    *("rule", "region", "sections", "result", "outcome", "severity", "responsible", "unit", "unit_type"),
    *("mission", "incident", "time", "due", "rows", "files", "message", *REVIEW_COLUMNS, "station"),
)
_FROM_USERS = (
    *("rule", "unit", "unit_type", "incident", "files", "message", "station"),
    *("decided_by", "decision_reason", "decision_statement"),
)
_FORMULA = r"\s*[=+\-@＝＋－＠']"
# Excel would drop a leading zero, round a long number, or take 71/1 for a date and 12E3 for 12000.
_ALTERED = r"(?:0\d+|\d{12,}|\d+[eE]\d+|\d+[,:][\d:]+|\d\d?[./-]\d{1,4}|\d{4}[./-]\d\d?|\d{1,4}[./-]\d\d?[./-]\d{1,4})$"
_LONGEST_CELL = 32_000
_ROWS_AT_ONCE = 50_000


def write(audit: Audit, out: BinaryIO, options: ReportOptions = PLAIN) -> None:
    text = pl.col(_FROM_USERS).str.replace_all(UNPRINTABLE, " ")
    misread = text.str.contains(f"^(?:{_FORMULA}|{_ALTERED})")
    table = (
        flat_findings(audit)
        .select(COLUMNS)
        .with_columns(
            pl.when(misread).then("'" + text).otherwise(text).name.keep(),
            pl.col("time", "due", "decided_at").dt.replace_time_zone(None),
            sections="§ " + pl.col("sections"),  # Excel would make a date of a bare 4.1
        )
        .with_columns(
            pl.lit(None, pl.String).alias(header) for header in _method_headers(audit.overview, options)
        )
    )
    # Through a buffer, because Polars turns a closed pipe or a full disk into an error without its number.
    for start in range(0, max(len(table), 1), _ROWS_AT_ONCE):
        buffer = BytesIO()
        table.slice(start, _ROWS_AT_ONCE).write_csv(
            buffer,
            separator=";",
            include_bom=not start,
            include_header=not start,
            line_terminator="\r\n",
            datetime_format="%F %T",
        )
        out.write(buffer.getbuffer())


def _method_headers(overview: Overview, options: ReportOptions) -> list[str]:
    """Headers of empty columns: there they survive sorting, and need no row that is not a finding."""
    uncheckable = sum(not rule.checkable for rule in overview.rules)
    caveat = [headline(overview.result, overview.partial, overview.lang)] if overview.partial else []
    facts = {
        "input_sha256": " ".join(file.sha256 for file in overview.input.files),
        "ontology": overview.ontology,
        "parameters": " ".join(f"{p.id}={p.seconds}" for p in overview.parameters),
        "rules_not_checkable": f"{uncheckable}/{len(overview.rules)}",
        "assumptions": " ".join((*caveat, *assumptions(overview))),
        **{name: " ".join(str(value).split()) for name, value in options.sign_off.items()},
    }
    return [printable(f"# {name}: {value or '-'}")[:_LONGEST_CELL] for name, value in facts.items()]
