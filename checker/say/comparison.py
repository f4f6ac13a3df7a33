"""The change in compliance from the period before."""

from typing import Annotated, Literal

import polars as pl
from msgspec import Meta, Struct

from ...kb.model import Responsible
from ..audit import Overview
from ..series.period import SeriesAudit
from .cases import NOTHING, Cases, Tally
from .chance import LEVEL
from .trials import ALIKE, standings, trials_of

Movement = Literal["better", "worse", "within_chance", "not_comparable"]


class PartyChange(Struct, frozen=True):
    """One party's compliance in this period and the one before."""

    responsible: Annotated[Responsible, Meta(description="Whose duties these are.")]
    earlier: Annotated[Tally, Meta(description="In the period before.")]
    tally: Annotated[Tally, Meta(description="In this period.")]
    movement: Annotated[
        Movement, Meta(description="`better` and `worse` are beyond chance, after dismissals.")
    ]


def earlier_cases(cases: Cases) -> Cases | None:
    earlier = cases.audit.earlier() if isinstance(cases.audit, SeriesAudit) else None
    return Cases(earlier) if earlier else None


def changes(cases: Cases, earlier: Cases) -> tuple[PartyChange, ...]:
    judged = {party: tally for party, tally in cases.by_party.items() if tally.met + tally.violated}
    return tuple(
        PartyChange(
            party, earlier.by_party.get(party, NOTHING), tally, _movement(cases, earlier, party, len(judged))
        )
        for party, tally in judged.items()
    )


def _movement(cases: Cases, earlier: Cases, party: Responsible, parties: int) -> Movement:
    now, then = (period.by_party.get(party, NOTHING).compliance for period in (cases, earlier))
    if now is None or then is None or not _judged_alike(cases, earlier, party):
        return "not_comparable"
    periods = [
        trials_of(period, pl.col("responsible") == party)
        .select(pl.col(ALIKE).cast(pl.String), "after", "day")
        .with_columns(period=pl.lit(name))
        for name, period in (("worse", cases), ("better", earlier))
    ]
    # Breaches that gather in the earlier period mean that things got better.
    movement: Movement = "better" if now > then else "worse"
    chance = standings(pl.concat(periods), "after", pl.col("period"), pl.col("day"))[movement].chance
    return movement if chance <= LEVEL / 2 / parties else "within_chance"


def _judged_alike(cases: Cases, earlier: Cases, party: Responsible) -> bool:
    def basis(overview: Overview) -> tuple[object, ...]:
        duties = {
            r.id for r in overview.rules if r.checkable and r.responsible == party and r.severity != "hint"
        }
        changed = {p.id: p.seconds for p in overview.parameters if p.seconds != p.default}
        return duties, changed, set(overview.input.records)

    audits = (cases.audit, earlier.audit)
    steady = not any(audit.scope.changes for audit in audits if isinstance(audit, SeriesAudit))
    return steady and basis(audits[0].overview) == basis(audits[1].overview)
