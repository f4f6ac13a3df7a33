"""Counts a sample's verdicts by rule, and says what they tell about all incidents."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from ..audit import Overview, duties_among
from ..say.chance import wilson
from .results import OUTSIDE, CaseFinding, Estimate, Reach, RemainingRule


def interval(met: int, sizes: Sequence[int]) -> tuple[float, float]:
    """Wilson's 95 % interval, for `sizes` verdicts in each incident.

    A crew that omits one report may omit the next, and a small sample cannot tell how strongly. So the
    verdicts of an incident count as if they always agreed, which gives Kish's effective size.
    """
    judged = sum(sizes)
    return wilson(met / judged, judged**2 / sum(size**2 for size in sizes))


def estimates(overview: Overview, cases: Iterable[Sequence[CaseFinding]]) -> list[Estimate]:
    """From the findings of each case that is done. The rules that the sample adds come first."""
    by_rule: dict[str, dict[int, list[CaseFinding]]] = defaultdict(lambda: defaultdict(list))
    for place, findings in enumerate(cases):
        for finding in findings:
            if finding.severity != "hint":
                by_rule[finding.rule][place].append(finding)
    reached = {rule.id for rule in overview.rules if rule.checkable}
    order = {rule.id: place for place, rule in enumerate(overview.rules)}
    found = (_estimate(list(own.values()), added=rule not in reached) for rule, own in by_rule.items())
    return sorted(found, key=lambda e: (not e.added, order.get(e.rule, len(order)), e.rule))


def _estimate(incidents: list[list[CaseFinding]], *, added: bool) -> Estimate:
    """Where a channel was not listened to, only a duty that was met could show. Counting it would flatter."""
    judged = [[f for f in own if f.checkable and f.outcome in ("met", "violated")] for own in incidents]
    sizes = [len(own) for own in judged if own]
    met = sum(finding.outcome == "met" for own in judged for finding in own)
    # Silence that reaches outside the incident is never a breach. The lower end allows that each was one.
    doubted = [
        len(j) + sum(OUTSIDE in f.missing for f in own) for j, own in zip(judged, incidents, strict=True)
    ]
    low, high = (interval(met, doubted)[0], interval(met, sizes)[1]) if sizes else (None, None)
    rule = incidents[0][0]
    return Estimate(
        rule=rule.rule,
        label=rule.label,
        sections=rule.sections,
        severity=rule.severity,
        added=added,
        met=met,
        judged=sum(sizes),
        unknown=sum(map(len, incidents)) - sum(sizes),
        incidents=len(sizes),
        low=low,
        high=high,
    )


def reach(overview: Overview, found: Iterable[Estimate], listened: Collection[str]) -> Reach:
    """`listened` are the channels that any case of a sample has covered."""
    judged = {estimate.rule for estimate in found if estimate.judged}
    duties = duties_among(overview.rules)
    beyond = [rule for rule in duties if not rule.checkable]
    remaining = [
        RemainingRule(rule.id, rule.label, list(rule.sections), _unheard(rule.missing, listened))
        for rule in beyond
        if rule.id not in judged
    ]
    return Reach(len(duties) - len(beyond), len(beyond) - len(remaining), remaining)


def _unheard(missing: Iterable[str], listened: Collection[str]) -> list[str]:
    """A single key, such as `status=6`, comes with its channel."""
    return [need for need in missing if need.partition("=")[0] not in listened]
