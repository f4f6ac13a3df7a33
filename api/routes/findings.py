"""A saved audit's findings and their review."""

from typing import Annotated

import polars as pl
from fastapi import APIRouter, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from msgspec import Meta, Raw, Struct

from ...checker.rulebook import Explanation
from ...checker.say.messages import FACTS, with_labels, with_messages
from ..bodies import SavedEvent, SavedFinding
from ..openapi import JSON, answers, json_response, schema_of, takes
from ..services import Server
from ..store import Decision, Ruling
from ..store.audits import one_finding
from ..store.search import FindingFilter, events_around, matching
from ..submission import decoded
from ..web.wording import Worded
from .languages import Translation, wish_of

router = APIRouter(prefix="/v1/audits/{audit_id}/findings", tags=["findings"])


class FindingPage(Struct):
    total: int
    offset: int
    limit: int
    findings: list[SavedFinding]


class FindingDetail(Struct):
    """`decisions` begin with the oldest, and `explanation` is the rule's at the time of the check. `events`
    are those of the incident, or of the run if it has no number: at most 2000 of `events_total`."""

    finding: SavedFinding
    decisions: list[Decision]
    explanation: Explanation
    events: list[SavedEvent]
    events_total: int


class DecisionRequest(Struct, forbid_unknown_fields=True):
    decision: Ruling
    name: Annotated[str, Meta(pattern=r"\S", max_length=200)]
    reason: Annotated[str, Meta(pattern=r"\S", max_length=4000)]


_REASON = "The crew accepted by voice during a radio fault."
_EXAMPLE = {"decision": "dismissed", "name": "QM", "reason": _REASON}
_BODY = takes({JSON: {"schema": schema_of(DecisionRequest), "example": _EXAMPLE}})
Wanted = Annotated[FindingFilter, Query()]


def _rows(table: pl.DataFrame) -> str:
    table = table.drop(*FACTS, "labels", strict=False)
    return table.with_columns(pl.selectors.datetime().dt.strftime("%Y-%m-%dT%H:%M:%S%.f%:z")).write_json()


def _shown(found: pl.DataFrame, audit_id: str, server: Server, wording: Worded, lang: Translation) -> str:
    found = with_messages(found, lang) if lang else found
    return _rows(wording.findings(found, lambda: server.store.saved(audit_id, lang).lang))


@router.get("", responses=answers(FindingPage))
def list_findings(
    audit_id: str, request: Request, server: Server, wanted: Wanted, wording: Worded
) -> Response:
    """In the order of the log. Filters combine; a repeated filter takes any of its values."""
    findings, lang = server.store.findings(audit_id), server.store.translation(audit_id, wish_of(request))
    found = matching(with_messages(findings, lang) if lang and wanted.text else findings, wanted)
    page = Raw(_shown(found.slice(wanted.offset, wanted.limit), audit_id, server, wording, lang))
    place = {"total": len(found), "offset": wanted.offset, "limit": wanted.limit}
    return json_response({**place, "findings": page})


@router.get("/{finding_id}", responses=answers(FindingDetail))
def get_finding(
    audit_id: str, finding_id: str, server: Server, wording: Worded, lang: Translation
) -> Response:
    found = one_finding(server.store.findings(audit_id), finding_id)
    finding = found.row(0, named=True)
    total, events = events_around(server.store.table(audit_id, "events"), finding)
    detail = {
        "finding": Raw(_shown(found, audit_id, server, wording, lang)[1:-1]),
        "decisions": server.store.decisions(audit_id, finding_id),
        "explanation": Raw(server.store.explanation(audit_id, finding["rule"], lang)),
        "events": Raw(_rows(with_labels(events, lang) if lang else events)),
        "events_total": total,
    }
    return json_response(detail)


@router.post(
    "/{finding_id}/decisions", status_code=201, responses=answers(Decision, 201), openapi_extra=_BODY
)
async def decide(audit_id: str, finding_id: str, request: Request, server: Server) -> Response:
    """Adds to the finding's history. The latest decision counts; none is ever changed or removed."""
    given = decoded(await request.body(), DecisionRequest)
    arguments = (audit_id, finding_id, given.decision, given.name.strip(), given.reason.strip())
    return json_response(await run_in_threadpool(server.store.decide, *arguments), 201)
