"""Small invented logs under Harburg's one-minute rule, and their audits."""

import csv
import io
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import polars as pl

from funkaudit import checker
from funkaudit.checker.reports import write_report

TAKEOVER = "harburg/takeover-within-60s"
HEADER = ("time", "unit", "event", "value", "incident", "unit_type", "mission", "text")


def run(start, unit, incident, accepted_after, unit_type="RTW", text="", drive=400):
    """A whole emergency run, accepted after so many seconds."""
    steps = [(0, "alarm", ""), (accepted_after, "status", "3"), (accepted_after + drive, "status", "4")]
    steps += [(1500, "status", "7"), (2200, "status", "8"), (2700, "status", "1"), (3300, "status", "2")]
    alarmed = datetime.fromisoformat(start)
    return [
        (alarmed + timedelta(seconds=after), unit, event, value, incident, unit_type, "emergency", text)
        for after, event, value in steps
    ]


def log_of(*runs):
    out = io.StringIO()
    csv.writer(out).writerows([HEADER, *sorted((row for rows in runs for row in rows), key=lambda r: r[0])])
    return out.getvalue().encode()


def audit_of(*runs, name="log.csv", **options):
    return checker.check(checker.Upload(name, log_of(*runs)), region="harburg", **options)


def only_takeover(audit):
    """The audit as if Harburg had this one duty, so that figures stay put when rules are added."""
    kept = [rule.id for rule in audit.overview.rules if rule.id == TAKEOVER or rule.region is None]
    own = pl.col("rule").cast(pl.String).is_in(kept)
    return replace(audit, findings=audit.findings.filter(own), verdicts=audit.verdicts.filter(own))


def decided(audit, incident, decision, by="A. Prüfer", reason="Funkloch"):
    this = (pl.col("incident") == incident) & (pl.col("rule") == TAKEOVER)
    values = {
        "decision": decision,
        "decided_by": by,
        "decision_reason": reason,
        "decided_at": datetime(2025, 6, 1, 10, tzinfo=UTC),
    }
    columns = (pl.when(this).then(pl.lit(value)).alias(name) for name, value in values.items())
    return replace(audit, findings=audit.findings.with_columns(columns))


def report(audit, report_format):
    out = io.BytesIO()
    write_report(audit, report_format, out)
    return out.getvalue()


def with_key(rows, after, key):
    """The run with one more key, so many seconds after its alarm."""
    alarmed, unit, _, _, *rest = rows[0]
    return [*rows, (alarmed + timedelta(seconds=after), unit, "status", key, *rest)]


# Incident 1 twice, once with a corrected key and once late; a test alarm, a transport, and a day to exclude.
UNTIDY = (
    with_key(run("2025-03-03T08:00", "Nord 71/1", "1", 65), 55, "8"),
    run("2025-03-04T08:00", "Nord 71-1", "1", 95),
    run("2025-03-05T08:00", "Nord 71/2", "2", 0, text="Probealarm")[:1],
    [(*row[:6], "patient_transport", "") for row in run("2025-03-06T08:00", "Nord 71/2", "3", 300)],
    run("2025-03-07T08:00", "Nord 71/2", "4", 200),
    run("2025-03-07T12:00", "Nord 71/2", "5", 200),
)
LEAVING_OUT = {"ignore": ["patient_transport"], "exclude": ["2025-03-07"]}
