"""All that an auditor needs to listen to one incident."""

from collections.abc import Sequence
from datetime import datetime
from typing import Annotated

from msgspec import Meta, Struct
from msgspec.structs import asdict

from ..say.messages import with_labels
from .choices import Prompt, Since, Until
from .entries import Entry, Judged
from .follow_ups import Lacking, beyond_facts, follow_ups
from .incident import Incident
from .prompts import prompts_for
from .results import CaseFinding, Number, Region

MOST_EVENTS = 2000


class CaseUnit(Struct, frozen=True):
    """A unit of the incident, and the times between which its facts may lie."""

    unit: Annotated[str, Meta(description="Its call sign.")]
    unit_type: Annotated[str | None, Meta(description="Its type, if the log knows it.")]
    mission: Annotated[str | None, Meta(description="Its mission, if the log knows it.")]
    since: Since
    until: Until


class LoggedEvent(Struct, frozen=True):
    """An event of the incident, as the log has it."""

    id: Annotated[int, Meta(description="As in the audit's events.")]
    time: Annotated[datetime, Meta(description="When it happened.")]
    unit: Annotated[str, Meta(description="The unit that sent it, or was addressed.")]
    event: Annotated[str, Meta(description="As in an event log.")]
    value: Annotated[str, Meta(description="As in an event log.")]
    label: Annotated[str, Meta(description="The event in words.")]
    text: Annotated[str | None, Meta(description="The row's free text.")]
    row: Annotated[int, Meta(description="Its row in the file.")]
    withdrawn: Annotated[bool, Meta(description="A wrong key that was corrected.")]


class Verdicts(Struct, frozen=True, kw_only=True):
    """What the latest entry has led to."""

    entries: Annotated[list[Entry], Meta(description="The oldest first. The last one has all that counts.")]
    findings: Annotated[
        list[CaseFinding], Meta(description="The incident's, with those that are met. None without an entry.")
    ]
    follow_ups: Annotated[
        list[Prompt], Meta(description="Further questions, which would settle an `unknown`.")
    ]
    beyond_facts: Annotated[list[str], Meta(description="Open questions that no entry can answer.")]
    finding: Annotated[
        CaseFinding | None,
        Meta(description="Of a hand-picked case: the finding's new verdict. Null if its duty fell away."),
    ] = None


class Case(Verdicts, frozen=True, kw_only=True):
    """One incident to listen to."""

    id: Annotated[str, Meta(description="The case's id in its sample, or the id of the finding.")]
    incident: Number
    region: Region
    since: Since
    until: Until
    units: Annotated[list[CaseUnit], Meta(description="In the order of their first events.")]
    timeline: Annotated[list[LoggedEvent], Meta(description=f"At most its first {MOST_EVENTS} events.")]
    prompts: Annotated[list[Prompt], Meta(description="What to listen for.")]
    talkgroups: Annotated[list[str], Meta(description="The names that the regulation lists.")]


def verdicts_of(incident: Incident, history: Sequence[Judged], *, picked: bool) -> Verdicts:
    """A sample's case begins with its prompts alone. A question that has arisen stays, to be answered anew."""
    lang = incident.saved.overview.lang
    stages: list[list[Lacking]] = [incident.findings["rule", "unit", "missing"].rows() if picked else []]
    stages += [[(f.rule, f.unit, f.missing) for f in judged.findings_in(lang)] for judged in history]
    return Verdicts(
        entries=[judged.entry for judged in history],
        findings=history[-1].findings_in(lang) if history else [],
        follow_ups=list(follow_ups(incident, [finding for stage in stages for finding in stage], lang)),
        beyond_facts=beyond_facts(stages[-1], lang),
    )


def case_of(incident: Incident, case_id: str, verdicts: Verdicts, *, picked: bool) -> Case:
    lang = incident.saved.overview.lang
    events = with_labels(incident.events.head(MOST_EVENTS), lang).select(LoggedEvent.__struct_fields__)
    return Case(
        id=case_id,
        incident=incident.number,
        region=incident.region.id,
        since=incident.moment(incident.stretch.start),
        until=incident.moment(incident.stretch.end),
        units=[
            CaseUnit(unit.name, unit.unit_type, unit.mission, *map(incident.moment, unit.stretch))
            for unit in incident.units.values()
        ],
        timeline=[LoggedEvent(*row) for row in events.iter_rows()],
        prompts=prompts_for(incident, lang, with_statuses=picked),
        talkgroups=sorted({name for group in incident.region.talkgroups for name in group.names[:1]}),
        **asdict(verdicts),
    )
