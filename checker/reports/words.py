"""The words that the reports for people share, and how they write numbers and times."""

from datetime import datetime

from ...kb.model import Language, Text
from ..review import CONFIRMED, DISMISSED
from ..wording import duration

TITLE = Text("Radio log audit", "Prüfbericht Funkprotokoll")
RESULT = {
    "breach": Text("Breach", "Verstoß"),
    "unknown": Text("Unknown", "Unklar"),
    "pending": Text("Pending", "Offen"),
    "hint": Text("Hint", "Hinweis"),
    "met": Text("Met", "Erfüllt"),
}
DECISION = {CONFIRMED: Text("confirmed", "bestätigt"), DISMISSED: Text("dismissed", "verworfen")}
PARTY = {
    "crew": Text("Crews", "Besatzungen"),
    "centre": Text("Dispatch centre", "Leitstelle"),
    "commander": Text("Incident command", "Einsatzleitung"),
}
HEADINGS = {
    "result": Text("Result", "Ergebnis"),
    "rule": Text("Rule", "Regel"),
    "rule_id": Text("Rule id", "Regel-ID"),
    "region": Text("Region", "Region"),
    "sections": Text("Section", "Abschnitt"),
    "severity": Text("Severity", "Verbindlichkeit"),
    "responsible": Text("Responsible", "Zuständig"),
    "unit": Text("Unit", "Einheit"),
    "unit_type": Text("Type", "Typ"),
    "mission": Text("Mission", "Einsatzart"),
    "incident": Text("Incident", "Einsatz"),
    "time": Text("Time", "Zeit"),
    "due": Text("Due", "Frist"),
    "rows": Text("Rows", "Zeilen"),
    "files": Text("File", "Datei"),
    "message": Text("Finding", "Feststellung"),
    "decision": Text("Decision", "Entscheidung"),
    "decided_by": Text("Decided by", "Entschieden von"),
    "decision_reason": Text("Reason", "Begründung"),
    "decided_at": Text("Decided at", "Entschieden am"),
    "month": Text("Month", "Monat"),
    "compliance": Text("Compliance", "Quote"),
    "judged": Text("Judged", "Bewertet"),
    "met": Text("Met", "Erfüllt"),
    "breaches": Text("Breaches", "Verstöße"),
    "confirmed": Text("Confirmed", "Bestätigt"),
    "dismissed": Text("Dismissed", "Verworfen"),
    "unknown": Text("Unknown", "Unklar"),
    "pending": Text("Pending", "Offen"),
    "hints": Text("Hints", "Hinweise"),
    "alarms": Text("Alarms", "Alarme"),
    "measured": Text("Measured", "Gemessen"),
    "median": Text("Median", "Median"),
    "p90": Text("90th percentile", "90. Perzentil"),
    "needs": Text("The log would have to record", "Das Protokoll müsste erfassen"),
    "summary": Text("Summary", "Übersicht"),
    "findings": Text("Findings", "Feststellungen"),
    "units": Text("Units", "Einheiten"),
    "months": Text("Months", "Monate"),
    "turnout": Text("Turnout", "Ausrückzeit"),
    "uncheckable": Text("Not checkable", "Nicht prüfbar"),
    "method": Text("Method", "Methode"),
    "no_type": Text("type not known", "Typ unbekannt"),
}
# An audit names these by id only, and a report must not need the ontology. A test compares the two.
CHANNELS = {
    "alarm": Text("alarms", "Alarme"),
    "status": Text("statuses", "Statusmeldungen"),
    "call_request": Text("call requests", "Sprechwünsche"),
    "instruction": Text("the centre's instructions", "Anweisungen der Leitstelle"),
    "voice": Text("spoken messages", "Sprechfunk"),
    "talkgroup": Text("talkgroup changes", "Rufgruppenwechsel"),
    "context": Text("circumstances", "Umstände"),
    "vitals": Text("vital signs", "Vitalwerte"),
}


def result_of(outcome: str, severity: str) -> str:
    """A key of RESULT. Only the violation of a duty is a breach."""
    if outcome != "violated":
        return outcome
    return "hint" if severity == "hint" else "breach"


def number(value: int, lang: Language) -> str:
    return f"{value:,}".replace(",", "." if lang == "de" else ",")


def share(met: int, judged: int) -> float | None:
    """Rounded down to a tenth of a percent, so that 100 % always means "no breach"."""
    return met * 1000 // judged / 1000 if judged else None


def percent(met: int, judged: int, lang: Language) -> str:
    if (value := share(met, judged)) is None:
        return "–"
    return f"{value * 100:.1f}\u00a0%".replace(".", "," if lang == "de" else ".")


def seconds(value: float | None) -> str:
    return "–" if value is None else duration(int(value + 0.5))


def moment(time: datetime, lang: Language, clock: str = " %H:%M:%S") -> str:
    return time.strftime(("%d.%m.%Y" if lang == "de" else "%Y-%m-%d") + clock)


def month(year_and_month: str, lang: Language) -> str:
    year, _, within = year_and_month.partition("-")
    return f"{within}/{year}" if lang == "de" else year_and_month
