"""The audit as JSON: the overview's fields, with the result first, and `findings`."""

from typing import BinaryIO

import msgspec
import polars as pl

from ..audit import Audit
from ..say.messages import FACTS

_ISO = "%Y-%m-%dT%H:%M:%S%.f%:z"
_INTERNAL = ("run", "event", "evidence")  # they point into the audit's table of events


def public_findings(findings: pl.DataFrame) -> pl.DataFrame:
    return findings.drop(*_INTERNAL, *FACTS).with_columns(pl.col("time", "due").dt.strftime(_ISO))


def write(audit: Audit, out: BinaryIO) -> None:
    fields = dict.fromkeys(("result", "partial")) | msgspec.structs.asdict(audit.overview)
    out.write(msgspec.json.encode(fields).removesuffix(b"}") + b',"findings":')
    out.write(public_findings(audit.findings).write_json().encode())
    out.write(b"}\n")
