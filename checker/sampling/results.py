"""What spot checks come to. Reports are written from these."""

from datetime import datetime
from typing import Annotated

from msgspec import Meta, Struct

from ...kb.model import Outcome, Responsible, Severity

OUTSIDE = "outside_incident"  # in `missing`: what would settle it lies before or after the incident

RuleId = Annotated[str, Meta(description="The rule's id.")]
Label = Annotated[str, Meta(description="The rule's duty in a few words.")]
Sections = Annotated[list[str], Meta(description="Of the regulation.")]
Binding = Annotated[Severity, Meta(description="How binding the rule is.")]
Number = Annotated[str | None, Meta(description="The incident's number, if it has one.")]
Region = Annotated[str, Meta(description="The region's id.")]


class CaseFinding(Struct, frozen=True, kw_only=True):
    """A verdict on the log and the auditor's facts together."""

    rule: RuleId
    label: Label
    region: Region
    sections: Sections
    outcome: Annotated[Outcome, Meta(description="The verdict.")]
    severity: Binding
    responsible: Annotated[Responsible, Meta(description="Whom the rule binds.")]
    unit: Annotated[str, Meta(description="The unit that it concerns.")]
    incident: Number
    time: Annotated[datetime, Meta(description="Of the event that set off the duty.")]
    due: Annotated[datetime | None, Meta(description="Its deadline, if it has one.")]
    event: Annotated[int | None, Meta(description="That event's id in the audit; null if it is a fact.")]
    rows: Annotated[list[int], Meta(description="The rows of the log that it cites.")]
    files: Annotated[list[str], Meta(description="The file of each of these rows.")]
    facts: Annotated[list[int], Meta(description="The entry's `events` that it cites, counted from 1.")]
    missing: Annotated[list[str], Meta(description="What an `unknown` lacks.")]
    checkable: Annotated[
        bool, Meta(description="All channels that the rule needs were covered. If not, it is in no estimate.")
    ]
    message: Annotated[str, Meta(description="The finding in words.")]

    @property
    def is_breach(self) -> bool:
        return self.outcome == "violated" and self.severity != "hint"


class SampleCase(Struct, frozen=True, kw_only=True):
    """One incident of a sample."""

    id: Annotated[str, Meta(description="Its place in the draw, from 1.")]
    incident: Number
    incident_id: Annotated[int, Meta(description="As in the audit's events.")]
    region: Region
    time: Annotated[datetime, Meta(description="Of its first event.")]
    units: Annotated[list[str], Meta(description="The units that took part.")]
    done: Annotated[bool, Meta(description="It has an entry of facts.")] = False
    breaches: Annotated[list[CaseFinding], Meta(description="According to its latest entry.")] = []


class Draw(Struct, frozen=True, kw_only=True):
    size: Annotated[int, Meta(description="How many incidents were asked for.")]
    seed: Annotated[int, Meta(description="The same seed draws the same incidents from the same log.")]
    mission: Annotated[str | None, Meta(description="Only incidents with this mission.")]
    station: Annotated[str | None, Meta(description="Only incidents with a unit of this station.")]
    population: Annotated[int, Meta(description="From how many incidents it was drawn.")]
    cases: Annotated[list[SampleCase], Meta(description="In the order of the draw, which is random.")]


class Estimate(Struct, frozen=True, kw_only=True):
    """One duty in the cases of a sample that are done."""

    rule: RuleId
    label: Label
    sections: Sections
    severity: Binding
    added: Annotated[bool, Meta(description="The log alone could not check it.")]
    met: Annotated[int, Meta(description="Verdicts that are met.")]
    judged: Annotated[int, Meta(description="Verdicts that are met or violated.")]
    unknown: Annotated[
        int, Meta(description="Verdicts that are unknown or pending, or were not listened for.")
    ]
    incidents: Annotated[int, Meta(description="In how many incidents it was judged.")]
    low: Annotated[float | None, Meta(description="Where the 95 % interval of the share met begins.")]
    high: Annotated[float | None, Meta(description="Where it ends. Both are null if nothing was judged.")]


class Sample(Draw, frozen=True, kw_only=True):
    """A random sample of an audit's incidents, and its results so far."""

    id: Annotated[str, Meta(description="The sample's id.")]
    created: Annotated[datetime, Meta(description="When it was drawn.")]
    open: Annotated[list[str], Meta(description="The ids of the cases without an entry.")]
    auditors: Annotated[list[str], Meta(description="Whose entries count.")]
    rules: Annotated[list[Estimate], Meta(description="The duties that arose.")]


class PickedCase(Struct, frozen=True, kw_only=True):
    """A finding for which facts were supplied by hand. It is in no estimate."""

    finding: Annotated[str, Meta(description="The id of the audit's finding.")]
    rule: RuleId
    label: Label
    unit: Annotated[str, Meta(description="The unit that it concerns.")]
    incident: Number
    time: Annotated[datetime, Meta(description="Of the event that set off the duty.")]
    before: Annotated[Outcome, Meta(description="The verdict on the log alone.")]
    after: Annotated[Outcome | None, Meta(description="The verdict with the facts; null if none is left.")]
    name: Annotated[str, Meta(description="Who supplied them.")]


class RemainingRule(Struct, frozen=True):
    """A duty that neither the log nor a sample has reached."""

    rule: RuleId
    label: Label
    sections: Sections
    missing: Annotated[
        list[str], Meta(description="What is still lacking. Empty: no case gave a verdict on it.")
    ]


class Reach(Struct, frozen=True):
    """The regulation's binding rules, by what reached them."""

    log: Annotated[int, Meta(description="How many the log alone can check.")]
    added: Annotated[int, Meta(description="How many more a sample has judged at least once.")]
    remaining: Annotated[list[RemainingRule], Meta(description="The others.")]


class SpotChecks(Struct, frozen=True):
    """All spot checks of one audit."""

    reach: Annotated[Reach, Meta(description="What the log and the samples reached.")]
    samples: Annotated[list[Sample], Meta(description="The oldest first.")]
    picked: Annotated[list[PickedCase], Meta(description="Hand-picked cases.")]
