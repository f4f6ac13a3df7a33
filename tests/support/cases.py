"""A small export from Harburg with two fires and an ambulance run, for spot checks."""

from funkaudit.checker.sampling.incident import Incident
from funkaudit.checker.sampling.saved_log import reading_of, saved_log

from .audits import log_of, run
from .simulation import knowledge

FINAL, FIRST = "harburg/final-report", "harburg/first-report"
PUMP = "Florian 1"


def fire(day, incident, unit=PUMP, unit_type="HLF"):
    steps = [("10:00:05", "alarm", ""), ("10:04:10", "status", "3"), ("10:14:20", "status", "4")]
    steps += [("10:40:30", "status", "1"), ("10:50:40", "status", "2")]
    return [(f"2025-03-{day}T{at}", unit, *signal, incident, unit_type, "fire", "") for at, *signal in steps]


LATE_RUN = [(row[0].isoformat(), *row[1:]) for row in run("2025-03-05T08:00:07", "RTW 1", "19", 95)]
EXPORT = log_of(fire("03", "17"), fire("04", "18"), LATE_RUN)


def heard(time, event, value=None, unit=PUMP):
    return {"time": time, "unit": unit, "event": event, "value": value}


def exchange(minute, what, unit=PUMP):
    """A call request, the invitation to speak, and the report."""
    steps = (("10", "status", "5"), ("15", "instruction", "J"), ("20", "report", what))
    return [heard(f"{minute}:{second}", *signal, unit) for second, *signal in steps]


def as_saved(audit, kb=None):
    return saved_log(kb or knowledge(), audit.overview, audit.events, audit.findings, reading_of(audit.log))


def incident_of(audit, number, kb=None):
    key = audit.events.filter(incident=number)["incident_id"][0]
    return Incident(kb or knowledge(), as_saved(audit, kb), key)


def ambulance(unit, incident, steps):
    """`steps` are like "08:00:03 alarm, 08:00:30 3"."""
    signals = [
        (at, *(("alarm", "") if key == "alarm" else ("status", key)))
        for at, key in map(str.split, steps.split(","))
    ]
    return [(f"2025-03-05T{at}", unit, *signal, incident, "RTW", "emergency", "") for at, *signal in signals]
