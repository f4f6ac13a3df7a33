"""Brings the catalogues in locales/ up to date with the messages in the source.

usage: scripts/translate [LANGUAGE]     (a language that is named gets new, empty catalogues)
"""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).resolve().parent.parent
PACKAGES = ("kb", "checker", "api", "cli")


def _question(file: Any, *_: object, **__: object) -> Iterator[tuple[int, None, str, list[str]]]:
    """A named query begins with its title."""
    yield 1, None, file.readline().decode().removeprefix("# ").strip(), []


# For each domain: the files that hold its messages, Babel's extractor, and the function that marks them.
DOMAINS: dict[str, list[tuple[str, Any, str]]] = {
    "funkaudit": [("*.py", "python", "tr"), ("templates/*.html", "jinja2", "_"), ("*.rq", _question, "")],
    "page": [("*.js", "javascript", "t")],
}
OPTIONS = {"jsx": False, "parse_template_string": True}


def messages(domain: str) -> Catalog:
    found = Catalog()
    for pattern, extractor, marker in DOMAINS[domain]:
        for path in sorted(path for package in PACKAGES for path in (ROOT / package).rglob(pattern)):
            extracted = extract_from_file(extractor, path, {marker: None}, ("Translators:",), OPTIONS)
            for _, message, comments, _ in extracted:
                found.add(message, auto_comments=comments)
    return found


def update(path: Path, wanted: Catalog) -> int:
    """Returns how many messages still need a translator."""
    lang = path.parent.parent.name
    catalog = Catalog(lang, project="funkaudit", fuzzy=False)
    if path.exists():
        with path.open("rb") as file:
            catalog = read_po(file, lang, abort_invalid=True)
    catalog.update(wanted, no_fuzzy_matching=True, update_creation_date=False)
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        write_po(file, catalog, width=110, sort_output=True, ignore_obsolete=True)
    return sum(not message.string or message.fuzzy for message in catalog if message.id)


if __name__ == "__main__":
    languages = {*sys.argv[1:], *(folder.parent.name for folder in ROOT.glob("locales/*/LC_MESSAGES"))}
    for domain in DOMAINS:
        wanted = messages(domain)
        for lang in sorted(languages):
            path = Path("locales", lang, "LC_MESSAGES", f"{domain}.po")
            print(f"{path}: {update(ROOT / path, wanted)} to translate")
