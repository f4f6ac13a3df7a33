"""Chooses the findings that a report for reading lists, so that a year's log does not fill a thousand pages."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import polars as pl

from ..audit import Audit, RuleResult
from ..say.review import DISMISSED, REVIEW_COLUMNS, with_review
from .words import COUNTED, DECISION, RESULT, result_of

MOST_LISTED = 150
_MOST_BREACHES_OF_A_RULE, _MOST_OTHERS_OF_A_RULE = 12, 5  # once not all findings fit
MOST_DECIDED = 300  # listed besides, for a decision of their own or a statement
MOST_DRAWN = 30
_MOST_DRAWN_OF_A_RULE = 6
_LEAST_LISTED = 3  # of each group, however many groups there are


@dataclass(frozen=True)
class Group:
    """The findings of one rule with one result."""

    rule: RuleResult
    result: str
    count: int
    dismissed: int
    listed: list[dict[str, Any]]  # in order of time
    drawn: set[int]  # positions in `listed`


def groups_of(audit: Audit, breaches_listed: int = 0) -> list[Group]:
    """`breaches_listed` gives the breaches room of their own."""
    decision = pl.struct("rule", *REVIEW_COLUMNS)
    stated = (pl.col("decision_statement") != "").fill_null(False) & decision.is_first_distinct()
    own_words = pl.col("decision").is_not_null() & (decision.is_unique() | stated)
    findings = with_review(audit.findings).with_columns(
        besides=own_words & (own_words.cum_sum() <= MOST_DECIDED)
    )
    parts = findings.partition_by("rule", "outcome", as_dict=True)
    found = [
        (rule, result, parts[rule.id, outcome])
        for result in RESULT
        for rule in audit.overview.rules
        for outcome in COUNTED
        if (rule.id, outcome) in parts and result_of(outcome, rule.severity) == result
    ]
    found.sort(key=lambda group: (list(RESULT).index(group[1]), -len(group[2])))
    breaches = [len(part) for _, result, part in found if result == "breach"]
    most_drawn = min(max(_fair_share(breaches, MOST_DRAWN), 1), _MOST_DRAWN_OF_A_RULE)
    most_listed = most_breaches = MOST_LISTED
    if len(findings) > MOST_LISTED:
        share = max(_fair_share(breaches, MOST_LISTED), _LEAST_LISTED)
        most_listed = _MOST_OTHERS_OF_A_RULE
        most_breaches = max(min(share, _MOST_BREACHES_OF_A_RULE), _fair_share(breaches, breaches_listed))
    groups, timelines_left = [], MOST_DRAWN
    for rule, result, part in found:
        is_dismissed = pl.col("decision").eq_missing(DISMISSED)
        room = most_breaches if result == "breach" else most_listed
        listed = part.filter((is_dismissed.rank("ordinal") <= room) | pl.col("besides")).to_dicts()
        standing = [n for n, finding in enumerate(listed) if finding["decision"] != DISMISSED]
        drawn = standing[: min(most_drawn if result == "breach" else 1, timelines_left)]
        timelines_left -= len(drawn)
        dismissed = len(part.filter(is_dismissed))
        groups.append(Group(rule, result, len(part), dismissed, listed, set(drawn)))
    return groups


def decisions_of(audit: Audit) -> list[dict[str, Any]]:
    """The decided findings by rule, decision, cause, reviewer and reason, with a `count`; breaches first."""
    alike = ("rule", "outcome", "severity", "decision", "decision_cause", "decided_by", "decision_reason")
    decided = with_review(audit.findings).filter(pl.col("decision").is_in(list(DECISION)))
    counted = decided.group_by(alike, maintain_order=True).agg(count=pl.len())
    is_breach = (pl.col("outcome") == "violated") & (pl.col("severity") != "hint")
    return counted.sort(is_breach, "count", descending=True, maintain_order=True).to_dicts()


def _fair_share(sizes: Sequence[int], budget: int) -> int:
    """The most that each may take: what the small ones leave goes to the large ones."""
    for place, size in enumerate(sorted(sizes)):
        if size > (share := budget // (len(sizes) - place)):
            return share
        budget -= size
    return max(sizes, default=0)
