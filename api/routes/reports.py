"""Figures and reports of a saved audit, with its review."""

from io import BytesIO
from typing import Annotated

from fastapi import APIRouter, Query, Response
from fastapi.concurrency import run_in_threadpool

from ...checker import Audit
from ...checker.reports import Format, ttl_report, write_report
from ...checker.say import pseudonyms
from ...checker.say.statistics import Statistics, statistics
from ..openapi import JSON, answers, json_response
from ..services import Server
from ..web.wording import Worded
from .languages import Translation

router = APIRouter(prefix="/v1/audits/{audit_id}", tags=["audits"])
SMALL_EVENTS = 2000
MEDIA_TYPES = {
    "text": "text/plain",
    "json": JSON,
    "csv": "text/csv",
    "html": "text/html",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "ttl": "text/turtle",
}
_CONTENT: dict[str, object] = {media_type: {} for media_type in MEDIA_TYPES.values()}


@router.get("/statistics", responses=answers(Statistics))
async def get_statistics(audit_id: str, server: Server, lang: Translation) -> Response:
    """Compliance by rule, unit and month, and turnout times."""
    figures = await server.work.run(lambda: statistics(server.store.audit(audit_id, lang)), large=False)
    return json_response(figures)


@router.get("/report", response_class=Response, responses={200: {"content": _CONTENT}})
async def get_report(
    audit_id: str,
    server: Server,
    wording: Worded,
    lang: Translation,
    report_format: Annotated[Format, Query(alias="format")] = "json",
    pseudonymise: Annotated[
        bool, Query(description="Without call signs, incident numbers and free text.")
    ] = False,
) -> Response:
    """The report of `funkaudit check --format`, with the decisions, as a download."""
    audit = await run_in_threadpool(lambda: wording.audit(server.store.audit(audit_id, lang)))
    large = len(audit.events) > SMALL_EVENTS
    content = await server.work.run(_report, audit, audit_id, report_format, pseudonymise, large=large)
    name = f"funkaudit-{audit_id}.{'txt' if report_format == 'text' else report_format}"
    headers = {"Content-Disposition": f'attachment; filename="{name}"', "Content-Security-Policy": "sandbox"}
    return Response(content, headers=headers, media_type=MEDIA_TYPES[report_format])


def _report(audit: Audit, audit_id: str, report_format: Format, pseudonymise: bool) -> bytes:
    out = BytesIO()
    if report_format == "ttl" and not pseudonymise:
        ttl_report.write(audit, out, audit_id)  # under the names that /sparql gives it
    else:
        write_report(pseudonyms.pseudonymise(audit) if pseudonymise else audit, report_format, out)
    return out.getvalue()
