"""Names for a log and for its findings that stay the same from one check to the next.

Stored decisions hang on them, so what goes into them must never change.
"""

from collections import Counter
from hashlib import sha256

import polars as pl

from .audit import Audit, Overview


def input_hash(overview: Overview) -> str:
    """One file's SHA-256; for several, that of their sorted hashes."""
    hashes = sorted(file.sha256 for file in overview.input.files)
    return hashes[0] if len(hashes) == 1 else sha256("".join(hashes).encode()).hexdigest()


def finding_ids(audit: Audit) -> pl.Series:
    """The outcome counts: who dismissed an `unknown` has not dismissed the `violated` that it may become."""
    return _named(audit, "rule", "outcome", "region", "unit", "incident").alias("id")


def occasions(audit: Audit) -> pl.Series:
    """One for each time that a duty arose, whatever comes of it, and whichever number its run gets later."""
    return _named(audit, "rule", "region", "unit").alias("occasion")


def _named(audit: Audit, *columns: str) -> pl.Series:
    """By these columns, the trigger, and how many findings before it agree in all that."""
    findings = audit.findings
    trigger = (audit.events[name][findings["event"]] for name in ("event", "value"))
    facts = (*(findings[name] for name in columns), findings["time"].cast(pl.Int64), *trigger)
    names, seen = [], Counter[str]()
    for row in zip(*(column.cast(pl.String).to_list() for column in facts), strict=True):
        key = "\x1f".join([word or "" for word in row])
        names.append(sha256(f"{key}\x1f{seen[key]}".encode()).hexdigest()[:16])
        seen[key] += 1
    return pl.Series(names, dtype=pl.String)
