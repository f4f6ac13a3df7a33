"""Figures and reports of a saved audit or a period of a series, with its review."""

from io import BytesIO
from typing import Annotated, Any

from fastapi import APIRouter, Query, Response
from fastapi.concurrency import run_in_threadpool

from ...checker import Audit
from ...checker.reports import Format, ttl_report, write_report
from ...checker.say import pseudonyms
from ...checker.say.statistics import Statistics, statistics
from ..openapi import JSON, answers, json_response
from ..services import Server
from .subjects import AuditSubject, SeriesSubject

router = APIRouter()
SMALL_EVENTS = 2000
MEDIA_TYPES = {
    "text": "text/plain",
    "json": JSON,
    "csv": "text/csv",
    "html": "text/html",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "ttl": "text/turtle",
}
_FILE: dict[int | str, dict[str, Any]] = {200: {"content": {kind: {} for kind in MEDIA_TYPES.values()}}}
Pseudonymise = Annotated[bool, Query(description="Without call signs, incident numbers and free text.")]
ReportFormat = Annotated[Format, Query(alias="format", description="The kind of file.")]


@router.get("/v1/audits/{audit_id}/statistics", responses=answers(Statistics), tags=["audits"])
async def get_statistics(subject: AuditSubject, server: Server) -> Response:
    """Compliance by rule, unit and month, and turnout times."""
    return json_response(await server.work.run(subject.cached, "statistics", statistics, large=False))


@router.get("/v1/series/{name}/statistics", responses=answers(Statistics), tags=["series"])
async def get_series_statistics(subject: SeriesSubject, server: Server) -> Response:
    """The same figures as for an audit, over a period of the series."""
    return await get_statistics(subject, server)


@router.get("/v1/audits/{audit_id}/report", response_class=Response, responses=_FILE, tags=["audits"])
async def get_report(
    subject: AuditSubject,
    server: Server,
    report_format: ReportFormat = "json",
    pseudonymise: Pseudonymise = False,
) -> Response:
    """The report of `funkaudit check --format`, with the decisions, as a download."""
    audit = await run_in_threadpool(subject.audit)
    large = len(audit.events) > SMALL_EVENTS
    content = await server.work.run(
        _report, audit, subject.audit_id, report_format, pseudonymise, large=large
    )
    name = f"{subject.file_stem}.{'txt' if report_format == 'text' else report_format}"
    headers = {"Content-Disposition": f'attachment; filename="{name}"', "Content-Security-Policy": "sandbox"}
    return Response(content, headers=headers, media_type=MEDIA_TYPES[report_format])


@router.get("/v1/series/{name}/report", response_class=Response, responses=_FILE, tags=["series"])
async def get_series_report(
    subject: SeriesSubject,
    server: Server,
    report_format: ReportFormat = "json",
    pseudonymise: Pseudonymise = False,
) -> Response:
    """The report on a period of the series, as a download."""
    return await get_report(subject, server, report_format, pseudonymise)


def _report(audit: Audit, audit_id: str | None, report_format: Format, pseudonymise: bool) -> bytes:
    out = BytesIO()
    if report_format == "ttl" and audit_id and not pseudonymise:
        ttl_report.write(audit, out, audit_id)  # under the names that /sparql gives it
    else:
        write_report(pseudonyms.pseudonymise(audit) if pseudonymise else audit, report_format, out)
    return out.getvalue()
