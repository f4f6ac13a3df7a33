"""Two invented days of three ambulances, with four breaches, to be typed in many shapes."""

from datetime import datetime, timedelta
from functools import cache
from typing import NamedTuple

from support.logs import findings, read, story

FULL, DATE, CLOCK = "%d.%m.%Y %H:%M:%S", "%d.%m.%Y", "%H:%M:%S"
FACTS, STEPS = "Einsatznummer;Funkrufname;Typ", "Alarm;S3;S4;S7;S8;S1;S2"
KEYS = "Alarm;3;4;7;8;1;2"


class Run(NamedTuple):
    incident: str
    unit: str
    kind: str
    times: list[datetime | None]  # in the order of STEPS

    @property
    def facts(self):
        return [self.incident, self.unit, self.kind]

    @property
    def day(self):
        return self.times[0].strftime(DATE)

    def cells(self, pattern=FULL, nothing=""):
        return [time.strftime(pattern) if time else nothing for time in self.times]


def _run(incident, unit, kind, alarm, *seconds):
    start = datetime.fromisoformat(f"2025-05-{alarm}")
    times = [None if s is None else start + timedelta(seconds=s) for s in (0, *seconds)]
    return Run(incident, unit, kind, times)


RUNS = [
    _run("101", "Adler 83-1", "RTW", "13 07:12:05", 41, 432, 1500, 2311, 3300, 4100),
    _run("102", "Adler 83-2", "RTW", "13 11:40:31", 95, 510, 1710, 2400, 3610, 4420),
    _run("102", "Adler 82-1", "NEF", "13 11:40:31", 50, 611, None, None, 2000, 2900),
    _run("103", "Adler 83-1", "RTW", "13 23:51:10", 33, None, 1400, 2222, 3100, 3905),
    _run("104", "Adler 83-2", "RTW", "14 06:03:44", 58, 389, None, 2100, 3005, 3777),
    _run("105", "Adler 83-1", "RTW", "14 15:20:19", 130, 702, None, None, 1900, 2650),
]
BREACHES = [
    ("102", "Adler 83-2", "harburg/takeover-within-60s"),
    ("103", "Adler 83-1", "harburg/ems-arrival-status"),
    ("104", "Adler 83-2", "harburg/transport-status"),
    ("105", "Adler 83-1", "harburg/takeover-within-60s"),
]


def lines(*rows):
    return "".join((row if isinstance(row, str) else ";".join(row)) + "\n" for row in rows)


def table(header, row):
    return lines(header, *map(row, RUNS))


def wide(steps=STEPS, pattern=FULL, nothing="", facts=FACTS):
    return table(f"{facts};{steps}", lambda run: run.facts + run.cells(pattern, nothing))


def clocks(pattern=CLOCK, nothing="", header="Datum"):
    return table(f"{header};{FACTS};{STEPS}", lambda run: [run.day, *run.facts, *run.cells(pattern, nothing)])


def happenings(words=KEYS):
    """Time, run and word of each event, in order of time."""
    found = [(t, run, w) for run in RUNS for t, w in zip(run.times, words.split(";"), strict=True) if t]
    return sorted(found, key=lambda event: event[0])


def events(words=KEYS, header="Status"):
    rows = ([time.strftime(FULL), *run.facts, word] for time, run, word in happenings(words))
    return lines(f"Zeit;{FACTS};{header}", *rows)


def breaches(content, **options):
    violated = findings(content, **options).filter(outcome="violated")
    return sorted(violated.select("incident", "unit", "rule").rows())


@cache
def _clean_story():
    return sorted(story(read(wide())))


def assert_clean(content, **options):
    """The file holds the events of the clean one, and gets its breaches."""
    log = read(content, **options)
    assert sorted(story(log)) == _clean_story()
    assert breaches(content, **options) == BREACHES
    return log


def caveats(log):
    """The notes that lead the result, with their columns."""
    return {note.code: note.columns for note in log.warnings if note.partial}
