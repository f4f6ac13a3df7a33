"""The few findings that matter, and the change from the period before, as figures and as sentences."""

from collections.abc import Iterator, Sequence
from typing import Annotated

from msgspec import Meta, Struct

from ...kb.model import Language, Text, tr
from ..say.cases import Cases, Tally
from ..say.comparison import PartyChange, changes, earlier_cases
from ..say.concentrations import Concentration, concentrations
from ..say.groups import TIME_OF_DAY_HOURS
from ..say.spread import Spread, spreads
from .method import covered
from .words import PARTY, compliance, number, portion, seconds

MOST_FINDINGS = 3
MOST_NAMED = 4  # groups in one sentence
_WEIGHT = {"must": 2, "should": 1}
_MOVEMENT = {
    "better": tr("That is better, beyond chance."),
    "worse": tr("That is worse, beyond chance."),
    "within_chance": tr("The difference is within chance."),
    "not_comparable": tr("The two do not compare, since they were not judged alike."),
}
Sentences = Annotated[tuple[str, ...], Meta(description="The same in words, in the audit's language.")]


class KeyFinding(Struct, frozen=True):
    """One of the rules with the most breaches."""

    rule: Annotated[str, Meta(description="The rule's id.")]
    tally: Annotated[Tally, Meta(description="Its verdicts.")]
    earlier: Annotated[Tally | None, Meta(description="Its verdicts in the period before, if it had any.")]
    standing_out: Annotated[tuple[Concentration, ...], Meta(description="Where its breaches gather.")]
    sentences: Sentences


class Summary(Struct, frozen=True):
    """What a report's first page says."""

    key_findings: Annotated[tuple[KeyFinding, ...], Meta(description="Up to three. A must counts double.")]
    stations: Annotated[tuple[Concentration, ...], Meta(description="Those that stand out over all duties.")]
    remarks: Annotated[tuple[str, ...], Meta(description="On the other rules, and on the stations.")]
    changes: Annotated[tuple[PartyChange, ...], Meta(description="Empty without a period before.")]
    change_sentences: Sentences


def summary(cases: Cases) -> Summary:
    lang, earlier = cases.audit.overview.lang, earlier_cases(cases)
    breaches = {rule: tally.breaches for rule, tally in cases.by_rule.items() if tally.breaches}
    ranked = sorted(breaches, key=lambda rule: (-breaches[rule] * _WEIGHT[cases.rules[rule].severity], rule))
    chosen, others = ranked[:MOST_FINDINGS], ranked[MOST_FINDINGS:]
    deadlines = {spread.rule: spread for spread in spreads(cases, chosen)}
    stations = concentrations(cases, ["station"])
    of_crews = any(cases.rules[rule].responsible == "crew" for rule in ranked)
    remarks = list(_on_stations(stations, lang)) if of_crews else []
    if others:
        count = number(sum(breaches[rule] for rule in others), lang)
        remarks.append(
            tr("Other rules with a breach: {rules}. Their breaches: {count}.", rules=len(others), count=count)
        )
    if not ranked and any(tally.dismissed for tally in cases.by_party.values()):
        remarks.append(tr("All breaches were dismissed."))
    changed = changes(cases, earlier) if earlier else ()
    return Summary(
        tuple(_key_finding(cases, earlier, rule, deadlines.get(rule)) for rule in chosen),
        tuple(row for row in stations if row.stands_out),
        tuple(remark[lang] for remark in remarks),
        changed,
        tuple(said[lang] for said in _on_changes(earlier, changed, lang)),
    )


def _key_finding(cases: Cases, earlier: Cases | None, rule: str, spread: Spread | None) -> KeyFinding:
    lang, tally = cases.audit.overview.lang, cases.by_rule[rule]
    then = earlier.by_rule.get(rule) if earlier else None
    marked = concentrations(cases, rule=rule, only_marked=True)
    counts = {"breaches": number(tally.breaches, lang), "judged": number(tally.judged, lang)}
    said = [tr("Breaches: {breaches} in {judged} judged cases.", **counts)]
    said.append(tr("Compliance is {now}.", now=_both(tally, lang)))
    if then and then.judged:
        said.append(tr("In the period before it was {then}.", then=_both(then, lang)))
    if spread and spread.late > 1 and spread.median_excess_seconds:
        excess = seconds(spread.median_excess_seconds)
        said.append(tr("Half of the late answers were at most {excess} late.", excess=excess))
    if marked:
        said.append(tr("Runs with this breach gather beyond chance: {groups}.", groups=_named(marked, lang)))
    return KeyFinding(rule, tally, then, tuple(marked), tuple(sentence[lang] for sentence in said))


def _both(tally: Tally, lang: Language) -> str:
    after, before = compliance(tally, lang), compliance(tally, lang, before_dismissals=True)
    return (
        tr("{after} ({before} before dismissals)", after=after, before=before)[lang]
        if tally.dismissed
        else after
    )


def _named(rows: Sequence[Concentration], lang: Language) -> str:
    """An hour goes without saying if its time of day stands out."""
    blocks = {row.group for row in rows if row.by == "time_of_day"}
    named = [
        tr(
            "{group} ({share}, expected {expected})",
            group=row.label,
            share=portion(own.share, lang),
            expected=portion(own.expected, lang),
        )[lang]
        for row in rows
        if (own := row.after_dismissals)
        if not (
            row.by == "hour"
            and isinstance(row.group, int)
            and row.group - row.group % TIME_OF_DAY_HOURS in blocks
        )
    ]
    more = [tr("{count} more", count=len(named) - MOST_NAMED)[lang]] if named[MOST_NAMED:] else []
    return "; ".join((*named[:MOST_NAMED], *more))


def _on_stations(stations: Sequence[Concentration], lang: Language) -> Iterator[Text]:
    if marked := [row for row in stations if row.stands_out]:
        sentence = tr("Over all duties of the crews, runs with a breach gather beyond chance at: {groups}.")
        yield sentence.format(groups=_named(marked, lang))
    elif stations[1:]:
        yield tr("Over all duties of the crews, no station stands out beyond chance.")


def _on_changes(earlier: Cases | None, changed: Sequence[PartyChange], lang: Language) -> Iterator[Text]:
    if not earlier:
        return
    yield tr("The period before is {period}.", period=covered(earlier.audit))
    if earlier.audit.overview.partial:
        yield tr("Only part of it was judged.")
    for change in changed:
        now, then = _both(change.tally, lang), _both(change.earlier, lang)
        said = tr("{party}: {now}, after {then}.", party=PARTY[change.responsible], now=now, then=then)
        yield said + Text.plain(" ") + _MOVEMENT[change.movement]
