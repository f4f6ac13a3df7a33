"""The audit as Turtle, in the vocabulary of ontology/core/audits.ttl."""

import re
from collections.abc import Mapping
from hashlib import sha256
from typing import BinaryIO
from urllib.parse import quote

import msgspec
import polars as pl

from ...kb.model import CORE
from ..audit import Audit, Counts, Overview
from ..identity import finding_ids, input_hash
from ..say.intervals import INTERVALS, run_times
from ..say.review import with_review
from .lead import lead
from .plain import printable

AUDITS = "urn:funkaudit:audit:"
ROWS_AT_ONCE = 50_000
REVIEW = {
    "decision": "decision",
    "decidedBy": "decided_by",
    "decisionReason": "decision_reason",
    "decidedAt": "decided_at",
    "decisionCause": "decision_cause",
    "crewStatement": "decision_statement",
}
_STEPS = {
    "alarmedAt": "alarm",
    "acceptedAt": "accepted",
    "onSceneAt": "on_scene",
    "patientAboardAt": "patient_aboard",
    "destinationAt": "at_destination",
    "endedAt": "ended",
}
_ESCAPES = {"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r", "\t": "\\t"} | {
    chr(code): f"\\u{code:04X}"
    for code in (*range(0x7F, 0xA0), *range(0x2028, 0x202F), *range(0x2066, 0x206A))
}
_NOT_IN_XML = "[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]"  # they would break a query's XML results


def write(audit: Audit, out: BinaryIO, audit_id: str | None = None) -> None:
    """Without the id of a saved audit, it is named after its content."""
    audit_id = audit_id or sha256(msgspec.json.encode(audit.overview)).hexdigest()[:16]
    findings = audit.findings if "id" in audit.findings else audit.findings.with_columns(finding_ids(audit))
    headline, reasons = lead(audit.overview)
    out.write("".join(f"# {printable(line)}\n" for line in (headline, *reasons)).encode(errors="replace"))
    _prefixes(out, audit_id)
    _overview(out, audit.overview)
    _notes(out, audit.overview)
    _log(out, audit.events)
    _findings(out, findings, audit.overview)
    _review(out, findings)


def write_review(findings: pl.DataFrame, out: BinaryIO, audit_id: str) -> None:
    """Only the statements that change after an audit is saved."""
    _prefixes(out, audit_id)
    _review(out, findings)


def _prefixes(out: BinaryIO, audit_id: str) -> None:
    prefixes = {"fa": CORE, "xsd": "http://www.w3.org/2001/XMLSchema#", "": f"{AUDITS}{audit_id}#"}
    out.write("".join(f"@prefix {name}: <{iri}> .\n" for name, iri in prefixes.items()).encode())


def _overview(out: BinaryIO, overview: Overview) -> None:
    given = overview.input
    facts = {
        "result": _text(pl.lit(overview.result)),
        "partial": pl.lit(overview.partial),
        "inputHash": _text(pl.lit(input_hash(overview))),
        "ontologyVersion": _text(pl.lit(overview.ontology)),
        "timezone": _text(pl.lit(given.timezone)),
    }
    lists = {
        "regionId": [regulation.region for regulation in overview.regulations],
        "recordedChannel": given.records,
        "warning": given.warnings,
    }
    audit = pl.DataFrame([pl.Series(name, [list(own)], pl.List(pl.String)) for name, own in lists.items()])
    _describe(out, audit, pl.lit(":audit"), "Audit", facts | {name: _texts(name) for name in lists})
    number = pl.int_range(pl.len())
    files = {"fileName": _text("name"), "sha256": _text(pl.col("sha256").replace("", None))}
    _describe(out, _table(given.files), _node("file", number), "LogFile", files)
    settings = {"parameterId": _text("id"), "seconds": pl.col("seconds")}
    _describe(out, _table(overview.parameters), _node("setting", number), "Setting", settings)
    results = {
        **_of_rule("id", overview),
        "checkable": pl.col("checkable"),
        **{f"{outcome}Count": pl.col(outcome) for outcome in Counts.__struct_fields__},
    }
    rules = _table(overview.rules).with_columns(pl.col("sections", "missing").cast(pl.List(pl.String)))
    _describe(out, rules, _node("result", number), "RuleResult", results)


def _notes(out: BinaryIO, overview: Overview) -> None:
    if not overview.input.notes:
        return
    files = {file.name: f":file-{number}" for number, file in enumerate(overview.input.files)}
    facts = {
        "noteCode": _text("code"),
        "message": _text("message"),
        "partial": pl.col("partial"),
        "file": _column("file").replace_strict(files, default=None, return_dtype=pl.String),
        "row": _each("rows", pl.element().cast(pl.String)),
        "columnHeader": _texts("columns"),
    }
    notes = _table(overview.input.notes).with_columns(pl.col("rows", "columns").cast(pl.List(pl.String)))
    _describe(out, notes, _node("note", pl.int_range(pl.len())), "InputNote", facts)


def _log(out: BinaryIO, events: pl.DataFrame) -> None:
    """What did not count is kept, as findings may cite it, but has no meaning by which a query would find it."""
    judged = pl.col("left_out").is_null()
    in_incident = judged & pl.col("incident").is_not_null()
    runs = events.filter(pl.col("run") == pl.col("id"))
    facts = {"regionId": _text("region"), "incident": _text("incident"), "time": _time("time")}
    incidents = runs.filter(in_incident).unique("incident_id", keep="first", maintain_order=True)
    _describe(out, incidents, _node("incident", "incident_id"), "Incident", facts)
    facts = _of_run() | {
        "mission": _text("mission"),
        "inIncident": pl.when(in_incident).then(_node("incident", "incident_id")),
        "leftOut": _text("left_out"),
        "stationName": _text("station"),
        **{name: pl.when(judged).then(_time(step)) for name, step in _STEPS.items()},
        **{_camel(f"{name}_seconds"): _decimal(f"{name}_seconds") for name in INTERVALS},
    }
    times = run_times(events).select(pl.col("run").alias("id"), pl.exclude(runs.columns))
    _describe(
        out, runs.join(times, on="id", how="left", maintain_order="left"), _node("run", "id"), "Run", facts
    )
    meaning = pl.when("withdrawn").then(pl.lit("WithdrawnKey")).otherwise(_column("meaning"))
    facts = {
        "run": _node("run", "run"),
        "callSign": _text("unit"),
        "time": _time("time"),
        "eventKind": _text("event"),
        "value": _text(pl.col("value").cast(pl.String).replace("", None)),
        "meaning": pl.when(judged).then("fa:" + meaning),
        "withdrawn": pl.when("withdrawn").then(True),
        "corrects": _node("event", "corrects"),
        "freeText": _text("text"),
        "file": _node("file", "source"),
        "row": pl.col("row"),
    }
    _describe(out, events, _node("event", "id"), "Event", facts)


def _findings(out: BinaryIO, findings: pl.DataFrame, overview: Overview) -> None:
    facts = {
        **_of_rule("rule", overview),
        "outcome": _term("outcome"),
        **_of_run(),
        "due": _time("due"),
        "message": _text("message"),
        "run": _node("run", "run"),
        "trigger": _node("event", "event"),
        "evidence": _each("evidence", _node("event", pl.element())),
        "row": _each("rows", pl.element().cast(pl.String)),
    }
    _describe(out, findings, _node("finding", "id"), "Finding", facts)


def _review(out: BinaryIO, findings: pl.DataFrame) -> None:
    facts = {name: (_time if name == "decidedAt" else _text)(column) for name, column in REVIEW.items()}
    _describe(out, with_review(findings).drop_nulls("decision"), _node("finding", "id"), None, facts)


def _of_rule(id_column: str, overview: Overview) -> dict[str, pl.Expr]:
    iris = {
        r.id: "<" + re.sub(r'[\x00-\x20<>"{}|^`\\]', lambda bad: quote(bad[0]), r.iri) + ">"
        for r in overview.rules
    }
    return {
        "rule": pl.col(id_column).replace_strict(iris, return_dtype=pl.String),
        "ruleId": _text(id_column),
        "citedSection": _texts("sections"),
        "severity": _term("severity"),
        "responsible": _term("responsible"),
        "missing": _texts("missing"),
    }


def _of_run() -> dict[str, pl.Expr]:
    columns = {"regionId": "region", "callSign": "unit", "unitType": "unit_type", "incident": "incident"}
    return {name: _text(column) for name, column in columns.items()} | {"time": _time("time")}


def _describe(
    out: BinaryIO, table: pl.DataFrame, subject: pl.Expr, kind: str | None, facts: Mapping[str, pl.Expr]
) -> None:
    """A paragraph for each row. A null leaves its statement out."""
    lines = [pl.lit(f"a fa:{kind}")] if kind else []
    # Events, by far the most numerous, reach their audit through their file.
    lines += [pl.lit("fa:audit :audit")] if kind not in (None, "Audit", "Event") else []
    lines += [f"fa:{name} " + value.cast(pl.String) for name, value in facts.items()]
    paragraph = "\n" + subject + " " + pl.concat_str(lines, separator=" ;\n    ", ignore_nulls=True) + " .\n"
    for rows in table.iter_slices(ROWS_AT_ONCE):
        out.write(rows.select(paragraph.str.join("")).item().encode())


def _table(structs: tuple[msgspec.Struct, ...]) -> pl.DataFrame:
    return pl.DataFrame(msgspec.json.decode(msgspec.json.encode(structs)), infer_schema_length=None)


def _column(source: str | pl.Expr) -> pl.Expr:
    return (pl.col(source) if isinstance(source, str) else source).cast(pl.String)


def _text(source: str | pl.Expr) -> pl.Expr:
    return '"' + _column(source).str.replace_all(_NOT_IN_XML, "\ufffd").str.replace_many(_ESCAPES) + '"'


def _each(column: str, term: pl.Expr) -> pl.Expr:
    return pl.col(column).list.eval(term).list.join(" , ").replace("", None)


def _texts(column: str) -> pl.Expr:
    return _each(column, _text(pl.element()))


def _term(column: str) -> pl.Expr:
    return "fa:" + _column(column).str.to_titlecase()


def _node(kind: str, key: str | pl.Expr) -> pl.Expr:
    return f":{kind}-" + _column(key)


def _camel(name: str) -> str:
    return re.sub("_(.)", lambda letter: letter[1].upper(), name)


def _decimal(column: str) -> pl.Expr:
    """Turtle reads a number with a point as xsd:decimal. Times have milliseconds, so there is no exponent."""
    return pl.col(column).cast(pl.Float64)


def _time(column: str) -> pl.Expr:
    return '"' + pl.col(column).dt.strftime("%Y-%m-%dT%H:%M:%S%.f%:z") + '"^^xsd:dateTime'
