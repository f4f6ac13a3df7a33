"""The page names its own settings, and no flag or command."""

import ast
import re

import pytest

from funkaudit.api.web.routes import STATIC
from funkaudit.api.web.wording import HEADER, for_the_page
from funkaudit.checker.logs.layouts.field_labels import LABELS
from funkaudit.checker.logs.layouts.headers import NAMES
from funkaudit.checker.logs.words.steps import MEANINGS
from funkaudit.kb.catalogues import LOCALES
from funkaudit.kb.model import LANGUAGES, tr
from support.audits import log_of, run
from support.calls import save, upload
from support.ontologies import ROOT

OF_THE_COMMAND_LINE = re.compile(r"(?<![\w-])--[a-z]|(?<!\S)-o\b|`funkaudit|\b(?:HEADER|SPALTE|NAME)\b")
NEVER_ON_THE_PAGE = ("simulation", "text_report.py", "server.py", "settings.py", "wording.py", "compiler")
ON_THE_PAGE = {HEADER: "page"}


def sentences(path):
    """Its strings but the docstrings, with a word in place of each placeholder."""
    tree = ast.parse(path.read_text(encoding="utf-8"))
    skipped = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    for node in ast.walk(tree):
        if isinstance(node, ast.JoinedStr):
            skipped |= set(node.values)
            yield "".join(part.value if isinstance(part, ast.Constant) else "word" for part in node.values)
        elif isinstance(node, ast.Constant) and isinstance(node.value, str) and node not in skipped:
            yield node.value


@pytest.mark.parametrize("lang", LANGUAGES)
def test_no_sentence_keeps_a_flag_or_command(lang):
    paths = [path for folder in ("kb", "checker", "api") for path in (ROOT / folder).rglob("*.py")]
    paths = [path for path in paths if not set(path.relative_to(ROOT).parts) & set(NEVER_ON_THE_PAGE)]
    said = [tr(s)[lang] for path in paths for s in sentences(path) if " " in s]
    said = [re.sub(r"\{\w*\}", "word", sentence) for sentence in said]
    naming = [sentence for sentence in said if re.search(r"(?<![\w-])--[a-z]|`funkaudit", sentence)]
    assert len(naming) > 30
    assert [s for s in naming if OF_THE_COMMAND_LINE.search(for_the_page(s, lang))] == []


def test_every_field_has_a_label():
    assert set(LABELS) == {"alarm", *NAMES, *MEANINGS}


def test_the_page_itself_names_no_flag_or_command():
    scripts = "".join(path.read_text(encoding="utf-8") for path in STATIC.rglob("*.js"))
    scripts += "".join(path.read_text(encoding="utf-8") for path in LOCALES.rglob("page.po"))
    assert not re.search(r"(?<![\w-])--[a-z]|funkaudit (?:serve|check|inspect)", scripts)


@pytest.mark.parametrize(
    ("sentence", "worded"),
    [
        ("A fleet list (--fleet) helps.", "A fleet list helps."),
        ("RTW was assumed (--unit-type).", "RTW was assumed (“Default unit type”)."),
        ("Use --column date=HEADER or --ignore-column HEADER.", "Use “Columns” or “Do not read”."),
        ("Use --sheet NAME or --date-order dmy|mdy.", "Use “Sheet” or “Order in dates”."),
        (
            "Avec --records alarm,voice, l'export est complet.",
            "Avec “Recorded completely”, l'export est complet.",
        ),
        ("Start it with --allow-host NAME.", "Start it with the server's start option “allow-host”."),
        ("2 rows are bad. `funkaudit inspect` lists them. Look.", "2 rows are bad. Look."),
        ("In 2025-03-04T07:00..2025-03-04T08:10:05.", "In 2025-03-04 07:00 – 2025-03-04 08:10:05."),
        ("The log's word 'x --fleet' is odd.", "The log's word 'x --fleet' is odd."),
    ],
)
def test_a_flag_becomes_its_setting_and_the_logs_words_stay(sentence, worded):
    assert for_the_page(sentence, "en") == worded


@pytest.mark.parametrize("lang", LANGUAGES)
def test_what_the_page_fetches_names_no_flag_while_programs_get_the_sentences_as_they_are(server, lang):
    untyped = run("2025-03-03 08:00", "Wagen", "1", 90, unit_type="Kiste")
    rows = [(*row[:6], "", row[7]) for row in untyped] + [(untyped[0][0], "Wagen", "Unfug", *[""] * 5)]
    audit = save(server.client, rows, lang=lang)
    reports = (f"{audit}/report?format={name}" for name in ("html", "csv", "json"))
    for path in ("/v1/audits", audit, *reports, "/v1/regions/atlantis/rules"):
        plain, worded = (server.client.get(path, headers=headers).text for headers in ({}, ON_THE_PAGE))
        plain, worded = (re.sub(r"(?s)<style>.*</style>", "", text) for text in (plain, worded))
        assert OF_THE_COMMAND_LINE.search(plain), path
        assert not OF_THE_COMMAND_LINE.search(worded), path
    assert not OF_THE_COMMAND_LINE.search(
        upload(server.client, "/v1/page/reading", log_of(rows), lang=lang).text
    )
