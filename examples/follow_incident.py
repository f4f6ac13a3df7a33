"""Follows a running incident, and prints each duty as it opens, is met or runs out.

usage: python follow_incident.py http://127.0.0.1:8000 harburg incident.csv [alarm,status,...]

Another program appends the incident's events to the file, and records the channels that are named last.
This one needs only the standard library. It sends FUNKAUDIT_TOKEN, if that is set.
"""

import json
import os
import sys
import time
from pathlib import Path
from typing import Any
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import Request, urlopen

Duties = dict[str, dict[str, Any]]  # findings, by their occasion

STATES = {"pending": "open", "met": "met", "violated": "missed", "unknown": "unclear"}
LIVE = {"until": "now", "include_met": "true", "view": "findings"}


def duties(address: str, log: bytes) -> Duties:
    if len(log.splitlines()) < 2:  # no event yet
        return {}
    headers = {"Content-Type": "text/csv", "Authorization": f"Bearer {os.environ.get('FUNKAUDIT_TOKEN', '')}"}
    with urlopen(Request(address, log, headers)) as answer:
        return {found["occasion"]: found for found in json.load(answer)["findings"] if found["expected"]}


def line(state: str, duty: dict[str, Any]) -> str:
    expected = " or ".join(f"{each['event']} {each['value'] or ''}".strip() for each in duty["expected"])
    if duty["due"]:
        tolerance = duty["limit"]["tolerance_seconds"]
        whose = duty["limit"]["source"] + (f" + {tolerance} s of tolerance" if tolerance else "")
        expected += f" by {duty['due'][11:19]} (limit: {whose})"
    return f"{state:8}{duty['unit']}: {expected} [{duty['responsible']}, {duty['rule']}]"


def follow(server: str, region: str, log: str, records: str = "alarm,status") -> None:
    address = f"{server}/v1/check?" + urlencode({"region": region, "records": records, **LIVE})
    known: Duties = {}
    while True:
        current = duties(address, Path(log).read_bytes())
        for occasion, duty in current.items():
            if duty["outcome"] != known.get(occasion, {}).get("outcome"):
                print(line(STATES[duty["outcome"]], duty), flush=True)
        for occasion, duty in known.items():
            if occasion not in current:  # the unit was stood down, or the key was a slip
                print(line("lifted", duty), flush=True)
        known = current
        time.sleep(1)


if __name__ == "__main__":
    if len(sys.argv) not in (4, 5):
        sys.exit(__doc__)
    try:
        follow(*sys.argv[1:])
    except HTTPError as refusal:
        sys.exit(json.load(refusal)["detail"])
    except OSError as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        pass
