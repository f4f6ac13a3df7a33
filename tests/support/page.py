"""Steps on the auditor's page that several tests take."""

from pathlib import Path

from .audits import TAKEOVER


def upload(page, server, files):
    page.goto(server.url)
    payloads = [
        {"name": name, "mimeType": "text/plain", "buffer": content} for name, content in files.items()
    ]
    page.set_input_files("#logs", payloads)


def download(page, label):
    with page.expect_download() as started:
        page.get_by_role("button", name=label).click()
    return Path(started.value.path()).read_bytes()


def open_takeovers(page, server, log, filters=""):
    """Saves an audit through the API, and opens its findings on the one-minute rule."""
    options = {"region": "harburg", "lang": "de"}
    saved = server.client.post(
        "/v1/audits", data=options, files={"file": ("log.csv", log)}
    ).raise_for_status()
    page.goto(f"{server.url}/#/audits/{saved.json()['id']}/findings?rule={TAKEOVER}{filters}")
    return saved.json()["id"]
