"""Writes an audit in one of several formats. Each has a module here with a function `write`."""

from dataclasses import replace
from importlib import import_module
from typing import BinaryIO, Literal

from ..audit import Audit, Overview
from ..say.pseudonyms import is_pseudonymised, pseudonymise
from ..say.station import first_event_of, of_station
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
    elif report_format == "html" and event is not None:
        writer.write_station_form(audit, whole, out, options)
    else:
        writer.write(audit, out, options)
    return audit.overview
