"""Writes an audit in one of several formats. Each has a module here with a function `write`."""

from collections.abc import Callable
from dataclasses import replace
from importlib import import_module
from io import BytesIO
from typing import BinaryIO, Literal

import msgspec

from ..audit import Audit, Overview
from ..say.pseudonyms import is_pseudonymised, pseudonymise
from ..say.station import first_event_of, of_station
from ..series.period import SeriesAudit
from .options import PLAIN
from .options import ReportOptions as ReportOptions

Format = Literal["text", "json", "csv", "xlsx", "html", "ttl"]


def write_report(
    audit: Audit, report_format: Format, out: BinaryIO, options: ReportOptions = PLAIN
) -> Overview:
    """Gives the overview of what it wrote, which may be one station's, or pseudonymised."""
    event = None if options.station is None else first_event_of(audit.events, options.station)
    whole = audit = pseudonymise(audit) if options.pseudonymise else audit
    if is_pseudonymised(audit.overview):
        options = replace(options, auditor=None, conclusion=None)
    if event is not None:  # by then it may bear its pseudonym
        options = replace(options, station=whole.events["station"][event])
        audit = of_station(whole, whole.events["station"][event])
    # Imported on demand: the libraries behind some formats take longer to load than a check takes.
    writer = import_module(f".{report_format}_report", __name__)
    if report_format == "ttl":
        writer.write(audit, out)
    elif report_format == "json":
        _write_json(writer.write, audit, out, options)
    elif report_format == "html" and event is not None:
        writer.write_station_form(audit, whole, out, options)
    else:
        writer.write(audit, out, options)
    return audit.overview


def _write_json(
    write: Callable[[Audit, BinaryIO], None], audit: Audit, out: BinaryIO, options: ReportOptions
) -> None:
    """What options, a series and spot checks add comes after the fields of a plain check."""
    added: dict[str, object] = {**options.sign_off}
    if isinstance(audit, SeriesAudit):
        added["scope"] = audit.scope
    if options.figures or options.targets:
        from .figures import Figures

        added["figures"] = Figures(audit, options.targets).everything()
    if audit.samples:
        from .samples import spot_checks

        added["samples"] = spot_checks(audit)
    if not added:
        write(audit, out)
        return
    plain = BytesIO()
    write(audit, plain)
    out.write(plain.getvalue().removesuffix(b"}\n") + b"," + msgspec.json.encode(added)[1:] + b"\n")
