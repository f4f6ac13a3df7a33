"""Follows a running incident, and prints each duty as it opens, is met or runs out.

usage: python follow_incident.py http://127.0.0.1:8000 harburg incident.csv

Another program appends the incident's events to the file. This one needs only the standard library.
"""

import json
import sys
import time
from pathlib import Path
from typing import Any
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import Request, urlopen

Duties = dict[str, dict[str, Any]]  # findings, by their occasion

STATES = {"pending": "open", "met": "met", "violated": "missed", "unknown": "unclear"}
OPTIONS = {"records": "alarm,status", "until": "now", "include_met": "true", "view": "findings"}


def duties(server: str, region: str, log: bytes) -> Duties:
    query = urlencode({"region": region, **OPTIONS})
    with urlopen(Request(f"{server}/v1/check?{query}", log, {"Content-Type": "text/csv"})) as answer:
        return {found["occasion"]: found for found in json.load(answer)["findings"] if found["expected"]}


def line(state: str, duty: dict[str, Any]) -> str:
    expected = " or ".join(
        f"{signal['event']} {signal['value'] or ''}".strip() for signal in duty["expected"]
    )
    limit = f" by {duty['due'][11:19]} (limit: {duty['limit']['source']})" if duty["due"] else ""
    return f"{state:8}{duty['unit']}: {expected}{limit} [{duty['rule']}]"


def follow(server: str, region: str, log: Path) -> None:
    known: Duties = {}
    while True:
        try:
            current = duties(server, region, log.read_bytes())
        except HTTPError as refusal:  # such as a file without an event yet
            print(json.load(refusal)["detail"], file=sys.stderr)
            current = known
        for occasion, duty in current.items():
            if duty["outcome"] != known.get(occasion, {}).get("outcome"):
                print(line(STATES[duty["outcome"]], duty), flush=True)
        for occasion, duty in known.items():
            if occasion not in current:  # the unit was stood down, or the key was a slip
                print(line("lifted", duty), flush=True)
        known = current
        time.sleep(1)


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    follow(sys.argv[1], sys.argv[2], Path(sys.argv[3]))
