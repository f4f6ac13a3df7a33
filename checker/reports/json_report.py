"""The audit as JSON: the overview's fields, with the result first, and `findings`."""

from typing import BinaryIO

import msgspec
import polars as pl

from ..audit import Audit
from ..identity import finding_ids, occasions
from ..say.messages import FACTS
from ..series.period import SeriesAudit
from .options import PLAIN, ReportOptions

_ISO = "%Y-%m-%dT%H:%M:%S%.f%:z"
_INTERNAL = ("run", "event", "evidence")  # they point into the audit's table of events


def public_findings(audit: Audit) -> pl.DataFrame:
    findings = audit.findings
    names = (findings["id"] if "id" in findings else finding_ids(audit), occasions(audit))
    shown = (column for column in findings if column.name not in ("id", "occasion", *_INTERNAL, *FACTS))
    return pl.DataFrame([*names, *shown]).with_columns(pl.col("time", "due").dt.strftime(_ISO))


def write(audit: Audit, out: BinaryIO, options: ReportOptions = PLAIN, *, with_rules: bool = True) -> None:
    added = _added(audit, options)  # which may refuse a target, before anything is written
    fields = dict.fromkeys(("result", "partial")) | msgspec.structs.asdict(audit.overview)
    if not with_rules:
        del fields["rules"]
    out.write(msgspec.json.encode(fields).removesuffix(b"}") + b',"findings":')
    out.write(public_findings(audit).write_json().encode())
    out.write(b"," + msgspec.json.encode(added)[1:] + b"\n" if added else b"}\n")


def _added(audit: Audit, options: ReportOptions) -> dict[str, object]:
    """What options, a series and spot checks add after the fields of a plain check."""
    added: dict[str, object] = {**options.sign_off}
    if isinstance(audit, SeriesAudit):
        added["scope"] = audit.scope
    if options.figures or options.targets:
        from .figures import Figures

        added["figures"] = Figures(audit, options.targets).everything()
    if audit.samples:
        from .samples import spot_checks

        added["samples"] = spot_checks(audit)
    return added
