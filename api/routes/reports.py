"""Reports on a saved audit or a period of a series, with its review."""

import datetime
from io import BytesIO
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Query, Response
from fastapi.concurrency import run_in_threadpool

from ...checker import Audit
from ...checker.reports import Format, ReportOptions, ttl_report, write_report
from ...checker.say.targets import read_targets
from ..openapi import JSON, schema_of
from ..report_bodies import JsonReport
from ..services import Server
from ..store.samples import with_samples
from . import figures
from .both import get_for_both
from .figures import Targets
from .subjects import Subject

router = APIRouter(prefix="/v1")
router.include_router(figures.router)
SMALL_EVENTS = 2000
MEDIA_TYPES = {
    "text": "text/plain",
    "json": JSON,
    "csv": "text/csv",
    "html": "text/html",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "ttl": "text/turtle",
}
_CONTENT = {kind: {"schema": schema_of(JsonReport)} if kind == JSON else {} for kind in MEDIA_TYPES.values()}
_FILE: dict[int | str, dict[str, Any]] = {200: {"content": _CONTENT}}
Words = str | None


async def _options(
    pseudonymise: Annotated[
        bool, Query(description="Without call signs, stations, incident numbers, names and free text.")
    ] = False,
    auditor: Annotated[Words, Query(description="Who signs the report. Up to 200 characters.")] = None,
    date: Annotated[datetime.date | None, Query(description="The date that the report bears.")] = None,
    conclusion: Annotated[Words, Query(description="The auditor's own. Up to 4,000 characters.")] = None,
    station: Annotated[
        Words, Query(description="Only this station's part, with room for its statement.")
    ] = None,
    target: Targets = (),
    with_figures: Annotated[bool, Query(alias="figures", description="Adds `figures` to JSON.")] = False,
) -> ReportOptions:
    return ReportOptions(
        auditor=auditor,
        date=date,
        conclusion=conclusion,
        station=station,
        targets=read_targets(target),
        figures=with_figures,
        pseudonymise=pseudonymise,
    )


@get_for_both(router, "/report", response_class=Response, responses=_FILE)
async def get_report(
    subject: Subject,
    server: Server,
    options: Annotated[ReportOptions, Depends(_options)],
    report_format: Annotated[Format, Query(alias="format", description="The kind of file.")] = "json",
) -> Response:
    """The report of `funkaudit check --format`, with the decisions, as a download."""
    audit = await run_in_threadpool(subject.audit)
    if options.station is None:
        audit = await run_in_threadpool(with_samples, audit, server.store, subject.audit_id)
    large = len(audit.events) > SMALL_EVENTS
    content = await server.work.run(_report, audit, subject.audit_id, report_format, options, large=large)
    stem = subject.file_stem(pseudonymised=options.pseudonymise)
    name = f"{stem}.{'txt' if report_format == 'text' else report_format}"
    headers = {"Content-Disposition": f'attachment; filename="{name}"', "Content-Security-Policy": "sandbox"}
    return Response(content, headers=headers, media_type=MEDIA_TYPES[report_format])


def _report(audit: Audit, audit_id: str | None, report_format: Format, options: ReportOptions) -> bytes:
    out = BytesIO()
    if report_format == "ttl" and audit_id and not options.pseudonymise and options.station is None:
        ttl_report.write(audit, out, audit_id)  # under the names that /sparql gives it
    else:
        write_report(audit, report_format, out, options)
    return out.getvalue()
