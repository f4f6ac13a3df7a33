"""Names for a log and for its findings that stay the same from one check to the next.

Stored decisions hang on them, so what goes into them must never change.
"""

from hashlib import sha256

import polars as pl

from .audit import Audit, Overview


def input_hash(overview: Overview) -> str:
    """One file's SHA-256; for several, that of their sorted hashes."""
    hashes = sorted(file.sha256 for file in overview.input.files)
    return hashes[0] if len(hashes) == 1 else sha256("".join(hashes).encode()).hexdigest()


def finding_ids(audit: Audit) -> pl.Series:
    """The outcome counts: who dismissed an `unknown` has not dismissed the `violated` that it may become."""
    trigger = audit.events.select("event", "value")[audit.findings["event"]]
    facts = audit.findings.select(
        "rule", "outcome", "region", "unit", "incident", pl.col("time").dt.epoch("ms")
    )
    key = pl.concat_str(pl.all().cast(pl.String).fill_null(""), separator="\x1f")
    keys = facts.hstack(trigger).select(key=key)
    numbered = keys.select(pl.format("{}\x1f{}", "key", pl.int_range(pl.len()).over("key"))).to_series()
    return pl.Series("id", [sha256(key.encode()).hexdigest()[:16] for key in numbered], dtype=pl.String)
