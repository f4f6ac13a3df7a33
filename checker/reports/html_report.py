"""The audit as one HTML file that needs nothing else and prints on A4."""

from functools import partial
from typing import Any, BinaryIO

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from ...kb.model import tr
from ..audit import Audit
from ..say.labels import RESPONSIBLE, SEVERITY
from ..say.pseudonyms import is_pseudonymised
from ..say.statistics import statistics
from . import method, words
from .drawing import charts
from .drawing.timeline import timeline
from .lead import lead
from .plain import printable
from .selection import groups_of

MOST_UNITS = 150


def write(audit: Audit, out: BinaryIO) -> None:
    overview, lang, figures = audit.overview, audit.overview.lang, statistics(audit)
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_shown,
    )
    environment.filters |= {
        "number": partial(words.number, lang=lang),
        "percent": lambda tally: words.percent(tally.met, tally.judged, lang),
        "moment": partial(words.moment, lang=lang),
        "month": partial(words.month, lang=lang),
        "seconds": words.seconds,
    }
    environment.globals |= {
        "_": lambda message: tr(message)[lang],
        "h": {key: heading[lang] for key, heading in words.HEADINGS.items()},
        "timeline": partial(timeline, audit.events, lang=lang),
        **{"lang": lang, "words": words, "method": method, "charts": charts},
        **{"SEVERITY": SEVERITY, "RESPONSIBLE": RESPONSIBLE, "reviewed": bool(figures.total.dismissed)},
    }
    units = sorted(figures.units, key=lambda unit: (-unit.tally.breaches, -unit.tally.unknown, unit.unit))
    page = environment.get_template("report.html").render(
        overview=overview,
        lead=lead(overview),
        figures=figures,
        rules={rule.id: rule for rule in overview.rules},
        uncheckable=[rule for rule in overview.rules if not rule.checkable],
        units=units[:MOST_UNITS],
        groups=groups_of(audit),
        pseudonymised=is_pseudonymised(overview),
    )
    out.write(page.encode())


def _shown(value: Any) -> Any:
    """Control characters go too: the file may well be shown in a terminal."""
    if isinstance(value, str) and not isinstance(value, Markup):
        return printable(value.replace("\r\n", " ").replace("\n", " ").replace("\t", " "))
    return value
