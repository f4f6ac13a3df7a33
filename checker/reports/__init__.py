"""Writes an audit in one of several formats. Each has a module here with a function `write(audit, out)`."""

from importlib import import_module
from typing import BinaryIO, Literal

from ..audit import Audit

Format = Literal["text", "json", "csv", "xlsx", "html", "ttl"]


def write_report(audit: Audit, report_format: Format, out: BinaryIO) -> None:
    # Imported on demand: the libraries behind some formats take longer to load than a check takes.
    import_module(f".{report_format}_report", __name__).write(audit, out)
