"""An audit encoded for the store. This is the slow half of saving, and it touches no file."""

from collections.abc import Mapping
from dataclasses import dataclass
from io import BytesIO

import msgspec
import polars as pl

from ...checker import Audit
from ...checker.identity import finding_ids, input_hash


@dataclass(frozen=True)
class Draft:
    input_hash: str
    overview: str
    options: str
    explanations: dict[str, str]
    tables: dict[str, bytes]
    finding_ids: pl.Series


def draft_of(audit: Audit, options: Mapping[str, object], explanations: Mapping[str, object]) -> Draft:
    ids = finding_ids(audit)
    tables = {
        "findings": audit.findings.with_columns(ids),
        "events": audit.events,
        "verdicts": audit.verdicts,
    }
    return Draft(
        input_hash(audit.overview),
        _json(audit.overview),
        _json(options),
        {rule: _json(explanation) for rule, explanation in explanations.items()},
        {name: _parquet(table) for name, table in tables.items()},
        ids,
    )


def _json(value: object) -> str:
    return msgspec.json.encode(value).decode()


def _parquet(table: pl.DataFrame) -> bytes:
    out = BytesIO()
    table.write_parquet(out)
    return out.getvalue()
