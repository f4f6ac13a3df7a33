"""Saved audits."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from msgspec import Struct
from msgspec.structs import replace

from .. import jobs
from ..bodies import TAKES_A_LOG
from ..openapi import answers, json_response
from ..services import Server
from ..store import AuditEntry, SavedAudit
from ..store.search import Paging
from ..web.wording import Worded
from .checks import ProgressId, run_on_log
from .languages import Translation, wish_of

router = APIRouter(prefix="/v1/audits", tags=["audits"])


class AuditPage(Struct):
    total: int
    offset: int
    limit: int
    audits: list[AuditEntry]


@router.post("", status_code=201, responses=answers(SavedAudit, 201), openapi_extra=TAKES_A_LOG)
async def create_audit(request: Request, server: Server, progress: ProgressId = None) -> Response:
    """Checks a log and saves the result. Decisions on earlier audits of the same log carry over."""
    with server.progress.tracking(progress) as report:
        draft = await run_on_log(jobs.drafted, request, server, report)
        audit_id = await run_in_threadpool(server.store.save, draft)
    saved = await run_in_threadpool(server.store.saved, audit_id)
    return json_response(saved, 201, {"Location": f"{router.prefix}/{audit_id}"})


@router.get("", responses=answers(AuditPage))
def list_audits(
    request: Request, server: Server, paging: Annotated[Paging, Query()], wording: Worded
) -> Response:
    """The newest first."""
    total, entries = server.store.entries(paging.offset, paging.limit, wish_of(request))
    entries = [
        replace(entry, limitations=tuple(wording.sentence(said, entry.lang) for said in entry.limitations))
        for entry in entries
    ]
    return json_response(AuditPage(total, paging.offset, paging.limit, entries))


@router.get("/{audit_id}", responses=answers(SavedAudit))
def get_audit(audit_id: str, server: Server, wording: Worded, lang: Translation) -> Response:
    return json_response(wording.overview(server.store.saved(audit_id, lang)))


@router.delete("/{audit_id}", status_code=204)
def delete_audit(audit_id: str, server: Server) -> Response:
    """Removes the audit with its events, findings and decisions, also from the SPARQL index."""
    server.delete_audit(audit_id)
    return Response(status_code=204)
