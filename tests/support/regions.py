"""Holds invented timelines against a region's whole rule book."""

from dataclasses import dataclass
from datetime import timedelta

from funkaudit.checker import check_events
from funkaudit.checker.rulebook.example_notation import ORDINARY_MORNING, timeline_events
from funkaudit.kb import load

KB = load()
ALL, KEYS, STATUSES = "all", "alarm,status,call_request,instruction", "alarm,status"


def say(minute, report, key=5):
    """A call request, the centre's invitation to speak, and the report."""
    return f"{minute}:00 {key}, {minute}:05 J, {minute}:10 report={report}"


def on_duties(audit, outcome="violated"):
    """The findings with this outcome, without the hints."""
    findings = audit.findings.filter(outcome=outcome).iter_rows(named=True)
    return [finding for finding in findings if finding["severity"] != "hint"]


@dataclass(frozen=True)
class RuleBook:
    region: str
    log_length: timedelta = timedelta(days=90)  # from 0:00

    def audit(self, timelines, records=ALL, *, start=ORDINARY_MORNING, until=None):
        """Takes one timeline or a list of them."""
        return check_events(
            timeline_events([timelines] if isinstance(timelines, str) else timelines, start),
            ontology=KB,
            region=self.region,
            records=records.split(","),
            until=until or start + self.log_length,
            include_met=True,
        )

    def rules_in(self, audit, outcome="violated"):
        """The short id of the rule of each such finding."""
        return [finding["rule"].removeprefix(f"{self.region}/") for finding in on_duties(audit, outcome)]

    def verdicts(self, timelines, records=ALL, outcome="violated", **times):
        return self.rules_in(self.audit(timelines, records, **times), outcome)
