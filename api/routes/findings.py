"""A saved audit's findings."""

from collections.abc import Callable
from typing import Annotated

import polars as pl
from fastapi import APIRouter, Query, Request, Response
from msgspec import Raw, Struct

from ...checker.rulebook import Explanation
from ...checker.say.messages import FACTS, with_labels, with_messages
from ...kb.model import Language
from ..bodies import SavedEvent, SavedFinding
from ..openapi import answers, json_response
from ..services import Server
from ..store import Decision
from ..store.audits import one_finding
from ..store.search import FindingFilter, events_around, matching
from ..web.wording import Worded, Wording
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


Wanted = Annotated[FindingFilter, Query()]


def _rows(table: pl.DataFrame) -> str:
    table = table.drop(*FACTS, "labels", strict=False)
    return table.with_columns(pl.selectors.datetime().dt.strftime("%Y-%m-%dT%H:%M:%S%.f%:z")).write_json()


def _shown(found: pl.DataFrame, wording: Wording, lang: Language | None, own: Callable[[], Language]) -> str:
    return _rows(wording.findings(with_messages(found, lang) if lang else found, lambda: lang or own()))


def finding_page(
    findings: pl.DataFrame,
    wanted: FindingFilter,
    wording: Wording,
    lang: Language | None,
    own: Callable[[], Language],
) -> Response:
    """`own` gives the language that the findings have."""
    found = matching(findings, wanted, lang)
    page = Raw(_shown(found.slice(wanted.offset, wanted.limit), wording, lang, own))
    return json_response(
        {"total": len(found), "offset": wanted.offset, "limit": wanted.limit, "findings": page}
    )


@router.get("", responses=answers(FindingPage))
def list_findings(
    audit_id: str, request: Request, server: Server, wanted: Wanted, wording: Worded
) -> Response:
    """In the order of the log. Filters combine; a repeated filter takes any of its values."""
    findings, lang = server.store.findings(audit_id), server.store.translation(audit_id, wish_of(request))
    return finding_page(findings, wanted, wording, lang, lambda: server.store.saved(audit_id).lang)


@router.get("/{finding_id}", responses=answers(FindingDetail))
def get_finding(
    audit_id: str, finding_id: str, server: Server, wording: Worded, lang: Translation
) -> Response:
    found = one_finding(server.store.findings(audit_id), finding_id)
    finding = found.row(0, named=True)
    total, events = events_around(server.store.table(audit_id, "events"), finding)
    detail = {
        "finding": Raw(_shown(found, wording, lang, lambda: server.store.saved(audit_id).lang)[1:-1]),
        "decisions": server.store.decisions(audit_id, finding_id),
        "explanation": Raw(server.store.explanation(audit_id, finding["rule"], lang)),
        "events": Raw(_rows(with_labels(events, lang) if lang else events)),
        "events_total": total,
    }
    return json_response(detail)
