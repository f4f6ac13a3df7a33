"""What only the verdicts show: that nothing was judged, or only a part, and why."""

from collections.abc import Iterator, Sequence

import polars as pl

from ...kb import KnowledgeBase
from ...kb.model import tr
from ..audit import Input, RuleResult, counts_over, duties_among
from ..logs.coded import Coded
from ..logs.notes import Note, note

_TYPES = tr(
    "The type of {untyped} of {units} units is not known, so rules for certain types cannot judge them. A "
    "fleet list (--fleet) can name the types."
)
_NO_STATUSES = tr("No complete record of statuses was found, so no rule on statuses was checked.")
_MOSTLY_UNKNOWN = tr(
    "{unknown} of {cases} cases are unknown for want of a fact. Each of their findings names it."
)
_ALL_PENDING = tr("The log ends before any duty falls due. If it covers a longer time, --until says so.")
_NONE_DUE_YET = tr("No duty has fallen due yet.")
_NO_OCCASION = tr("No duty that this log can show arises in it.")
_NONE_IN_THE_REST = tr("No duty that this log can show arises outside the runs that were left out.")


def of_unit_types(kb: KnowledgeBase, events: pl.DataFrame, rules: Sequence[RuleResult]) -> Iterator[Note]:
    if not counts_over(duties_among(rules)).unknown:
        return
    known = {kind.notation for kind in kb.unit_types}
    pairs = Coded.of_rows((events["unit"], events["unit_type"])).values
    units = {unit for unit, _ in pairs}
    untyped = units - {unit for unit, unit_type in pairs if unit_type in known}
    if 2 * len(untyped) > len(units):
        yield note("most_types_unknown", _TYPES.format(untyped=len(untyped), units=len(units)), partial=True)


def of_counts(given: Input, rules: Sequence[RuleResult], *, explained: bool) -> Iterator[Note]:
    """An audit that judged nothing always gets a reason, unless it is `explained` by another note."""
    counts = counts_over(duties_among(rules))
    judged = counts.met + counts.violated
    if "status" not in given.records:
        yield note("no_statuses", _NO_STATUSES, partial=True)
    if counts.unknown > judged:
        said = _MOSTLY_UNKNOWN.format(unknown=counts.unknown, cases=counts.unknown + counts.pending + judged)
        yield note("mostly_unknown", said, partial=True)
    elif not judged and counts.pending:
        yield note("all_pending", _NONE_DUE_YET if given.until else _ALL_PENDING, partial=True)
    elif not judged and not explained and "status" in given.records:
        yield note("no_occasion", _NONE_IN_THE_REST if given.left_out.runs else _NO_OCCASION, partial=True)
