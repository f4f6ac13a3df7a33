"""A real `funkaudit serve` process on a free loopback port.

with Server(tmp_path / "data") as server:
    server.client.get("/healthz")
    server.restart()  # same port, same data
"""

import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import httpx
import pytest

START_SECONDS = 300  # the first start may have to run the reasoner
COMMAND = (sys.executable, "-P", "-m", "funkaudit.cli")


class Server:
    def __init__(self, data, *options, token=None, env=None):
        self.data, self.options, self.token, self.port = Path(data), list(map(str, options)), token, 0
        self.env = env or {}

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()

    def start(self):
        self._output = tempfile.NamedTemporaryFile()  # noqa: SIM115
        self.process = subprocess.Popen(
            [*COMMAND, "serve", "--port", str(self.port), "--data", str(self.data), *self.options],
            env=os.environ | {"FUNKAUDIT_TOKEN": self.token or ""} | self.env,
            stdout=self._output,
            stderr=subprocess.STDOUT,
        )
        deadline = time.monotonic() + START_SECONDS
        while not (address := re.search(r"http://127\.0\.0\.1:(\d+) ", self.output())):
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.process.kill()
                raise RuntimeError(f"The server did not start:\n{self.output()}")
            time.sleep(0.02)
        self.url, self.port = address[0].strip(), int(address[1])
        headers = {"Authorization": f"Bearer {self.token}"} if self.token else {}
        self.client = httpx.Client(base_url=self.url, headers=headers, timeout=120, trust_env=False)
        self.client.get("/healthz").raise_for_status()

    def output(self):
        return Path(self._output.name).read_text()

    def stop(self):
        self.client.close()
        self.process.terminate()
        try:
            self.process.wait(20)
        finally:
            self.kill()
            self._output.close()

    def kill(self):
        self.process.kill()
        self.process.wait()

    def restart(self):
        self.stop()
        self.start()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """For a conftest to import, with `client`."""
    with Server(tmp_path_factory.mktemp("data")) as running:
        yield running
        assert "Traceback" not in running.output()


@pytest.fixture
def client(server):
    return server.client
