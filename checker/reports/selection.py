"""Chooses the findings that a report for reading lists, so that a year's log does not fill a thousand pages."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import polars as pl

from ..audit import Audit, RuleResult
from ..say.review import DISMISSED, with_review
from .words import COUNTED, RESULT, result_of

MOST_LISTED = 300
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


def groups_of(audit: Audit) -> list[Group]:
    parts = with_review(audit.findings).partition_by("rule", "outcome", as_dict=True)
    found = [
        (rule, result, parts[rule.id, outcome])
        for result in RESULT
        for rule in audit.overview.rules
        for outcome in COUNTED
        if (rule.id, outcome) in parts and result_of(outcome, rule.severity) == result
    ]
    most_listed = max(_fair_share([len(part) for _, _, part in found], MOST_LISTED), _LEAST_LISTED)
    breaches = [len(part) for _, result, part in found if result == "breach"]
    most_drawn = min(max(_fair_share(breaches, MOST_DRAWN), 1), _MOST_DRAWN_OF_A_RULE)
    groups, timelines_left = [], MOST_DRAWN
    for rule, result, part in found:
        decision = pl.col("decision")
        listed = part.filter((pl.int_range(pl.len()) < most_listed) | decision.is_not_null()).to_dicts()
        standing = [n for n, finding in enumerate(listed) if finding["decision"] != DISMISSED]
        drawn = standing[: min(most_drawn if result == "breach" else 1, timelines_left)]
        timelines_left -= len(drawn)
        dismissed = len(part.filter(decision == DISMISSED))
        groups.append(Group(rule, result, len(part), dismissed, listed, set(drawn)))
    return groups


def _fair_share(sizes: Sequence[int], budget: int) -> int:
    """The most that each may take: what the small ones leave goes to the large ones."""
    for place, size in enumerate(sorted(sizes)):
        if size > (share := budget // (len(sizes) - place)):
            return share
        budget -= size
    return max(sizes, default=0)
