"""The verdicts on one incident, from its log and the auditor's facts together."""

from collections.abc import Collection, Iterator, Sequence

import polars as pl

from ...kb import model
from ...kb.model import LANGUAGES, Language, Rule, Text, tr
from ..audit import Audit
from ..judge.reasons import REPEATS
from ..reconstruct.doubts import DataDoubt
from ..say.messages import with_messages
from ..say.questions import questions
from .binding import mentions
from .facts import Fact
from .incident import Incident
from .merging import Merged
from .results import OUTSIDE, CaseFinding
from .searches import Finding, misses_between_runs, rests_on_outside

_WHAT_WAS_OUTSIDE = tr("Whether this is a breach remains open. This would settle it: {questions}").format(
    questions=tr("What was said before or after this incident?")
)
_WITH_FACTS = tr("Here, the log includes the auditor's facts.")
_AS_IN_AN_AUDIT = ("rule", "region", "sections", "severity", "responsible", "unit", "incident")
Findings = dict[Language, list[CaseFinding]]


def judge(
    incident: Incident, facts: Sequence[Fact], records: Collection[str], ruled_out: Collection[str] = ()
) -> Findings:
    """For checked facts. Gives all verdicts, also those that are met, in each language."""
    merged, kb = Merged(incident, facts, records, ruled_out), incident.kb
    rules = {rule.id: rule for rule in kb.rules(incident.region.id)}
    audit = merged.judged(list(rules.values()), records)
    tables = [audit.findings.with_columns(unheard=pl.lit([], pl.List(pl.String)))]
    tables += _unheard(merged, audit, rules)
    table = pl.concat(tables).sort("event", maintain_order=True)
    worded = pl.DataFrame({lang: with_messages(table, lang)["message"] for lang in LANGUAGES})
    found: Findings = {lang: [] for lang in LANGUAGES}
    for finding, message in zip(table.to_dicts(), worded.to_dicts(), strict=True):
        for lang, said in _worded(merged, rules[finding["rule"]], finding, Text.each(message.__getitem__)):
            found[lang].append(said)
    return found


def _unheard(merged: Merged, audit: Audit, rules: dict[str, Rule]) -> list[pl.DataFrame]:
    """The verdicts that would follow if the other channels were silent, with the channels that each needs."""
    channels = {channel.id for channel in merged.incident.kb.channels}
    lacking = {rule.id: list(rule.missing) for rule in audit.overview.rules if rule.missing}
    waiting = [rules[name] for name, missing in lacking.items() if channels.issuperset(missing)]
    if not waiting:
        return []
    # The checkable rules come along, since one slip gives one finding.
    others = [rules[name] for name in {other for rule in waiting for other in rule.yields_to} - set(lacking)]
    findings = merged.judged([*waiting, *others], channels).findings
    findings = findings.filter(pl.col("rule").is_in(list(lacking)))
    unheard = pl.Series([lacking[name] for name in findings["rule"]], dtype=pl.List(pl.String))
    return [findings.with_columns(unheard=unheard)]


def _worded(
    merged: Merged, rule: Rule, finding: Finding, message: Text
) -> Iterator[tuple[Language, CaseFinding]]:
    incident, outcome, unheard = merged.incident, finding["outcome"], finding["unheard"]
    cited = merged.events[finding["evidence"]]
    rows = cited.filter(pl.col("saved").is_not_null()).select("source", "row").unique().sort("source", "row")
    heard = cited["fact"].drop_nulls().to_list()
    if unheard and outcome == "met" and (not heard or isinstance(rule.pattern, model.Prohibition)):
        return  # only silence speaks for it, and nobody listened
    missing = list(finding["missing"])
    if outcome == "violated" and (doubts := unheard or _lasting_doubts(merged, rule)):
        outcome, missing, message = "unknown", doubts, _joined(message, questions(incident.kb, doubts))
    elif outcome in ("violated", "met") and rests_on_outside(merged, rule, finding):
        if outcome == "met":
            return
        outcome, missing, message = "unknown", [OUTSIDE], _joined(message, _WHAT_WAS_OUTSIDE)
    elif outcome == "unknown":
        missing = sorted({*missing, *unheard})
    if outcome == "unknown" and rule.severity == "hint":
        return
    facts = sorted({*heard, *_stated(merged, rule, finding["unit"])})
    if facts or (outcome == "violated" and (merged.ruled_out or not _reached(incident, rule))):
        message = _joined(message, _WITH_FACTS)
    files = incident.saved.overview.input.files
    for lang in LANGUAGES:
        yield (
            lang,
            CaseFinding(
                **{name: finding[name] for name in _AS_IN_AN_AUDIT},
                label=rule.label[lang],
                outcome=outcome,
                time=finding["time"].astimezone(incident.zone),
                due=finding["due"] and finding["due"].astimezone(incident.zone),
                event=merged.events["saved"][finding["event"]],
                rows=rows["row"].to_list(),
                files=[files[source].name for source in rows["source"]],
                facts=facts,
                missing=missing,
                checkable=not unheard,
                message=message[lang],
            ),
        )


def _lasting_doubts(merged: Merged, rule: Rule) -> list[str]:
    """What is wrong with the log's own statuses, and stays so whatever was heard."""
    incident, outage = merged.incident, str(DataDoubt.OUTAGE)
    if (
        not incident.recording.repeats
        and not _reached(incident, rule)
        and misses_between_runs(incident, rule)
    ):
        return [REPEATS]
    # A voice breaks the silence by which an outage is known, but brings back none of the lost statuses.
    suspected = merged.facts and incident.findings["missing"].list.contains(outage).any()
    return [outage] if suspected and outage not in merged.ruled_out else []


def _stated(merged: Merged, rule: Rule, name: str) -> Iterator[int]:
    """The facts about the run that the log did not have, as far as the rule may depend on them."""
    unit, flags = merged.incident.units[name], mentions(merged.incident, rule).flags
    for number, fact in enumerate(merged.facts, 1):
        news = fact.unit_type not in (None, unit.unit_type) or fact.mission not in (None, unit.mission)
        news |= fact.corrects is not None and not fact.event  # a wrong key, which no finding can cite
        if fact.unit in (None, name) and (news or (flags - unit.flags) & set(str(fact.flags or "").split())):
            yield number


def _reached(incident: Incident, rule: Rule) -> bool:
    return any(result.id == rule.id and result.checkable for result in incident.saved.overview.rules)


def _joined(*sentences: Text) -> Text:
    return Text.plain(" ").join(sentences)
