"""Plays the auditor: answers an incident's prompts, and nothing else, from a log that has all channels."""

from collections import Counter
from dataclasses import dataclass, field

import polars as pl

from funkaudit.checker import Upload, check
from funkaudit.checker.sampling.draw import draw
from funkaudit.checker.sampling.facts import Fact, checked_facts
from funkaudit.checker.sampling.incident import Incident
from funkaudit.checker.sampling.judging import judge
from funkaudit.checker.sampling.prompts import prompts_for
from funkaudit.checker.sampling.saved_log import reading_of, saved_log

from .simulation import knowledge, simulated

EXPORTED = ["alarm", "status"]


def as_saved(audit, kb=None):
    return saved_log(kb or knowledge(), audit.overview, audit.events, audit.findings, reading_of(audit.log))


def incident_of(audit, number, kb=None):
    key = audit.events.filter(incident=number)["incident_id"][0]
    return Incident(kb or knowledge(), as_saved(audit, kb), key)


def stripped(log, region):
    """Alarms and statuses, without the flags and the text that only the recordings would have."""
    rows = pl.read_csv(log, infer_schema=False)
    kept = [knowledge().channel_of(*row, region) in EXPORTED for row in rows["event", "value"].rows()]
    foreign = pl.when(pl.col("flags").str.contains("foreign")).then(pl.lit("foreign"))
    return rows.filter(kept).with_columns(flags=foreign).drop("text").write_csv().encode()


def answers(incident, prompts, full):
    """The facts, and the channels that the prompts cover. `full` are the events of the full log's audit."""
    rows = full.filter(pl.col("time").dt.epoch("ms").is_between(*incident.stretch)).to_dicts()
    own, facts = _incidents(full, incident.events), []
    for row in rows:
        unit, asking = incident.units.get(row["unit"]), [p for p in prompts if row["unit"] in p.units]
        if unit is None or not unit.stretch.start <= row["time"].timestamp() * 1000 <= unit.stretch.end:
            continue
        if row["incident"] and row["incident_id"] not in own:  # an auditor hears which job a call is about
            continue
        choices = [c for p in asking if p.since <= row["time"] <= p.until for c in p.choices]
        if any(_is(choice, row) for choice in choices):
            facts.append(Fact(row["time"].isoformat(), row["unit"], row["event"], row["value"]))
        if row["incident"]:
            flags = [
                Fact(unit=row["unit"], flags=c.flags) for c in choices if c.flags in row["flags"].split()
            ]
            facts += [flag for flag in flags if flag not in facts]
    return checked_facts(incident, facts), {channel for prompt in prompts for channel in prompt.channels}


def _incidents(events, others):
    """The ids of the incidents that share an event with `others`, which are of another audit."""
    keys = [pl.col("unit").cast(pl.String), "time"]
    return set(events.join(others, on=keys, how="semi")["incident_id"])


def _is(choice, row):
    named = choice.asks_for == "group" or (choice.value or "") == row["value"].partition("=")[0]
    return choice.event == row["event"] and named


@dataclass
class Trial:
    """Breaches are (rule, unit, time)."""

    breaches: Counter = field(default_factory=Counter)  # of the full log, in the incidents that were tried
    from_log: Counter = field(default_factory=Counter)  # of those, what the stripped log shows by itself
    missed: Counter = field(default_factory=Counter)
    invented: Counter = field(default_factory=Counter)
    prompts: list = field(default_factory=list)  # how many each incident had
    facts: list = field(default_factory=list)

    @property
    def found(self):
        return self.breaches.total() - self.missed.total()


def trial(region, most_without_breach=None, **simulation):
    """Tries every incident that has a breach, and all or some of the others."""
    kb, log = knowledge(), simulated(region, **simulation).log
    full = check(Upload("full.csv", log), ontology=kb, region=region, records=["all"])
    export = check(Upload("export.csv", stripped(log, region)), ontology=kb, region=region, records=EXPORTED)
    saved, result = as_saved(export), Trial()
    # Numbers may be used again, so an incident is known by its events.
    ids = full.events["incident_id"][_breaches(full.findings)["event"]]
    guilty = _incidents(export.events, full.events.filter(pl.col("incident_id").is_in(ids.implode())))
    cases = [case for case in draw(export.events, len(export.events), 1, None, None).cases if case.incident]
    clean = [case for case in cases if case.incident_id not in guilty][:most_without_breach]
    found = Counter()
    for case in [*(case for case in cases if case.incident_id in guilty), *clean]:
        incident = Incident(kb, saved, case.incident_id)
        prompts = prompts_for(incident, "en")
        facts, records = answers(incident, prompts, full.events)
        found.update((f.rule, f.unit, f.time) for f in judge(incident, facts, records)["en"] if f.is_breach)
        result.prompts.append(len(prompts))
        result.facts.append(len(facts))
    result.breaches = _counted(_breaches(full.findings).filter(pl.col("incident").is_not_null()))
    result.from_log = result.breaches & _counted(_breaches(export.findings))
    result.missed, result.invented = result.breaches - found, found - _counted(_breaches(full.findings))
    return result


def _breaches(findings):
    return findings.filter(pl.col("outcome") == "violated", pl.col("severity") != "hint")


def _counted(findings):
    return Counter(findings["rule", "unit", "time"].rows())
