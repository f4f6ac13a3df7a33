"""An audit encoded for the store. This is the slow half of saving, and it touches no file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from io import BytesIO

import msgspec
import polars as pl

from ...checker import Audit
from ...checker.identity import finding_ids, input_hash, occasions
from ...checker.sampling.saved_log import READING, reading_of
from ...kb.model import Language
from .remembered import NOTHING, Remembered

OVERVIEW = "overview"
ByRule = Mapping[str, object]
Translated = Mapping[Language, ByRule]


@dataclass(frozen=True)
class Draft:
    input_hash: str
    overview: str
    options: str
    explanations: dict[str, str]
    tables: dict[str, bytes]
    finding_ids: pl.Series
    translations: Sequence[tuple[Language, str, str]] = ()  # the language, OVERVIEW or a rule's id, and JSON
    series: str | None = None
    remembered: Remembered = NOTHING


def draft_of(
    audit: Audit, options: Mapping[str, object], explanations: ByRule, translated: Translated | None = None
) -> Draft:
    """In a language that `translated` lacks, the rules keep their `explanations`."""
    stations = audit.events["station"][audit.findings["event"]].cast(pl.String)
    findings = audit.findings.with_columns(ids := finding_ids(audit), occasions(audit), stations)
    tables = {"findings": findings, "events": audit.events, "verdicts": audit.verdicts}
    reading = {READING: reading_of(audit.log)} if audit.log else {}
    translations = [
        (lang, part, as_json(value))
        for lang, overview in audit.translations.items()
        for part, value in {OVERVIEW: overview, **(translated or {}).get(lang, explanations)}.items()
    ]
    return Draft(
        input_hash(audit.overview),
        as_json(audit.overview),
        as_json(options),
        {rule: as_json(explanation) for rule, explanation in explanations.items()},
        {name: _parquet(table) for name, table in tables.items()} | reading,
        ids,
        translations,
    )


def as_json(value: object) -> str:
    return msgspec.json.encode(value).decode()


def _parquet(table: pl.DataFrame) -> bytes:
    out = BytesIO()
    table.write_parquet(out)
    return out.getvalue()
