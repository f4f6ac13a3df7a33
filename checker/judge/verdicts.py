"""Evaluates a region's rules together and gives one row per verdict."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from graphlib import TopologicalSorter
from typing import NamedTuple

import polars as pl

from ...kb.model import Rule
from ..reconstruct.series import Mask, distinct, filled, first_of_each, order_of, places_in, scalar
from .context import RuleContext
from .outcomes import OUTCOMES, UNKNOWN, VIOLATED, Outcomes, is_outcome, outcomes_of
from .truth import Truth

EVIDENCE = ("evidence", "second_evidence", "third_evidence")
SCHEMA = pl.Schema(
    {
        "rule": pl.UInt16,  # index into the rules that were given
        "outcome": pl.UInt8,
        "at": pl.UInt32,
        "happened": pl.UInt8,
        "step": pl.UInt8,
        **dict.fromkeys(EVIDENCE, pl.UInt32),  # 0 or the timeline's `never` if there is none
        "missing": pl.UInt32,  # index into the list of missing facts
    }
)
# Polars lets go of the interpreter while it works, which pays once the columns are long.
THREADS_FROM_EVENTS = 100_000
MOST_THREADS = 4
_NEVER_MS = 2**62


class _Slips(NamedTuple):
    """One rule's verdicts that are violated or unknown."""

    run: pl.Series  # a row in the table of runs
    outcome: pl.Series
    decided: pl.Series  # milliseconds


class Verdicts:
    def __init__(self, context: RuleContext, rules: Sequence[Rule], advance: Callable[[], None]) -> None:
        self._timeline = context.timeline
        self.missing: list[tuple[str, ...]] = [()]
        self.limits_ms: list[int | None] = [None] * len(rules)
        self._columns = [pl.Series(name, dtype=dtype) for name, dtype in SCHEMA.items()]
        self._slips: dict[str, _Slips] = {}
        self._yielded_to = {other for rule in rules for other in rule.yields_to}
        numbers = {rule.id: number for number, rule in enumerate(rules)}
        in_order = TopologicalSorter({rule.id: rule.yields_to for rule in rules}).static_order()
        ordered = [rules[numbers[rule_id]] for rule_id in in_order if rule_id in numbers]
        with ThreadPoolExecutor(min(pl.thread_pool_size(), MOST_THREADS)) as pool:
            evaluate = partial(outcomes_of, context)
            threaded = context.timeline.never > THREADS_FROM_EVENTS
            evaluated = pool.map(evaluate, ordered) if threaded else map(evaluate, ordered)
            for rule, own in zip(ordered, evaluated, strict=True):
                if own is not None:
                    self._add(rule, numbers[rule.id], own)
                if threaded:
                    context.keep_within_memory()
                advance()
        self.frame = pl.DataFrame([self._columns.pop(0).rechunk() for _ in SCHEMA])

    def _add(self, rule: Rule, number: int, own: Outcomes) -> None:
        judgement, outcome, keep = own.judgement, own.outcome, own.reported
        at, size = judgement.at, len(judgement.at)
        failed = keep & (outcome >= scalar(UNKNOWN, pl.UInt8))
        if (rule.yields_to or rule.id in self._yielded_to) and failed.any():
            decided = self._timeline.time[at] if judgement.decided_ms is None else judgement.decided_ms
            run = self._timeline.runs.place[at]
            self._slips[rule.id] = slips = _Slips(*(part.filter(failed) for part in (run, outcome, decided)))
            if (follows := self._follows_from_another(rule, slips)).any():
                keep &= ~Truth.known(follows).spread(failed).sure
        nothing = filled(0, size, pl.UInt32)
        columns = [
            filled(number, size, pl.UInt16),
            outcome,
            at,
            judgement.happened,
            filled(0, size, pl.UInt8) if judgement.step is None else judgement.step,
            *(*judgement.evidence, *[nothing] * len(EVIDENCE))[: len(EVIDENCE)],
            self._missing_facts(own) if own.gaps else nothing,
        ]
        if not keep.all():
            columns = [column.filter(keep) for column in columns]
        if rule.once_per and (standing := self._once(rule, *columns[1:3])) is not None:
            columns = [column[standing] for column in columns]
        for whole, column in zip(self._columns, columns, strict=True):
            whole.append(column)
        self.limits_ms[number] = judgement.limit_ms

    def _follows_from_another(self, rule: Rule, own: _Slips) -> Mask:
        """One slip gives one finding: a rule is silent in a run where one that it yields to has failed already."""
        follows = filled(False, len(own.run))
        others = [self._slips[other] for other in rule.yields_to if other in self._slips]
        if not others:
            return follows
        run, weight, decided = (pl.concat(parts) for parts in zip(*others, strict=True))
        latest_first = order_of(
            scalar(0, pl.Int64) - decided
        )  # of two in one run, the earlier is written last
        for outcome in (UNKNOWN, VIOLATED):
            heavy = latest_first.filter(weight[latest_first] >= scalar(outcome, pl.UInt8))
            first = filled(_NEVER_MS, len(self._timeline.runs.table), pl.Int64).scatter(
                run[heavy], decided[heavy]
            )
            follows |= is_outcome(own.outcome, outcome) & (first[own.run] <= own.decided)
        return follows

    def _missing_facts(self, own: Outcomes) -> pl.Series:
        """For each verdict, the place in `missing` of its reasons. A bit for each reason tells the sets apart."""
        reasons, unknown = sorted({str(reason) for reason, _ in own.gaps}), is_outcome(own.outcome, UNKNOWN)
        bits = filled(0, len(unknown), pl.UInt64)
        for reason, where in own.gaps:
            bits |= (where & unknown).cast(pl.UInt64) * (1 << reasons.index(reason))
        codes, first = distinct(bits), len(self.missing)
        self.missing += [tuple(r for bit, r in enumerate(reasons) if code >> bit & 1) for code in codes]
        return places_in(codes, bits) + first

    def _once(self, rule: Rule, outcome: pl.Series, at: pl.Series) -> pl.Series | None:
        """The first of the heaviest verdicts in each run or incident; None if none has two."""
        group = (self._timeline.run if rule.once_per == "run" else self._timeline.incident)[at]
        if len(distinct(group)) == len(group):
            return None
        rows = self._timeline.positions.slice(0, len(at))
        by_weight = (rows.filter(is_outcome(outcome, weight)) for weight in reversed(range(len(OUTCOMES))))
        heaviest_first = pl.concat(by_weight, rechunk=True)
        return heaviest_first.filter(first_of_each(group[heaviest_first])).sort(multithreaded=False)
