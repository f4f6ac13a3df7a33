"""Decisions on one finding, on all that match, and standing ones."""

import secrets
from collections.abc import Sequence
from typing import Annotated, Any

import polars as pl
from fastapi import APIRouter, Depends, Path, Query, Request, Response
from msgspec.structs import asdict

from ...checker.audit import Overview
from ...checker.say.review import CAUSES
from ...kb import InputError
from ...kb.model import Language, tr
from ..decision_bodies import (
    BulkDecision,
    BulkRequest,
    CauseEntry,
    DecisionRequest,
    DismissalRequest,
    EndingRequest,
)
from ..negotiation import Lang
from ..openapi import JSON, answers, json_response, schema_of, takes
from ..problems import Refusal
from ..services import Server
from ..store import Decision
from ..store.audits import Choice, one_finding
from ..store.records import now
from ..store.search import Filters, matching, period_of
from ..store.standing import Ending, StandingDismissal
from ..submission import decoded
from .languages import wish_of
from .subjects import Named

router = APIRouter(tags=["findings"])
Matching = Annotated[Filters, Query()]
_WHO = {"name": "QM", "reason": "The crew accepted by voice during a radio fault."}
_DISMISSED = {"decision": "dismissed", **_WHO, "cause": "radio_fault"}
_STANDING = {"rule": "harburg/takeover-within-60s", "unit": "RTW 1", "since": "2025-03-01", **_WHO}
_BULK_ANSWERS = answers(BulkDecision, 201) | answers(BulkDecision)


async def _body(request: Request) -> bytes:
    return await request.body()


Body = Annotated[bytes, Depends(_body)]


def _taking(kind: object, example: dict[str, str]) -> dict[str, Any]:
    return takes({JSON: {"schema": schema_of(kind), "example": example}})


@router.get("/v1/causes", responses=answers(list[CauseEntry]))
def list_causes(lang: Lang) -> Response:
    """What a decision may give as its `cause`."""
    return json_response([CauseEntry(cause, label[lang]) for cause, label in CAUSES.items()])


@router.post(
    "/v1/audits/{audit_id}/findings/{finding_id}/decisions",
    status_code=201,
    responses=answers(Decision, 201),
    openapi_extra=_taking(DecisionRequest, _DISMISSED),
)
def decide(audit_id: str, finding_id: str, body: Body, server: Server) -> Response:
    """Adds to the finding's history. The latest decision counts; none is ever changed or removed."""
    decision = decoded(body, DecisionRequest).made()
    server.store.decide_all(audit_id, lambda findings: one_finding(findings, finding_id), decision)
    return json_response(decision, 201)


@router.post(
    "/v1/audits/{audit_id}/decisions",
    status_code=201,
    responses=_BULK_ANSWERS,
    openapi_extra=_taking(BulkRequest, _DISMISSED),
)
def decide_matching(
    audit_id: str, wanted: Matching, body: Body, request: Request, server: Server
) -> Response:
    """Decides all findings that the filters list, in one transaction. If there are none, the status is 200."""
    given, store = decoded(body, BulkRequest), server.store
    choice = _choice(wanted, given, [store.saved(audit_id)], store.translation(audit_id, wish_of(request)))
    return _decided(decision := given.made(), store.decide_all(audit_id, choice, decision))


@router.post(
    "/v1/series/{name}/decisions",
    status_code=201,
    responses=_BULK_ANSWERS,
    openapi_extra=_taking(BulkRequest, _DISMISSED),
)
def decide_matching_in_series(series: Named, wanted: Matching, body: Body, request: Request) -> Response:
    """Decides all findings of the series that the filters list, in one transaction."""
    given = decoded(body, BulkRequest)
    choice = _choice(series.understood(wanted), given, series.overviews(), series.language(wish_of(request)))
    return _decided(decision := given.made(), series.decide_all(choice, decision))


def _choice(
    wanted: Filters, given: BulkRequest, overviews: Sequence[Overview], lang: Language | None
) -> Choice:
    period_of(wanted.since, wanted.before).in_zone(overviews[-1].input.timezone)
    known = {rule.id for overview in overviews for rule in overview.rules}
    if unknown := [rule for rule in wanted.rule if rule not in known]:
        raise InputError(tr("No rule {rule!r} was checked here.", rule=unknown[0]), field="rule")

    def choose(findings: pl.DataFrame) -> pl.DataFrame:
        found = matching(findings, wanted, lang)
        if given.expected not in (None, len(found)):
            cause = tr("{count} findings match now, and not {expected}, so none was decided.")
            said = cause.format(count=len(found), expected=given.expected)
            raise Refusal(409, said, tr("Look at the list again."), field="expected")
        return found

    return choose


def _decided(decision: Decision, count: int) -> Response:
    return json_response(BulkDecision(**asdict(decision), decided=count), 201 if count else 200)


@router.get("/v1/series/{name}/dismissals", responses=answers(list[StandingDismissal]))
def list_dismissals(series: Named) -> Response:
    """The standing dismissals of a series, the oldest first, with those that were ended."""
    return json_response(series.dismissals())


@router.post(
    "/v1/series/{name}/dismissals",
    status_code=201,
    responses=answers(StandingDismissal, 201),
    openapi_extra=_taking(DismissalRequest, _STANDING),
)
def begin_dismissal(series: Named, body: Body) -> Response:
    """Dismisses the undecided findings that meet its terms, and those that later exports bring."""
    dismissal = decoded(body, DismissalRequest).made(secrets.token_hex(8))
    series.begin_dismissal(dismissal)
    return json_response(series.dismissal(dismissal.id), 201)


@router.post(
    "/v1/series/{name}/dismissals/{dismissal_id}/end",
    responses=answers(StandingDismissal),
    openapi_extra=_taking(EndingRequest, {"name": "QM", "reason": "The radio was repaired."}),
)
def end_dismissal(
    series: Named, dismissal_id: Annotated[str, Path(description="The standing dismissal's id.")], body: Body
) -> Response:
    """It stays on record, and covers no further export."""
    given = decoded(body, EndingRequest)
    series.end_dismissal(dismissal_id, Ending(given.name.strip(), given.reason.strip(), now(), given.reopen))
    return json_response(series.dismissal(dismissal_id))
