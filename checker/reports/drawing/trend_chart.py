"""Compliance over time: a chart for each party, on a scale of its own, with a series' gaps and changes."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date, datetime, time, timedelta
from statistics import median

from markupsafe import Markup

from ....kb.model import DATE, Language, Responsible, tr
from ...say.cases import PARTIES
from ...say.trend import Step, Trend, TrendPoint
from ...series.period import Scope
from ..words import PARTY, compliance, month
from .axis import FEW_CASES, LEFT, RIGHT, Axis
from .svg import HALO, HINT, INK, MUTED, RULE, box, dot, drawing, element, line, text, width_of

TITLES = {
    "day": tr("Compliance by day"),
    "week": tr("Compliance by week"),
    "month": tr("Compliance by month"),
}
_TOP, _BOTTOM = 28, 138
Across = Callable[[date], float]


def trend_charts(trend: Trend, scope: Scope | None, lang: Language) -> list[Markup]:
    """Only of the parties that have a breach, and verdicts in two steps."""
    judged = [point for point in trend.points if point.tally.met + point.tally.violated]
    own = {party: [point for point in judged if point.responsible == party] for party in PARTIES}
    drawn = [party for party, points in own.items() if points[1:] and any(p.tally.violated for p in points)]
    if not drawn:
        return []
    ends = [judged[0].since, _next(judged[-1].since, trend.step)]
    ends += [end for gap in (scope.gaps if scope else ()) for end in (gap.since, gap.before)]
    first, last = min(map(_days, ends)), max(map(_days, ends))

    def across(moment: date) -> float:
        return LEFT + (RIGHT - LEFT) * min(1, max(0, (_days(moment) - first) / (last - first)))

    return [_chart(party, own[party], trend.step, across, scope, lang) for party in drawn]


def _step_label(since: date, step: Step, lang: Language) -> str:
    return month(f"{since:%Y-%m}", lang) if step == "month" else since.strftime(DATE[lang])


def _chart(
    party: Responsible,
    points: Sequence[TrendPoint],
    step: Step,
    across: Across,
    scope: Scope | None,
    lang: Language,
) -> Markup:
    # So that the few hours of a month that an export reaches into do not pass for the month.
    checked = [point.tally.met + point.tally.violated for point in points]
    few = max(FEW_CASES, median(checked) / 5)
    tallies = [point.tally for point in points]
    telling = [tally for tally in tallies if tally.met + tally.violated >= few] or tallies
    shares = [s for t in telling for s in (t.compliance, t.compliance_before_dismissals) if s is not None]
    axis = Axis.around(min(shares), max(shares), top=_TOP, bottom=_BOTTOM)
    places = [(across(p.since) + across(_next(p.since, step))) / 2 for p in points]
    parts = [*_gaps(scope, across, lang), *axis.grid(lang), *_changes(scope, across, lang)]

    def curve(values: Sequence[float | None], **look: str | float) -> Markup:
        """A step without a verdict breaks it, and so does one that has few beside the others."""
        path, follows = "", None
        for point, x, value in zip(points, places, values, strict=True):
            if value is not None and point.tally in telling:
                path += f"{'L' if point.since == follows else 'M'}{x:.1f} {axis.y(value):.1f}"
                follows = _next(point.since, step)
        return element("path", d=path, fill="none", stroke_width=2, **look)

    if any(point.tally.dismissed for point in points):
        dashed: dict[str, str | float] = {"stroke": HINT, "stroke_dasharray": "4 3"}
        parts.append(curve([point.tally.compliance_before_dismissals for point in points], **dashed))
        key = tr("before dismissals")[lang]
        parts.append(element("path", d=f"M{RIGHT - 30} 7h30", stroke_width=2, **dashed))
        parts.append(text(RIGHT - 36, 10, key, "end"))
    parts.append(curve([point.tally.compliance for point in points], stroke=INK))
    free_from = 0.0
    for point, x in zip(points, places, strict=True):
        label, tally = _step_label(point.since, step, lang), point.tally
        if tally.compliance is not None:
            title = element("title", f"{label}: {compliance(tally, lang)}")
            parts.append(dot(x, axis.y(tally.compliance), INK, title, hollow=tally.judged < few))
        if x - (half := width_of(label) / 2) >= free_from and x + half <= RIGHT + 12:
            parts.append(text(x, _BOTTOM + 16, label, "middle", fill=MUTED, font_size=10))
            free_from = x + half + 2
    heading = text(0, 10, f"{TITLES[step][lang]}: {PARTY[party][lang]}", font_weight=600)
    return drawing(RIGHT + 8, _BOTTOM + 22, TITLES[step][lang], heading, *parts)


def _gaps(scope: Scope | None, across: Across, lang: Language) -> Iterator[Markup]:
    for gap in scope.gaps if scope else ():
        x, width, label = across(gap.since), across(gap.before) - across(gap.since), tr("no export")[lang]
        yield box(x, _TOP, max(width, 2), _BOTTOM - _TOP, RULE, fill_opacity=0.6)
        if width_of(label) < width + 12:
            yield text(x + width / 2, _BOTTOM - 6, label, "middle", fill=MUTED, font_size=10)


def _changes(scope: Scope | None, across: Across, lang: Language) -> Iterator[Markup]:
    for x in sorted({across(change.time) for change in (scope.changes if scope else ())}):
        yield line(x, _TOP - 2, x, _BOTTOM, INK, stroke_dasharray="2 2")
        yield text(x, _TOP - 5, tr("changed")[lang], "middle", font_size=10, **HALO)


def _next(since: date, step: Step) -> date:
    if step == "month":
        return (since + timedelta(days=31)).replace(day=1)
    return since + timedelta(days=7 if step == "week" else 1)


def _days(moment: date) -> float:
    """On the local clock."""
    clock = moment.time() if isinstance(moment, datetime) else time.min
    return moment.toordinal() + clock.hour / 24
