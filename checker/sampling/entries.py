"""An auditor's entry of facts, and how the entries add up to the results of an audit's spot checks."""

from collections.abc import Collection, Mapping, Sequence
from datetime import datetime
from typing import Annotated, Any, NamedTuple

from msgspec import Meta, Struct
from msgspec.structs import asdict, replace

from ...kb import InputError
from ...kb.model import Language, tr
from ..audit import Overview
from .estimates import estimates
from .facts import Fact, Word, checked_facts, checked_records, one_of
from .follow_ups import CAN_BE_RULED_OUT
from .incident import Incident
from .prompts import prompts_for
from .results import CaseFinding, Draw, PickedCase, Sample

MOST_FACTS = 500
Words = Annotated[list[Word], Meta(max_length=50)]


class Known(Struct, frozen=True, forbid_unknown_fields=True):
    name: Annotated[str, Meta(pattern=r"\S", max_length=200, description="Who listened.")]
    events: Annotated[list[Fact], Meta(max_length=MOST_FACTS, description="What was heard.")] = []
    records: Annotated[
        Words | Word,
        Meta(description="The channels that were listened to completely, for this incident only, or `all`."),
    ] = []
    cannot_tell: Annotated[
        Words, Meta(description="The ids of the prompts that the recording does not answer.")
    ] = []
    ruled_out: Annotated[
        Words, Meta(description=f"Doubts that proved groundless: {', '.join(CAN_BE_RULED_OUT)}.")
    ] = []


class Facts(Known, frozen=True):
    """What the auditor knows of the incident beyond the log."""

    replaces: Annotated[
        bool | None,
        Meta(
            description="It takes the place of the earlier entries, and does not add to them. "
            "Default: only if it repeats one of their timed events."
        ),
    ] = None


class Entry(Known, frozen=True, kw_only=True):
    """All that was known after an entry: what it took over, and then its own facts."""

    time: Annotated[datetime, Meta(description="When it was made.")]
    ontology: Annotated[str, Meta(description="The version of the rules that judged it.")]
    builds_on: Annotated[list[str], Meta(description="Who made the entries that it adds to.")] = []


class Judged(NamedTuple):
    entry: Entry
    findings: Mapping[Language, list[CaseFinding]]

    def findings_in(self, lang: Language) -> list[CaseFinding]:
        return self.findings.get(lang, self.findings["en"])


def entry_of(
    incident: Incident, given: Facts, earlier: Entry | None, time: datetime, *, picked: bool
) -> Entry:
    """Raises an InputError for anything that does not fit the incident."""
    names = given.records.split(",") if isinstance(given.records, str) else given.records
    records = checked_records(incident, [name.strip() for name in names if name.strip()])
    events, unanswered = checked_facts(incident, given.events), list(dict.fromkeys(given.cannot_tell))
    asked = unanswered or (earlier and earlier.cannot_tell and not given.replaces)
    channels = {
        p.id: p.channels for p in (prompts_for(incident, "en", with_statuses=picked) if asked else ())
    }
    for name in unanswered:
        if name not in channels:
            raise InputError(
                tr("The case has no prompt {name!r}.", name=name), one_of(channels), field="cannot_tell"
            )
        if claimed := ", ".join(channel for channel in channels[name] if channel in records):
            cause = tr("While {name!r} is unanswered, {claimed} is not complete.", name=name, claimed=claimed)
            raise InputError(cause, field="records")
    for name in given.ruled_out:
        if name not in CAN_BE_RULED_OUT:
            cause = tr("{name!r} cannot be ruled out.", name=name)
            raise InputError(cause, one_of(CAN_BE_RULED_OUT), field="ruled_out")
    known = (given.name.strip(), list(events), list(records), unanswered, sorted(set(given.ruled_out)))
    entry = Entry(*known, time=time, ontology=incident.kb.version)
    if earlier and not (_restates(entry, earlier) if given.replaces is None else given.replaces):
        entry = _added(entry, earlier, channels)
    if len(entry.events) > MOST_FACTS:
        raise InputError(tr("A case holds at most {most} facts.", most=MOST_FACTS), field="events")
    if {fact.corrects for fact in entry.events if not fact.event}.issuperset(incident.events["id"]):
        raise InputError(tr("Not every event of an incident can be a wrong key."), field="events")
    return entry


def _restates(entry: Entry, earlier: Entry) -> bool:
    """Whoever sends a fact again has sent the whole list again."""
    return not {_heard(fact) for fact in entry.events if fact.time}.isdisjoint(map(_heard, earlier.events))


def _heard(fact: Fact) -> tuple[object, ...]:
    return fact.time, fact.unit, fact.event, fact.value


def _added(entry: Entry, earlier: Entry, channels: Mapping[str, Sequence[str]]) -> Entry:
    """Where the two differ on whether a channel was listened to completely, the later one is right."""
    unsure = {channel for name in entry.cannot_tell for channel in channels[name]}
    records = [name for name in dict.fromkeys((*earlier.records, *entry.records)) if name not in unsure]
    unanswered = dict.fromkeys(earlier.cannot_tell + entry.cannot_tell)
    return replace(
        entry,
        events=list(dict.fromkeys(earlier.events + entry.events)),
        records=records,
        cannot_tell=[name for name in unanswered if set(channels.get(name, ())).isdisjoint(records)],
        ruled_out=sorted({*earlier.ruled_out, *entry.ruled_out}),
        builds_on=sorted({*earlier.builds_on, earlier.name}),
    )


def sample_of(
    overview: Overview,
    sample_id: str,
    created: datetime,
    drawn: Draw,
    latest: Mapping[str, Judged],
    dismissed: Collection[tuple[str, int]],
) -> Sample:
    """`latest` has the entry that counts for each case that is done.

    `dismissed` are the rule and event of each breach that the audit's review has dismissed. These count nowhere.
    """
    findings = {
        case: [
            f
            for f in judged.findings_in(overview.lang)
            if not (f.is_breach and (f.rule, f.event) in dismissed)
        ]
        for case, judged in latest.items()
    }
    cases = [
        replace(case, done=True, breaches=[finding for finding in findings[case.id] if finding.is_breach])
        if case.id in findings
        else case
        for case in drawn.cases
    ]
    return Sample(
        **asdict(drawn) | {"cases": cases},
        id=sample_id,
        created=created,
        open=[case.id for case in cases if not case.done],
        auditors=sorted({name for entry, _ in latest.values() for name in (entry.name, *entry.builds_on)}),
        rules=estimates(overview, findings.values()),
    )


def successor(finding: Mapping[str, Any], findings: Sequence[CaseFinding]) -> CaseFinding | None:
    """What has become of one of the audit's findings. None if its duty has fallen away."""
    return next((f for f in findings if (f.rule, f.event) == (finding["rule"], finding["event"])), None)


def picked_case(overview: Overview, finding: Mapping[str, Any], judged: Judged) -> PickedCase:
    after = successor(finding, judged.findings_in(overview.lang))
    return PickedCase(
        **{name: finding[name] for name in ("rule", "unit", "incident", "time")},
        finding=finding["id"],
        label=next(rule.label for rule in overview.rules if rule.id == finding["rule"]),
        before=finding["outcome"],
        after=after.outcome if after else None,
        name=judged.entry.name,
    )
