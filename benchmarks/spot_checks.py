"""How many of a full log's breaches are found by answering only the prompts of its stripped export.

Usage: python -m funkaudit.benchmarks.spot_checks [REGION...] [--untidy] [--minutes] [--clean N]
The logs are simulated, and so is the auditor, who answers from the full log.
"""

import argparse
import statistics
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from io import BytesIO
from typing import Any

import polars as pl

from ..checker import Upload, check
from ..checker.audit import Audit
from ..checker.logs.times.spelling import milliseconds
from ..checker.sampling.choices import Prompt, PromptChoice
from ..checker.sampling.draw import draw
from ..checker.sampling.facts import Fact, checked_facts
from ..checker.sampling.incident import MS, Incident
from ..checker.sampling.judging import judge
from ..checker.sampling.prompts import prompts_for
from ..checker.sampling.saved_log import reading_of, saved_log
from ..checker.simulation import Request, simulate
from ..kb import KnowledgeBase, load

EXPORTED = ["alarm", "status"]
Breach = tuple[str, str, datetime]  # rule, unit and minute


@dataclass
class Trial:
    breaches: Counter[Breach]  # of the full log, in incidents
    from_log: Counter[Breach]  # of those, what the export shows by itself
    missed: Counter[Breach] = field(default_factory=Counter)
    invented: Counter[Breach] = field(default_factory=Counter)
    prompts: list[int] = field(default_factory=list)  # how many each incident had
    facts: list[int] = field(default_factory=list)

    @property
    def found(self) -> int:
        return self.breaches.total() - self.missed.total()


def trial(kb: KnowledgeBase, request: Request, clean: int | None = None, *, minutes: bool = False) -> Trial:
    """Tries every incident that has a breach, and `clean` of the others. `minutes` drops the export's seconds."""
    region, log = request.region, BytesIO()
    simulate(request, kb, log, BytesIO())
    full = check(Upload("full.csv", log.getvalue()), ontology=kb, region=region, records=["all"])
    stripped = Upload("export.csv", _stripped(kb, log.getvalue(), region, minutes=minutes))
    export = check(stripped, ontology=kb, region=region, records=EXPORTED)
    assert export.log
    saved = saved_log(kb, export.overview, export.events, export.findings, reading_of(export.log))
    ids = full.events["incident_id"][_breaches(full)["event"]]
    guilty = _incidents(export.events, full.events.filter(pl.col("incident_id").is_in(ids.implode())))
    cases = [
        c.incident_id for c in draw(export.events, len(export.events), 1, None, None).cases if c.incident
    ]
    breaches, found = _counted(_breaches(full).drop_nulls("incident")), Counter[Breach]()
    result = Trial(breaches, breaches & _counted(_breaches(export)))
    for key in [key for key in cases if key in guilty] + [key for key in cases if key not in guilty][:clean]:
        incident = Incident(kb, saved, key)
        prompts = prompts_for(incident, "en")
        facts = checked_facts(incident, _answers(incident, prompts, full.events))
        findings = judge(incident, facts, {channel for prompt in prompts for channel in prompt.channels})[
            "en"
        ]
        found.update((f.rule, f.unit, f.time.replace(second=0)) for f in findings if f.is_breach)
        result.prompts.append(len(prompts))
        result.facts.append(len(facts))
    result.missed, result.invented = breaches - found, found - _counted(_breaches(full))
    return result


def _stripped(kb: KnowledgeBase, log: bytes, region: str, *, minutes: bool) -> bytes:
    """Alarms and statuses, without the flags and the text that only the recordings would have."""
    rows = pl.read_csv(log, infer_schema=False)
    kept = [
        kb.channel_of(event, value, region) in EXPORTED
        for event, value in rows.select("event", "value").rows()
    ]
    foreign = pl.when(pl.col("flags").str.contains("foreign")).then(pl.lit("foreign"))
    time = pl.col("time").str.replace(r"(T\d\d:\d\d):\d\d", "${1}:00") if minutes else pl.col("time")
    return rows.filter(kept).with_columns(time, flags=foreign).drop("text").write_csv().encode()


def _answers(incident: Incident, prompts: Sequence[Prompt], full: pl.DataFrame) -> list[Fact]:
    own, facts = _incidents(full, incident.events), []
    for row in full.filter(MS.is_between(*incident.stretch)).iter_rows(named=True):
        unit, asking = incident.units.get(row["unit"]), [p for p in prompts if row["unit"] in p.units]
        if unit is None or not unit.stretch.start <= milliseconds(row["time"]) <= unit.stretch.end:
            continue
        if row["incident"] and row["incident_id"] not in own:  # an auditor hears which job a call is about
            continue
        choices = [c for p in asking if p.since <= row["time"] <= p.until for c in p.choices]
        if any(_is(choice, row) for choice in choices):
            facts.append(Fact(row["time"].isoformat(), row["unit"], row["event"], row["value"]))
        if row["incident"]:
            flags = [Fact(unit=unit.name, flags=c.flags) for c in choices if c.flags in row["flags"].split()]
            facts += [flag for flag in flags if flag not in facts]
    return facts


def _incidents(events: pl.DataFrame, others: pl.DataFrame) -> set[int]:
    """Numbers may be used again, so an incident of another audit is known by its events."""
    keys = [
        pl.col("unit").cast(pl.String),
        pl.col("incident").fill_null(""),
        pl.col("time").dt.truncate("1m"),
    ]
    return set(events.join(others, on=keys, how="semi")["incident_id"])


def _is(choice: PromptChoice, row: dict[str, Any]) -> bool:
    named = choice.asks_for == "group" or (choice.value or "") == row["value"].partition("=")[0]
    return choice.event == row["event"] and named


def _breaches(audit: Audit) -> pl.DataFrame:
    return audit.findings.filter(pl.col("outcome") == "violated", pl.col("severity") != "hint")


def _counted(findings: pl.DataFrame) -> Counter[Breach]:
    return Counter(findings.select("rule", "unit", pl.col("time").dt.truncate("1m")).rows())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("regions", nargs="*")
    parser.add_argument("--days", type=int, default=14)
    parser.add_argument("--slips", type=int, default=60)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--untidy", action="store_true")
    parser.add_argument("--minutes", action="store_true", help="the export has no seconds")
    parser.add_argument("--clean", type=int, help="how many incidents without a breach to try; default: all")
    given, kb, remarks = parser.parse_args(), load(), list[str]()
    print(
        "| region | incidents | breaches | from the export | found | invented | prompts, most | facts, median |"
    )
    print("|---" * 8 + "|")
    for region in given.regions or sorted(kb.regions):
        request = Request(
            region=region, days=given.days, slips=given.slips, seed=given.seed, untidy=given.untidy
        )
        result = trial(kb, request, given.clean, minutes=given.minutes)
        breaches = result.breaches.total()
        found = f"{result.found} ({result.found * 100 // max(breaches, 1)} %)"
        counts = (len(result.prompts), breaches, result.from_log.total(), found, result.invented.total())
        effort = (max(result.prompts), f"{statistics.median(result.facts):g}")
        print("|", " | ".join(map(str, (region, *counts, *effort))), "|", flush=True)
        for word, own in (("missed", result.missed), ("invented", result.invented)):
            remarks += (f"{word}: {rule}, {unit}, {time}" for rule, unit, time in own)
    print("", *remarks, sep="\n")


if __name__ == "__main__":
    main()
