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
from .facts import Fact, Word, checked_facts, checked_records
from .incident import Incident
from .prompts import prompts_for
from .results import CaseFinding, Draw, PickedCase, Sample

MOST_FACTS = 500
Words = Annotated[list[Word], Meta(max_length=50)]


class Facts(Struct, frozen=True, forbid_unknown_fields=True):
    """All that the auditor knows of the incident beyond the log. It takes the place of any earlier entry."""

    name: Annotated[str, Meta(pattern=r"\S", max_length=200, description="Who listened.")]
    events: Annotated[list[Fact], Meta(max_length=MOST_FACTS, description="What was heard.")] = []
    records: Annotated[
        Words | Word,
        Meta(description="The channels that were listened to completely, for this incident only, or `all`."),
    ] = []
    cannot_tell: Annotated[
        Words, Meta(description="The ids of the prompts that the recording does not answer.")
    ] = []


class Entry(Facts, frozen=True, kw_only=True):
    """Facts as they were stored."""

    time: Annotated[datetime, Meta(description="When they were entered.")]
    ontology: Annotated[str, Meta(description="The version of the rules that judged them.")]


class Judged(NamedTuple):
    entry: Entry
    findings: Mapping[Language, list[CaseFinding]]

    def findings_in(self, lang: Language) -> list[CaseFinding]:
        return self.findings.get(lang, self.findings["en"])


def entry_of(incident: Incident, given: Facts, time: datetime, *, picked: bool) -> Entry:
    """Raises an InputError for anything that does not fit the incident."""
    names = given.records.split(",") if isinstance(given.records, str) else given.records
    records = checked_records(incident, [name.strip() for name in names if name.strip()])
    events, unanswered = checked_facts(incident, given.events), list(dict.fromkeys(given.cannot_tell))
    prompts = prompts_for(incident, "en", with_statuses=picked) if unanswered else []
    channels = {prompt.id: prompt.channels for prompt in prompts}
    for name in unanswered:
        if name not in channels:
            known = tr("Use one of: {known}.", known=", ".join(channels))
            raise InputError(tr("The case has no prompt {name!r}.", name=name), known, field="cannot_tell")
        if claimed := ", ".join(channel for channel in channels[name] if channel in records):
            cause = tr("While {name!r} is unanswered, {claimed} is not complete.", name=name, claimed=claimed)
            raise InputError(cause, field="records")
    name, version = given.name.strip(), incident.kb.version
    return Entry(name, list(events), list(records), unanswered, time=time, ontology=version)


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
        auditors=sorted({judged.entry.name for judged in latest.values()}),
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
