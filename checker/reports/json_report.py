"""The audit as JSON: the overview's fields, with the result first, and `findings`."""

from typing import BinaryIO

import msgspec
import polars as pl

from ..audit import Audit
from ..identity import finding_ids, occasions
from ..say.messages import FACTS

_ISO = "%Y-%m-%dT%H:%M:%S%.f%:z"
_INTERNAL = ("run", "event", "evidence")  # they point into the audit's table of events


def public_findings(audit: Audit) -> pl.DataFrame:
    findings = audit.findings
    names = (findings["id"] if "id" in findings else finding_ids(audit), occasions(audit))
    shown = (column for column in findings if column.name not in ("id", "occasion", *_INTERNAL, *FACTS))
    return pl.DataFrame([*names, *shown]).with_columns(pl.col("time", "due").dt.strftime(_ISO))


def write(audit: Audit, out: BinaryIO, *, with_rules: bool = True) -> None:
    fields = dict.fromkeys(("result", "partial")) | msgspec.structs.asdict(audit.overview)
    if not with_rules:
        del fields["rules"]
    out.write(msgspec.json.encode(fields).removesuffix(b"}") + b',"findings":')
    out.write(public_findings(audit).write_json().encode())
    out.write(b"}\n")
