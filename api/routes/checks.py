"""Checks that store nothing."""

from collections.abc import Callable
from typing import Annotated, TypeVar

from fastapi import APIRouter, Query, Request, Response

from ...kb import KnowledgeBase
from ...kb.model import Language, tr
from .. import jobs
from ..bodies import TAKES_A_LOG, CheckResult
from ..inspection import Inspection
from ..negotiation import language_of
from ..openapi import JSON, answers, json_response
from ..problems import Refusal
from ..progress import Progress, Report
from ..services import Server, Services
from ..submission import CheckOptions, Submission, receive

T = TypeVar("T")
Job = Callable[[KnowledgeBase, Submission, Language, Report], T]
ProgressId = Annotated[
    str | None,
    Query(max_length=64, description="An id of your choice, to poll at /v1/progress/{progress_id}."),
]
router = APIRouter(tags=["checks"])


async def run_on_log(job: Job[T], request: Request, server: Services, report: Report) -> T:
    submission = await receive(request, CheckOptions)
    report("waiting", 0, 0)
    lang = language_of(request)
    return await server.work.run(job, server.kb, submission, lang, large=submission.large, report=report)


@router.post("/v1/check", responses=answers(CheckResult), openapi_extra=TAKES_A_LOG)
async def check(request: Request, server: Server, progress: ProgressId = None) -> Response:
    """Checks a log. With `until`, the `pending` findings are the open duties, each with what is `expected`.

    Any option may stand in the query, as it has to if the body is a file. One in the body wins.
    """
    with server.progress.tracking(progress) as report:
        return Response(await run_on_log(jobs.checked, request, server, report), media_type=JSON)


@router.post("/v1/inspect", responses=answers(Inspection), openapi_extra=TAKES_A_LOG)
async def inspect(request: Request, server: Server, progress: ProgressId = None) -> Response:
    """Says how a log is read, as `funkaudit inspect` does: columns, units, channels and assumptions."""
    with server.progress.tracking(progress) as report:
        return Response(await run_on_log(jobs.inspected, request, server, report), media_type=JSON)


@router.get("/v1/progress/{progress_id}", responses=answers(Progress))
async def get_progress(progress_id: str, server: Server) -> Response:
    """How far the request with `?progress=` this id has come. 404 until that request arrives."""
    if progress := server.progress.get(progress_id):
        return json_response(progress)
    raise Refusal(404, tr("No request has this progress id."), field="progress_id")
