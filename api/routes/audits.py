"""Saved audits."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from msgspec import Meta, Struct
from msgspec.structs import replace
from pydantic import Field

from .. import jobs
from ..bodies import TAKES_A_LOG_TO_SAVE
from ..inheriting import inheriting
from ..negotiation import language_of
from ..openapi import answers, json_response
from ..services import Server
from ..store import AuditEntry, SavedAudit, Series
from ..store.records import DamagedAudit
from ..store.search import Paging
from ..submission import SavingOptions, receive
from ..web.wording import Worded
from .checks import ProgressId
from .languages import Translation, wish_of

router = APIRouter(prefix="/v1/audits", tags=["audits"])


class AuditPage(Struct):
    total: int
    offset: int
    limit: int
    audits: list[AuditEntry]
    damaged: Annotated[list[DamagedAudit], Meta(description="The audits of this page that cannot be read.")]


class AuditFilter(Paging):
    series: str | None = Field(None, description="Only the audits of this series.")


@router.post("", status_code=201, responses=answers(SavedAudit, 201), openapi_extra=TAKES_A_LOG_TO_SAVE)
async def create_audit(request: Request, server: Server, progress: ProgressId = None) -> Response:
    """Checks a log and saves the result. Decisions carry over from audits of the same log or series."""
    with server.progress.tracking(progress) as report:
        submission = await run_in_threadpool(inheriting, await receive(request, SavingOptions), server.store)
        report("waiting", 0, 0)
        arguments = (server.kb, submission, language_of(request))
        draft = await server.work.run(jobs.drafted, *arguments, large=submission.large, report=report)
        audit_id = await run_in_threadpool(server.store.save, draft)
        if draft.series:
            await run_in_threadpool(Series(server.store, draft.series).prepare, wish_of(request))
    saved = await run_in_threadpool(server.store.saved, audit_id)
    return json_response(saved, 201, {"Location": f"{router.prefix}/{audit_id}"})


@router.get("", responses=answers(AuditPage))
def list_audits(
    request: Request, server: Server, wanted: Annotated[AuditFilter, Query()], wording: Worded
) -> Response:
    """The newest first."""
    total, entries, damaged = server.store.listing(
        wanted.offset, wanted.limit, wish_of(request), wanted.series
    )
    entries = [
        replace(entry, limitations=tuple(wording.sentence(said, entry.lang) for said in entry.limitations))
        for entry in entries
    ]
    return json_response(AuditPage(total, wanted.offset, wanted.limit, entries, damaged))


@router.get("/{audit_id}", responses=answers(SavedAudit))
def get_audit(audit_id: str, server: Server, wording: Worded, lang: Translation) -> Response:
    return json_response(wording.overview(server.store.saved(audit_id, lang)))


@router.delete("/{audit_id}", status_code=204)
def delete_audit(audit_id: str, server: Server) -> Response:
    """Removes the audit with its events, findings and decisions, also from the SPARQL index."""
    server.delete_audit(audit_id)
    return Response(status_code=204)
