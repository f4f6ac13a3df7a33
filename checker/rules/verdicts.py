"""Evaluates a region's rules and gives one row per verdict."""

from collections.abc import Callable, Sequence
from graphlib import TopologicalSorter
from typing import assert_never

import polars as pl

from ...kb import model
from ...kb.model import Rule
from ..logs.log import DOUBTS
from .applicability import triggers
from .exclusion import judge_exclusion
from .excuses import missing_backbone
from .judgement import Judgement
from .precedence import judge_precedence
from .procedure import judge_procedure
from .prohibition import judge_prohibition
from .recurrence import judge_recurrence
from .response import judge_response
from .scene import Scene
from .series import Mask, Positions, filled
from .truth import Truth

# In order of weight: where a rule is reported once per run, the heaviest verdict stands.
OUTCOMES = ("met", "pending", "unknown", "violated")
MET, PENDING, UNKNOWN, VIOLATED = range(4)
EVIDENCE = ("evidence", "second_evidence", "third_evidence")

SCHEMA = pl.Schema(
    {
        "rule": pl.UInt16,  # index into the rules that were given
        "outcome": pl.UInt8,
        "at": pl.UInt32,
        "course": pl.UInt8,
        "step": pl.UInt8,
        **dict.fromkeys(EVIDENCE, pl.UInt32),  # 0 or the timeline's `never` if there is none
        "missing": pl.UInt32,  # index into the list of missing facts
    }
)


class Verdicts:
    def __init__(self, scene: Scene, rules: Sequence[Rule], advance: Callable[[], None]) -> None:
        self._scene = scene
        self.missing: list[tuple[str, ...]] = [()]
        self.limits_ms: list[int | None] = [None] * len(rules)
        numbers = {rule.id: number for number, rule in enumerate(rules)}
        self._frames: list[pl.DataFrame] = []
        self._slips: dict[str, pl.DataFrame] = {}
        self._yielded_to = {other for rule in rules for other in rule.yields_to}
        for rule_id in TopologicalSorter({rule.id: rule.yields_to for rule in rules}).static_order():
            if rule_id in numbers:
                self._evaluate(rules[numbers[rule_id]], numbers[rule_id])
                advance()
        self.frame = pl.concat(self._frames, rechunk=True) if self._frames else pl.DataFrame(schema=SCHEMA)

    def _evaluate(self, rule: Rule, number: int) -> None:
        if (triggered := triggers(self._scene, rule)) is None:
            return
        at, applies = triggered
        judgement = _judge(self._scene, rule.pattern, at)
        at, size = judgement.at, len(judgement.at)
        breach = judgement.breach & (
            applies if judgement.origin is None else applies.gather(judgement.origin)
        )
        breach = self._doubted(rule, breach, at)
        outcome = _outcomes(breach, judgement.pending)
        keep = _worth_reporting(rule, outcome)
        if judgement.dropped is not None:
            keep &= ~judgement.dropped
        if (failed := keep & (outcome >= UNKNOWN)).any() and (rule.yields_to or rule.id in self._yielded_to):
            timeline = self._scene.timeline
            decided = timeline.time[at] if judgement.decided_ms is None else judgement.decided_ms
            own = pl.DataFrame({"run": timeline.run[at], "outcome": outcome, "decided": decided})
            self._slips[rule.id] = own.filter(failed)
            keep &= ~self._follows_from_another(rule, own)
        if not keep.any():
            return
        nothing = at - at
        columns = [
            filled(number, size, pl.UInt16),
            outcome,
            at,
            judgement.course,
            filled(0, size, pl.UInt8) if judgement.step is None else judgement.step,
            *(*judgement.evidence, *[nothing] * len(EVIDENCE))[: len(EVIDENCE)],
            self._missing_facts(breach, outcome) if breach.gaps else nothing,
        ]
        kept = columns if keep.all() else [column.filter(keep) for column in columns]
        self._frames.append(self._once(rule, pl.DataFrame(dict(zip(SCHEMA, kept, strict=True)))))
        self.limits_ms[number] = judgement.limit_ms

    def _doubted(self, rule: Rule, breach: Truth, at: Positions) -> Truth:
        for doubt in DOUBTS if breach.possible.any() else ():
            doubtful = self._scene.timeline.listed("doubt", doubt)
            if doubtful is not None and (rule.region or doubt != "out_of_order"):  # which the hints point out
                breach = breach.unsure([doubt], doubtful[at])
        return breach.unsure(missing_backbone(self._scene, rule))

    def _follows_from_another(self, rule: Rule, own: pl.DataFrame) -> Mask:
        """One slip gives one finding: a rule is silent in a run where one that it yields to has failed already."""
        follows = filled(False, len(own))
        others = [self._slips[other] for other in rule.yields_to if other in self._slips]
        if not others:
            return follows
        slips = pl.concat(others)
        for outcome in (UNKNOWN, VIOLATED):
            first = (
                slips.filter(slips["outcome"] >= outcome).group_by("run").agg(first=pl.col("decided").min())
            )
            since = own.join(first, on="run", how="left", maintain_order="left")["first"]
            follows |= (own["outcome"] == outcome) & (since <= own["decided"]).fill_null(False)
        return follows

    def _missing_facts(self, breach: Truth, outcome: pl.Series) -> pl.Series:
        reasons = sorted({reason for reason, _ in breach.gaps})
        bits = filled(0, len(outcome), pl.UInt64)
        for reason, where in breach.gaps:
            bits |= (where & (outcome == UNKNOWN)).cast(pl.UInt64) * (1 << reasons.index(reason))
        distinct = bits.unique().sort()
        first = len(self.missing)
        self.missing += [tuple(r for bit, r in enumerate(reasons) if code >> bit & 1) for code in distinct]
        return distinct.search_sorted(bits) + first

    def _once(self, rule: Rule, frame: pl.DataFrame) -> pl.DataFrame:
        if rule.once_per is None or len(frame) == 1:
            return frame
        timeline = self._scene.timeline
        group = (timeline.run if rule.once_per == "run" else timeline.incident)[frame["at"]]
        heaviest_first = frame.select(
            pl.arg_sort_by("outcome", descending=True, maintain_order=True)
        ).to_series()
        return frame[heaviest_first.filter(group[heaviest_first].is_first_distinct()).sort()]


def _judge(scene: Scene, pattern: model.Pattern, at: Positions) -> Judgement:
    match pattern:
        case model.Response():
            return judge_response(scene, pattern, at)
        case model.Procedure():
            return judge_procedure(scene, pattern, at)
        case model.Recurrence():
            return judge_recurrence(scene, pattern, at)
        case model.Precedence():
            return judge_precedence(scene, pattern, at)
        case model.Prohibition():
            return judge_prohibition(scene, pattern, at)
        case model.Exclusion():
            return judge_exclusion(scene, pattern, at)
    assert_never(pattern)


def _outcomes(breach: Truth, pending: Mask | None) -> pl.Series:
    outcome = breach.possible.cast(pl.UInt8) * UNKNOWN + breach.sure.cast(pl.UInt8)
    for waiting in (pending, *(where for reason, where in breach.gaps if reason == "log_end")):
        if waiting is not None:
            outcome = outcome.zip_with(~waiting, pl.Series([PENDING], dtype=pl.UInt8))
    return outcome


def _worth_reporting(rule: Rule, outcome: pl.Series) -> Mask:
    """A hint that might apply is noise, and a plausibility check is no duty that one could meet."""
    if rule.region is None:
        return outcome == VIOLATED
    return outcome != UNKNOWN if rule.severity == "hint" else filled(True, len(outcome))
