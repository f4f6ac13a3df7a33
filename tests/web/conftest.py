import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from support.server import Server

# Keep the browser off the network.
FLAGS = (
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"),
    *("--disable-component-update", "--disable-sync"),
)
WAIT_MS = 30_000


@pytest.fixture(scope="module")
def browser():
    if not (path := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("The page's tests need Chromium on the PATH.")
    expect.set_options(timeout=WAIT_MS)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=FLAGS)
        yield chromium
        chromium.close()


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("data")) as running:
        yield running


@pytest.fixture
def page(browser):
    """German, in another zone than the logs. A script error, a breach of the policy or a foreign request fails."""
    context = browser.new_context(
        locale="de-DE", timezone_id="Asia/Tokyo", viewport={"width": 1440, "height": 900}
    )
    context.set_default_timeout(WAIT_MS)
    page, faults = context.new_page(), []
    own = ("http://127.0.0.1:", "data:", "blob:")
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("console", lambda entry: "Content Security Policy" in entry.text and faults.append(entry.text))
    page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
    yield page
    context.close()
    assert faults == []
