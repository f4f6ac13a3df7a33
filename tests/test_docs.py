"""The manual's commands run, and its links lead somewhere."""

import doctest
import re
import shlex
import subprocess
import sys

import pytest
from babel.messages.pofile import read_po

from support.ontologies import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")), ROOT / "examples" / "README.md"]
DEVELOPMENT = (ROOT / "docs/development.md").read_text(encoding="utf-8")
COMMANDS = {
    line
    for page in PAGES
    for line in re.findall(
        r"^scripts/run (?!serve|simulate)(.*)$", page.read_text(encoding="utf-8"), re.MULTILINE
    )
}


@pytest.fixture
def python(tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    return lambda *arguments: subprocess.run(
        [sys.executable, *arguments], cwd=tmp_path, capture_output=True, text=True
    )


@pytest.mark.parametrize("command", sorted(COMMANDS))
def test_a_command_gives_a_result(python, tmp_path, command):
    arguments = shlex.split(command, comments=True)
    done = python("-m", "funkaudit.cli", *arguments)
    assert (done.returncode, done.stderr) in ((0, ""), (int(arguments[0] == "check"), ""))
    assert (tmp_path / arguments[-1]).read_bytes() if "-o" in arguments else done.stdout


def test_the_python_example_finds_breaches(python):
    [code] = re.findall(
        r"```python\n(.*?)```", (ROOT / "docs/checking.md").read_text(encoding="utf-8"), re.DOTALL
    )
    assert int(python("-c", code).stdout.split()[0]) > 0


def test_the_walk_through_the_stages_prints_what_it_shows():
    session = "\n".join(re.findall(r"```pycon\n(.*?)```", DEVELOPMENT, re.DOTALL))
    walk = doctest.DocTestParser().get_doctest(session, {}, "development.md", None, 0)
    runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS)
    failed, attempted = runner.run(walk)
    assert attempted and not failed


def test_the_walk_names_only_what_the_source_defines():
    def defines(path, name):
        source = (ROOT / "checker" / path).read_text(encoding="utf-8")
        return re.search(rf"^(def|class) {name}\b", source, re.MULTILINE)

    named = re.findall(r"`([\w/]+\.py)::(\w+)`", DEVELOPMENT)
    assert named and [pair for pair in named if not defines(*pair)] == []


def test_the_german_guide_calls_things_what_the_page_calls_them():
    said = set()
    for path in (ROOT / "locales/de/LC_MESSAGES").glob("*.po"):
        with path.open("rb") as catalogue:
            said |= {message.string for message in read_po(catalogue)}
    named = re.findall(r"\*\*(.+?)\*\*", (ROOT / "docs/anleitung.md").read_text(encoding="utf-8"))
    from_the_ontology = {"Sprechfunk"}
    assert named and set(named) - said <= from_the_ontology


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    def exists(link):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if not (anchor and target.exists()):
            return target.exists()
        headings = re.findall(r"^#+ (.*)$", target.read_text(encoding="utf-8"), re.MULTILINE)
        return anchor in (re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings)

    links = re.findall(r"\]\((?!https?:)([^)]+)\)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not exists(link)] == []
