"""A copy of the package gets two small French catalogues, and nothing else."""

import json
import os
import shutil
import subprocess

import pytest
from playwright.sync_api import expect

from support.audits import TAKEOVER, log_of
from support.calls import LATE, upload
from support.ontologies import ROOT
from support.server import COMMAND, Server

FRENCH = {
    "funkaudit": {
        "Notes on the log": "Remarques sur le journal",
        "The log does not show its region.": "Le journal n'indique pas sa région.",
        "Name it with --region: {known}.": "Précisez-la avec --region : {known}.",
        "Region": "Région",
    },
    "page": {
        "Check a radio log": "Contrôler un journal radio",
        "{count} rules and hints": "{count} règles et indices",
    },
}


@pytest.fixture(scope="module")
def french(tmp_path_factory):
    """The environment in which the copy is what runs."""
    package = tmp_path_factory.mktemp("copy") / "funkaudit"
    for folder in ("api", "checker", "cli", "examples", "kb", "locales", "ontology"):
        shutil.copytree(ROOT / folder, package / folder)
    shutil.copy(ROOT / "__init__.py", package)
    (folder := package / "locales" / "fr" / "LC_MESSAGES").mkdir(parents=True, exist_ok=True)
    for domain, messages in FRENCH.items():
        entries = (f'msgid "{english}"\nmsgstr "{said}"\n\n' for english, said in messages.items())
        (folder / f"{domain}.po").write_text("".join(entries), encoding="utf-8")
    return {"PYTHONPATH": str(package.parent)}


@pytest.fixture(scope="module")
def server(french, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("data"), env=french) as running:
        yield running


def test_the_command_line_speaks_it_and_leaves_the_rest_english(french):
    command = [*COMMAND, "check", "-", "--region", "harburg", "--lang", "fr"]
    report = subprocess.run(command, input=log_of(LATE), env=os.environ | french, capture_output=True).stdout
    assert "Remarques sur le journal" in report.decode()
    assert "Method" in report.decode()


def test_the_api_speaks_it_when_named_or_preferred(server):
    named = upload(server.client, "/v1/check", log_of(LATE), lang="fr").json()
    english = upload(server.client, "/v1/check", log_of(LATE), lang="en").json()
    assert named["lang"] == "fr" and TAKEOVER in json.dumps(named["findings"])
    assert named["rules"] == english["rules"]  # with the ontology's labels

    def refusal(headers):
        headers = {"Accept-Language": "fr-CH, de;q=0.8", **headers}
        return server.client.post("/v1/check", files={"file": log_of(LATE)}, headers=headers).json()["detail"]

    assert "Le journal n'indique pas sa région. Précisez-la avec --region :" in refusal({})
    assert "Précisez-la avec “Région” :" in refusal({"Funkaudit-Wording": "page"})


def test_the_page_offers_it(page, server):
    page.goto(server.url)
    expect(page.locator(".languages button")).to_have_text(["Deutsch", "English", "français"])
    page.get_by_role("button", name="français").click()
    expect(page.get_by_role("heading", name="Contrôler un journal radio")).to_be_visible()
    page.get_by_role("link", name="Rule book").click()
    page.get_by_label("Région").select_option("harburg")
    rules = server.client.get("/v1/regions/harburg/rules?lang=en").json()
    expect(page.locator(".pager")).to_have_text(f"{len(rules)} règles et indices")
    expect(page.locator(".list")).to_contain_text(rules[0]["label"])
