"""The catalogues hold just the messages of the source. `scripts/translate` brings them up to date."""

import re
import runpy
from functools import cache
from string import Formatter

import pytest
from babel.messages.pofile import read_po

from support.ontologies import ROOT

TRANSLATE = runpy.run_path(str(ROOT / "scripts" / "translate.py"))
wanted = cache(TRANSLATE["messages"])
CATALOGUES = [
    (folder.parent.name, domain)
    for folder in sorted(ROOT.glob("locales/*/LC_MESSAGES"))
    for domain in TRANSLATE["DOMAINS"]
]
every_catalogue = pytest.mark.parametrize(("lang", "domain"), CATALOGUES)


def entries(lang, domain):
    with (ROOT / "locales" / lang / "LC_MESSAGES" / f"{domain}.po").open("rb") as file:
        catalog = read_po(file, abort_invalid=True)
    return [message for message in (*catalog, *catalog.obsolete.values()) if message.id]


def placeholders(message):
    try:
        return {
            (name, conversion) for _, name, _, conversion in Formatter().parse(message) if name is not None
        }
    except ValueError:  # a lone brace, in a message that is never filled
        return None


def flags(message):
    return set(re.findall(r"(?<![\w-])--[a-z]+(?:-[a-z]+)*|`funkaudit \w+", message))


@every_catalogue
def test_no_message_is_missing_unused_or_fuzzy(lang, domain):
    used, found = {message.id for message in wanted(domain) if message.id}, entries(lang, domain)
    assert len(used) > 200
    faults = {
        "missing": used - {entry.id for entry in found if entry.string},
        "unused": {entry.id for entry in found} - used,
        "fuzzy": {entry.id for entry in found if entry.fuzzy},
    }
    assert faults == {"missing": set(), "unused": set(), "fuzzy": set()}


@every_catalogue
@pytest.mark.parametrize("kept", [placeholders, flags])
def test_a_translation_keeps(kept, lang, domain):
    assert [e.id for e in entries(lang, domain) if e.string and kept(e.id) != kept(e.string)] == []


def test_the_page_takes_only_messages_that_can_be_collected():
    """A template literal or a variable would stay English, and nothing would say so."""
    scripts = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "api").rglob("*.js"))
    calls = re.findall(r'(?<![\w.])t\(\s*(?:"((?:[^"\\]|\\.)*)"\s*([,)+])\s*("?))?', scripts)
    assert [call for call in calls if not call[0] or call[1:] == (",", '"')] == []
    collected = [message.id for message in wanted("page")]
    spoken = (message.replace(r"\u00a0", "\u00a0") for message, _, _ in calls)
    assert [start for start in spoken if not any(message.startswith(start) for message in collected)] == []
