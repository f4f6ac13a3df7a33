"""The words that the reports for people share, and how they write numbers and times."""

from datetime import datetime

from ...kb.model import DATE, Language, tr
from ..say.cases import Tally
from ..say.labels import duration
from ..say.review import CONFIRMED, DISMISSED

TITLE = tr("Radio log audit")
RESULT = {
    "breach": tr("Breach"),
    "unknown": tr("Unknown"),
    "pending": tr("Pending"),
    "hint": tr("Hint"),
    "met": tr("Met"),
}
COUNTED = ("violated", "unknown", "pending", "met")  # the outcomes, in the order of every report
DECISION = {CONFIRMED: tr("confirmed"), DISMISSED: tr("dismissed")}
NO_CAUSE = tr("no cause given")
PARTY = {"crew": tr("Crews"), "centre": tr("Dispatch centre"), "commander": tr("Incident command")}
HEADINGS = {
    "result": tr("Result"),
    "rule": tr("Rule"),
    "rule_id": tr("Rule id"),
    "region": tr("Region"),
    "sections": tr("Section"),
    "severity": tr("Severity"),
    "responsible": tr("Responsible"),
    "unit": tr("Unit"),
    "unit_type": tr("Type"),
    "mission": tr("Mission"),
    "incident": tr("Incident"),
    "time": tr("Time"),
    "due": tr("Due"),
    "rows": tr("Rows"),
    "files": tr("File"),
    "message": tr("Finding"),
    "decision": tr("Decision"),
    "decided_by": tr("Decided by"),
    "decision_reason": tr("Reason"),
    "decided_at": tr("Decided at"),
    "month": tr("Month"),
    "compliance": tr("Compliance"),
    "judged": tr("Judged"),
    "met": tr("Met"),
    "breaches": tr("Breaches"),
    "confirmed": tr("Confirmed"),
    "dismissed": tr("Dismissed"),
    "unknown": tr("Unknown"),
    "pending": tr("Pending"),
    "hints": tr("Hints"),
    "alarms": tr("Alarms"),
    "measured": tr("Measured"),
    "median": tr("Median"),
    "p90": tr("90th percentile"),
    "needs": tr("The log would have to record"),
    "summary": tr("Summary"),
    "findings": tr("Findings"),
    "units": tr("Units"),
    "months": tr("Months"),
    "turnout": tr("Turnout"),
    "uncheckable": tr("Not checkable"),
    "method": tr("Method"),
    "station": tr("Station"),
    "stations": tr("Stations"),
    "no_station": tr("station not known"),
    "before_dismissals": tr("Before dismissals"),
    "decision_cause": tr("Cause"),
    "decision_statement": tr("Crew's statement"),
    "runs": tr("Runs"),
    "breached": tr("Runs with a breach"),
    "share": tr("Share"),
    "confidence": tr("95 % interval"),
    "expected": tr("Expected"),
    "stands_out": tr("Stands out"),
    "interval": tr("Interval"),
    "excluded": tr("Not measured"),
    "p95": tr("95th percentile"),
    "target": tr("Your target"),
    "within": tr("Within it"),
    "auditor": tr("Auditor"),
    "date": tr("Date"),
    "conclusion": tr("Auditor's conclusion"),
    "key_findings": tr("What matters most"),
    "change": tr("Change from the period before"),
    "where": tr("Where breaches gather"),
    "trend": tr("Trend"),
    "times": tr("Times"),
    "deadlines": tr("Deadlines"),
    "review": tr("Review"),
    "no_type": tr("type not known"),
}
# An audit names these by id only, and a report must not need the ontology. A test compares the two.
CHANNELS = {
    "alarm": tr("alarms"),
    "status": tr("statuses"),
    "call_request": tr("call requests"),
    "instruction": tr("the centre's instructions"),
    "voice": tr("spoken messages"),
    "talkgroup": tr("talkgroup changes"),
    "context": tr("circumstances"),
    "vitals": tr("vital signs"),
}


def result_of(outcome: str, severity: str) -> str:
    """A key of RESULT. Only the violation of a duty is a breach."""
    if outcome != "violated":
        return outcome
    return "hint" if severity == "hint" else "breach"


def _localised(digits: str, lang: Language) -> str:
    # Translators: write this number as your language does.
    sample = tr("1,234.5")[lang]
    return digits.translate({ord(","): sample[1], ord("."): sample[-2]})


def number(value: int, lang: Language) -> str:
    return _localised(f"{value:,}", lang)


def share(met: int, judged: int) -> float | None:
    """Rounded down to a tenth of a percent, so that 100 % always means "no breach"."""
    return met * 1000 // judged / 1000 if judged else None


def percent(met: int, judged: int, lang: Language) -> str:
    value = share(met, judged)
    return "–" if value is None else _localised(f"{value * 100:.1f}\u00a0%", lang)


def portion(share: float, lang: Language, digits: int = 1) -> str:
    """Rounded to the nearest, unlike compliance."""
    return _localised(f"{share * 100:.{digits}f}\u00a0%", lang)


def compliance(tally: Tally, lang: Language, *, before_dismissals: bool = False) -> str:
    return percent(tally.met, tally.met + tally.violated if before_dismissals else tally.judged, lang)


def seconds(value: float | None) -> str:
    return "–" if value is None else duration(int(value + 0.5))


def moment(time: datetime, lang: Language, clock: str = " %H:%M:%S") -> str:
    return time.strftime(DATE[lang] + clock)


def month(year_and_month: str, lang: Language) -> str:
    year, _, month = year_and_month.partition("-")
    return tr("{year}-{month}", year=year, month=month)[lang]
