"""The statements that lead from each format version to the next. A released one never changes."""

APPLICATION_ID = int.from_bytes(b"funk")


def _append_only(table: str, owner: str, owners: str, key: str) -> tuple[str, ...]:
    """Rows go only with what they belong to."""
    refuse = f"BEGIN SELECT RAISE(ABORT, '{table} are append-only'); END"
    return (
        f"CREATE TRIGGER {table}_never_change BEFORE UPDATE ON {table} {refuse}",
        f"""CREATE TRIGGER {table}_go_only_with_their_{owner} BEFORE DELETE ON {table}
            WHEN EXISTS (SELECT 1 FROM {owners} WHERE {key} = OLD.{owner}) {refuse}""",
    )


_VERSION_1 = (
    """CREATE TABLE audits (
        id TEXT PRIMARY KEY, created TEXT NOT NULL, input_hash TEXT NOT NULL,
        findings INTEGER NOT NULL, options TEXT NOT NULL, overview TEXT NOT NULL)""",
    """CREATE TABLE tables (
        audit TEXT NOT NULL REFERENCES audits ON DELETE CASCADE, name TEXT NOT NULL, parquet BLOB NOT NULL,
        PRIMARY KEY (audit, name))""",
    """CREATE TABLE explanations (
        audit TEXT NOT NULL REFERENCES audits ON DELETE CASCADE, rule TEXT NOT NULL, explanation TEXT NOT NULL,
        PRIMARY KEY (audit, rule))""",
    """CREATE TABLE decisions (
        audit TEXT NOT NULL REFERENCES audits ON DELETE CASCADE, finding TEXT NOT NULL, number INTEGER NOT NULL,
        decision TEXT NOT NULL, name TEXT NOT NULL, reason TEXT NOT NULL, time TEXT NOT NULL,
        PRIMARY KEY (audit, finding, number))""",
    "CREATE INDEX decisions_by_number ON decisions (number)",
    *_append_only("decisions", "audit", "audits", "id"),
    f"PRAGMA application_id = {APPLICATION_ID}",
)
_VERSION_2 = (
    """CREATE TABLE translations (
        audit TEXT NOT NULL REFERENCES audits ON DELETE CASCADE, lang TEXT NOT NULL, part TEXT NOT NULL,
        json TEXT NOT NULL, PRIMARY KEY (audit, lang, part))""",
)
_VERSION_3 = (
    *(f"ALTER TABLE decisions ADD COLUMN {column} TEXT" for column in ("cause", "statement", "standing")),
    "CREATE TABLE series (name TEXT PRIMARY KEY, pseudonym_key BLOB NOT NULL)",
    """CREATE TABLE exports (
        number INTEGER PRIMARY KEY, audit TEXT NOT NULL UNIQUE REFERENCES audits ON DELETE CASCADE,
        series TEXT NOT NULL REFERENCES series, settings TEXT NOT NULL)""",
    """CREATE TABLE settings_files (
        audit TEXT NOT NULL REFERENCES audits ON DELETE CASCADE, option TEXT NOT NULL, name TEXT NOT NULL,
        content BLOB NOT NULL, PRIMARY KEY (audit, option))""",
    """CREATE TABLE pseudonyms (
        series TEXT NOT NULL REFERENCES series ON DELETE CASCADE, kind TEXT NOT NULL, digest BLOB NOT NULL,
        number INTEGER NOT NULL, PRIMARY KEY (series, kind, digest))""",
    """CREATE TABLE dismissals (
        id TEXT PRIMARY KEY, series TEXT NOT NULL REFERENCES series ON DELETE CASCADE, terms TEXT NOT NULL)""",
    """CREATE TABLE endings (
        dismissal TEXT PRIMARY KEY REFERENCES dismissals ON DELETE CASCADE, ending TEXT NOT NULL)""",
    *_append_only("dismissals", "series", "series", "name"),
    *_append_only("endings", "dismissal", "dismissals", "id"),
    """CREATE TABLE samples (
        id TEXT PRIMARY KEY, audit TEXT NOT NULL REFERENCES audits ON DELETE CASCADE, created TEXT NOT NULL,
        draw TEXT NOT NULL)""",
    """CREATE TABLE facts (
        number INTEGER PRIMARY KEY, audit TEXT NOT NULL REFERENCES audits ON DELETE CASCADE,
        sample TEXT REFERENCES samples ON DELETE CASCADE, subject TEXT NOT NULL,
        entry TEXT NOT NULL, findings TEXT NOT NULL)""",
    "CREATE INDEX facts_by_audit ON facts (audit)",
    *_append_only("facts", "audit", "audits", "id"),
)
MIGRATIONS = (_VERSION_1, _VERSION_2, _VERSION_3)
