"""Series of audits."""

from typing import Annotated, Any

from fastapi import APIRouter, Request, Response
from msgspec import Meta, Struct
from msgspec.structs import asdict

from ...checker import Audit
from ...checker.audit import Overview
from ...checker.series.period import Scope, SeriesAudit
from ..bodies import SeriesFinding
from ..openapi import answers, json_response
from ..services import Server
from ..store import Series
from ..store.records import Review, SeriesEntry
from ..web.wording import Worded
from .findings import Wanted, finding_page
from .languages import wish_of
from .subjects import Named, SeriesSubject

router = APIRouter(prefix="/v1/series", tags=["series"])


class SeriesList(Struct):
    """All series."""

    series: Annotated[list[SeriesEntry], Meta(description="In the order of their names.")]


class SavedSeries(Overview, frozen=True, kw_only=True):
    """A period of a series, summed up like one audit."""

    name: Annotated[str, Meta(description="The name of the series.")]
    scope: Annotated[Scope, Meta(description="The period, its audits, and what breaks its trend.")]
    review: Annotated[Review, Meta(description="The period's findings by their latest decision.")]
    options: Annotated[
        dict[str, Any], Meta(description="What the next export inherits; files by their `name`.")
    ]


class SeriesFindingPage(Struct):
    """Some of the findings of a series."""

    total: Annotated[int, Meta(description="How many match the filters.")]
    offset: Annotated[int, Meta(description="How many were skipped.")]
    limit: Annotated[int, Meta(description="How many were asked for.")]
    findings: Annotated[list[SeriesFinding], Meta(description="In the order of time.")]


@router.get("", responses=answers(SeriesList))
def list_series(server: Server) -> Response:
    """A series is made by saving an audit with `series`."""
    return json_response(SeriesList(Series.entries(server.store)))


@router.get("/{name}", responses=answers(SavedSeries))
def get_series(series: Named, subject: SeriesSubject) -> Response:
    """The result of the whole series, or of a period. Each run counts once."""

    def summed_up(audit: Audit) -> SavedSeries:
        assert isinstance(audit, SeriesAudit)
        rulings = dict(audit.findings["decision"].value_counts().iter_rows())
        review = Review(*(rulings.get(ruling, 0) for ruling in ("confirmed", "dismissed", None)))
        remembered = series.remembered()
        options = remembered.options | {
            option: {"name": file.name} for option, file in remembered.files.items()
        }
        return SavedSeries(
            **asdict(audit.overview), name=series.name, scope=audit.scope, review=review, options=options
        )

    return json_response(subject.cached("overview", summed_up))


@router.delete("/{name}", status_code=204)
def delete_series(series: Named, server: Server) -> Response:
    """Removes all its audits, and with the last its settings, standing dismissals and pseudonyms."""
    for audit_id in series.members():
        server.delete_audit(audit_id)
    return Response(status_code=204)


@router.get("/{name}/findings", responses=answers(SeriesFindingPage))
def list_series_findings(series: Named, request: Request, wanted: Wanted, wording: Worded) -> Response:
    """With the filters of an audit's findings. Each finding appears once, and names its `audit`."""
    lang = series.language(wish_of(request))
    return finding_page(series.findings(), series.understood(wanted), wording, lang, lambda: lang)
