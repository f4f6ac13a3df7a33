"""Runs the curl examples of the docs. A JSON block right after one is part of its answer."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from support.server import Server

DOCS = Path(__file__).parents[2] / "docs"
DEFAULT_ADDRESS = "http://127.0.0.1:8000"
EXAMPLE = re.compile(r"```sh\n((?:(?!```).)*?curl .*?)```\n(?:\n```json\n(.*?)```)?", re.DOTALL)
SHELL = 'set -e\ncurl() { command curl --noproxy "*" "$@"; }\n'


def is_part(part, whole):
    if isinstance(part, dict):
        return all(name in whole and is_part(value, whole[name]) for name, value in part.items())
    if isinstance(part, list):
        return all(any(is_part(item, candidate) for candidate in whole) for item in part)
    return part == whole


@pytest.mark.skipif(not shutil.which("curl"), reason="curl is not installed")
def test_the_curl_examples_work(tmp_path):
    examples = [
        found for page in ("api.md", "sparql.md") for found in EXAMPLE.findall((DOCS / page).read_text())
    ]
    assert len(examples) >= 8
    with Server(tmp_path / "data") as server:
        script = "printf '\\0'\n".join(commands for commands, _ in examples).replace(
            DEFAULT_ADDRESS, server.url
        )
        assert set(re.findall(r"https?://[^/$\s]+", script)) == {server.url}
        done = subprocess.run(
            ["sh", "-c", SHELL + script],
            cwd=tmp_path,
            env={"PATH": os.environ["PATH"]},
            capture_output=True,
            text=True,
        )
    assert done.returncode == 0, done.stderr
    for (commands, expected), answer in zip(examples, done.stdout.split("\0"), strict=True):
        assert (
            is_part(json.loads(expected), json.loads(answer)) if expected else "about:blank" not in answer
        ), f"{commands}\n{answer}"
