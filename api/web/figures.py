"""What the page's views of figures show, each in one answer with its charts."""

from fastapi import APIRouter, Response

from ...checker import Audit
from ...checker.reports.drawing.charts import share_chart, spread_chart
from ...checker.reports.drawing.trend_chart import trend_charts
from ...checker.reports.figures import Figures
from ...checker.say.cases import Cases
from ...checker.say.concentrations import concentrations
from ...checker.say.spread import spreads
from ..negotiation import Lang
from ..routes.both import get_for_both
from ..routes.figures import Duty, Party, worked_out
from ..routes.subjects import Subject
from ..services import Server

router = APIRouter(prefix="/v1/page")


@get_for_both(router, "/overview")
async def get_overview(subject: Subject, server: Server, lang: Lang) -> Response:
    def compute(audit: Audit) -> dict[str, object]:
        figures = Figures(audit)
        charts = trend_charts(figures.statistics.trend, figures.scope, lang)
        return {"statistics": figures.statistics, "summary": figures.summary, "charts": [*map(str, charts)]}

    return await worked_out(subject, server, ("overview", lang), compute)


@get_for_both(router, "/where")
async def get_where(
    subject: Subject, server: Server, lang: Lang, responsible: Party = "crew", rule: Duty = None
) -> Response:
    def compute(audit: Audit) -> dict[str, object]:
        cases = Cases(audit)
        rows = concentrations(cases, responsible=responsible, rule=rule)
        drawn = {by: [row for row in rows if row.by == by] for by in ("hour", "weekday")}
        rules = [rule] if rule else [r.id for r in audit.overview.rules if r.responsible == responsible]
        return {
            "rows": rows,
            "charts": {by: str(share_chart(own, lang)) for by, own in drawn.items() if own},
            "deadlines": [(spread, str(spread_chart(spread, lang))) for spread in spreads(cases, rules)],
        }

    return await worked_out(subject, server, ("where", lang, responsible, rule), compute)
