"""An audit encoded for the store. This is the slow half of saving, and it touches no file."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from io import BytesIO

import msgspec
import polars as pl

from ...checker import Audit
from ...checker.identity import finding_ids, input_hash
from ...kb.model import Language

OVERVIEW = "overview"


@dataclass(frozen=True)
class Draft:
    input_hash: str
    overview: str
    options: str
    explanations: dict[str, str]
    translations: list[tuple[Language, str, str]]  # the language, OVERVIEW or a rule's id, and JSON
    tables: dict[str, bytes]
    finding_ids: pl.Series


def draft_of(
    audit: Audit, options: Mapping[str, object], explanation: Callable[[str, Language], object]
) -> Draft:
    rules = audit.findings["rule"].unique().to_list()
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
        {rule: _json(explanation(rule, audit.overview.lang)) for rule in rules},
        [
            *((lang, OVERVIEW, _json(overview)) for lang, overview in audit.translations.items()),
            *((lang, rule, _json(explanation(rule, lang))) for lang in audit.translations for rule in rules),
        ],
        {name: _parquet(table) for name, table in tables.items()},
        ids,
    )


def _json(value: object) -> str:
    return msgspec.json.encode(value).decode()


def _parquet(table: pl.DataFrame) -> bytes:
    out = BytesIO()
    table.write_parquet(out)
    return out.getvalue()
