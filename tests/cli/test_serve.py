import shlex
import sys
import time

from support.server import Server

BROWSER = """
import sys, httpx, pathlib
page = httpx.get(sys.argv[1], trust_env=False).raise_for_status()
pathlib.Path(__file__).with_name("seen").write_text(f"{page.url} {'page/app.js' in page.text}")
"""


def test_open_shows_the_page_in_the_browser(tmp_path):
    (browser := tmp_path / "browser.py").write_text(BROWSER)
    seen, command = tmp_path / "seen", f"{shlex.join([sys.executable, str(browser)])} %s"
    with Server(tmp_path / "data", "--open", env={"BROWSER": command}) as server:
        for _ in range(1200):
            if seen.exists() and seen.read_text():
                break
            time.sleep(0.05)
        assert seen.read_text() == f"{server.url} True"
