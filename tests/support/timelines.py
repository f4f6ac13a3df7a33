"""Checks timelines in the short notation, and says briefly what came of them."""

from funkaudit.checker import check_events
from funkaudit.checker.rulebook.example_notation import timeline_events

TAKEOVER = "harburg/takeover-within-60s"


def audit_of(*timelines, **options):
    options = {"region": "harburg", "records": ["alarm", "status"], "until": "2025-06-01"} | options
    return check_events(timeline_events(timelines), **options)


def groups(audit, column="run"):
    grouped = audit.events.group_by(column, maintain_order=True)
    return [" ".join(value or event for event, value in rows["event", "value"].rows()) for _, rows in grouped]


def breaches(audit):
    found = audit.findings.filter(outcome="violated")
    return found.filter(found["severity"] != "hint")["rule"].to_list()


def outcomes(audit, rule=TAKEOVER):
    return audit.verdicts.filter(rule=rule).sort("event")["outcome"].to_list()


def doubts(audit, rule=TAKEOVER):
    return audit.findings.filter(rule=rule, outcome="unknown")["missing"].to_list()


def notes(audit, code):
    return [note for note in audit.overview.input.notes if note.code == code]
