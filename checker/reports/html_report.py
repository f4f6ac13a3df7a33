"""The audit as one HTML file that needs nothing else and prints on A4."""

from functools import partial
from typing import Any, BinaryIO

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from ...kb.model import tr
from ..audit import Audit
from ..say.concentrations import concentrations
from ..say.groups import GROUPINGS
from ..say.labels import RESPONSIBLE, SEVERITY
from ..say.pseudonyms import is_pseudonymised
from ..say.review import CAUSES
from . import interval_words, method, samples, words
from .drawing import charts, trend_chart
from .drawing.timeline import timeline
from .figures import Figures
from .lead import lead_to_sign
from .options import PLAIN, ReportOptions
from .plain import printable
from .selection import decisions_of, groups_of

MOST_UNITS = 150
MOST_FOR_A_STATION = 1000  # breaches; a station has to see what it is to answer for


def write(audit: Audit, out: BinaryIO, options: ReportOptions = PLAIN) -> None:
    figures = Figures(audit, options.targets)
    units = sorted(figures.statistics.units, key=lambda u: (-u.tally.breaches, -u.tally.unknown, u.unit))
    page = _render(
        "report.html",
        figures,
        options,
        uncheckable=[rule for rule in audit.overview.rules if not rule.checkable],
        units=units[:MOST_UNITS],
        groups=groups_of(audit),
        decisions=decisions_of(audit),
        sample_blocks=samples.blocks(audit),
    )
    out.write(page.encode())


def write_station_form(audit: Audit, whole: Audit, out: BinaryIO, options: ReportOptions) -> None:
    """`audit` is the station's part of `whole`, of which the form gives only sums."""
    everyone = Figures(whole).cases
    standing = [row for row in concentrations(everyone, ["station"]) if row.group == options.station]
    groups = groups_of(audit, MOST_FOR_A_STATION)
    page = _render(
        "station.html",
        Figures(audit, options.targets),
        options,
        everyone=everyone,
        standing=standing,
        groups=groups,
    )
    out.write(page.encode())


def _render(template: str, figures: Figures, options: ReportOptions, **more: object) -> str:
    audit, statistics = figures.cases.audit, figures.statistics
    lang = audit.overview.lang
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_shown,
    )
    environment.filters |= {
        name: partial(getattr(words, name), lang=lang)
        for name in ("number", "compliance", "portion", "moment", "month")
    }
    environment.filters["seconds"] = words.seconds
    environment.globals |= {
        "_": lambda message: tr(message)[lang],
        "h": {key: heading[lang] for key, heading in words.HEADINGS.items()},
        "timeline": partial(timeline, audit.events, lang=lang),
        **{"lang": lang, "words": words, "interval_words": interval_words, "method": method},
        **{"charts": charts, "trend_chart": trend_chart, "reviewed": bool(statistics.total.dismissed)},
        **{"SEVERITY": SEVERITY, "RESPONSIBLE": RESPONSIBLE, "CAUSES": CAUSES, "GROUPINGS": GROUPINGS},
    }
    return environment.get_template(template).render(
        audit=audit,
        overview=audit.overview,
        period=method.covered(audit),
        lead=lead_to_sign(audit.overview),
        figures=figures,
        statistics=statistics,
        rules=figures.cases.rules,
        options=options,
        pseudonymised=is_pseudonymised(audit.overview),
        **more,
    )


def _shown(value: Any) -> Any:
    """Control characters go too: the file may well be shown in a terminal."""
    if isinstance(value, str) and not isinstance(value, Markup):
        return printable(value.replace("\r\n", " ").replace("\n", " ").replace("\t", " "))
    return value
