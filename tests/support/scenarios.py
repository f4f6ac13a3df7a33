"""Random logs for the reference evaluator and the properties, and the checker's verdicts on them."""

import csv
import io
import os
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from funkaudit.checker.evaluation import evaluate_region, parameter_values
from funkaudit.checker.judge.outcomes import OUTCOMES
from funkaudit.checker.logs import ReadOptions, Upload, read_logs
from funkaudit.checker.rulebook.example_notation import timeline_events
from funkaudit.kb import FunkauditError, load

KB = load()
CHANNELS = tuple(channel.id for channel in KB.channels)
DEPTH = int(os.environ.get("FUNKAUDIT_DEPTH", "1"))
MONDAY = datetime(2026, 5, 4)  # after every amendment, and months before a clock change
FACTS = ("unit", "incident", "unit_type", "mission", "flags")
COLUMNS = ("time", "event", "value", "radio", *FACTS)
GAPS = (0, 0, 1, 20, 29, 30, 30, 31, 59, 60, 60, 61, 120, 600, 1801)


def seeded(examples):
    """Runs a test on so many random generators. `Scenario.smallest` shrinks faster than Hypothesis could."""
    fixed = settings(
        max_examples=examples * DEPTH,
        derandomize=True,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    return lambda test: fixed(given(rng=st.randoms(use_true_random=True))(test))


@dataclass(frozen=True)
class Scenario:
    region: str
    rows: list  # in the file's order; times are local datetimes
    records: tuple = CHANNELS
    until: datetime | None = None
    in_minutes: tuple = ()  # the events or keys whose times are cut to the minute
    wide: tuple = ()  # the time columns, if it is a wide table

    def _clock(self, row):
        coarse = row["event"] in self.in_minutes or row["value"] in self.in_minutes
        return row["time"].isoformat(" ", "minutes" if coarse else "seconds")

    def csv(self):
        columns, lines = COLUMNS, [row | {"time": self._clock(row)} for row in self.rows]
        if self.wide:
            columns, runs = (*FACTS, *self.wide), {}
            for row in lines:
                if (column := row["event"] + row["value"]) in self.wide:
                    runs.setdefault((row["unit"], row["incident"]), dict(row)).setdefault(column, row["time"])
            lines = runs.values()
        out = io.StringIO()
        table = csv.DictWriter(out, columns, extrasaction="ignore", lineterminator="\n")
        table.writeheader()
        table.writerows(lines)
        return out.getvalue()

    def log(self):
        options = ReadOptions(region=self.region, records=self.records, until=self.until, precision="seconds")
        return read_logs([Upload("log.csv", self.csv().encode())], KB, options)

    def smallest(self, fails):
        """Drops units, then rows, for as long as the scenario still fails."""
        scenario, units = self, sorted({row["unit"] for row in self.rows})
        for gone in [*([row for row in self.rows if row["unit"] == u] for u in units), *zip(self.rows)]:
            fewer = replace(scenario, rows=[row for row in scenario.rows if row not in gone])
            try:
                scenario = fewer if len(fewer.rows) < len(scenario.rows) and fails(fewer) else scenario
            except FunkauditError:  # nothing is left to read
                continue
        return scenario

    def __str__(self):
        return f"--records {','.join(self.records)} --until '{self.until}'\n{self.csv()}"


def checked(log, rules):
    """For each checkable rule's id, the checker's outcome at each event, by its place in the log."""
    done = evaluate_region(KB, log, next(iter(log.recordings)), rules, parameter_values(KB, {}))
    verdicts = {rule.id: {} for rule in done.checkable}
    for number, outcome, at in done.verdicts.frame.select("rule", "outcome", "at").iter_rows():
        verdicts[done.checkable[number].id][at - 1] = OUTCOMES[outcome]
    return verdicts


def example_stories(rng, rules, count):
    """Timelines from beside the rules, each with a few slips of its own."""
    examples = [example for rule in rules for example in rule.examples]
    stories = []
    for example in rng.choices(examples, k=count):
        like = example.start or datetime(2025, 3, 4, 10)
        start = datetime.combine(MONDAY + timedelta(like.weekday()), like.time())
        start += timedelta(seconds=0 if example.start else rng.randrange(4000))
        stories.append(timeline_events(example.timelines, start))
    for row in (row for story in stories for row in story):
        row["time"] = datetime.fromisoformat(row["time"])
    words = [(row["event"], row["value"]) for story in stories for row in story] + [("note", "")]
    for story in stories:
        for _ in range(rng.choice((0, 1, 1, 2, 4))):
            _edit(rng, story, words)
    return stories


def _edit(rng, story, words):
    row = rng.choice(story)
    moved = row["time"] + timedelta(seconds=rng.choice(GAPS) * rng.choice((1, 1, -1)))
    match rng.choice(("drop", "move", "add", "add", "by hand")):
        case "drop" if len(story) > 1:
            story.remove(row)
        case "move":
            row["time"] = moved
        case "by hand" if row["event"] == "status" and row["value"] not in "590":
            row["event"] = "set_status"
        case _:
            event, value = rng.choice(words)
            story.append(row | {"time": moved, "event": event, "value": value})


def woven(rng, stories, numbering=("all", "all", "alarms", "none")):
    """One log of the stories. Some share a unit with the one before, as follow-up alarms do, or an incident."""
    rows = []
    for number, story in enumerate(stories):
        share = rng.choice(("", "", "", "unit", "incident")) if number else ""
        numbered = rng.choice(numbering)
        shift = timedelta()
        if share:
            meeting = rng.choice(stories[number - 1][-3:])["time"] + timedelta(seconds=rng.choice(GAPS))
            shift = meeting - min(row["time"] for row in story)
        for row in story:
            row["time"] += shift
            row["unit"] = f"{row['unit']} of {number - (share == 'unit')}"
            given = row["incident"] and (numbered == "all" or (numbered, row["event"]) == ("alarms", "alarm"))
            row["incident"] = f"{number - (share == 'incident')}-{row['incident']}" if given else ""
        rows += story
    return sorted(rows, key=lambda row: row["time"])


def any_recording(rng, region, rows):
    """The rows as some export might hold them: fewer channels, whole minutes, a wide table, an early end."""
    keys = [f"status{key}" for key in "347812" if rng.random() < 0.85]
    end = rng.choice(rows[len(rows) // 2 :])["time"] + timedelta(seconds=rng.choice(GAPS))
    damaged = rng.choice(rows) | {"event": "unreadable"}
    return Scenario(
        region,
        [*rows, damaged] if rng.random() < 0.2 else rows,
        records=rng.choice((CHANNELS, ("status", *rng.sample(CHANNELS, 5)), tuple(rng.sample(CHANNELS, 6)))),
        until=rng.choice((None, end, end + timedelta(days=30))),
        in_minutes=rng.choice(((), (), (), {row["event"] for row in rows}, ("alarm", "4", "report"))),
        wide=("alarm", *keys) if rng.random() < 0.15 else (),
    )
