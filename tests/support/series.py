"""Invented months under Harburg's one-minute rule, for series."""

from datetime import datetime, timedelta
from itertools import count

import pytest

from support.audits import TAKEOVER, run

_NUMBERS = count()
QUARTER = {"since": "2025-01-01", "before": "2025-04-01"}
WHO = {"name": "QM", "reason": "Funkloch"}


@pytest.fixture
def name():
    return f"Süd {next(_NUMBERS)}"


@pytest.fixture
def series(name):
    return f"/v1/series/{name}"


def daily(first, days, unit="RTW 1", late=lambda day: day.day % 5 == 0, hour=8):
    """A run on each day, numbered by its date."""
    starts = (datetime.fromisoformat(first) + timedelta(days=day, hours=hour) for day in range(days))
    return [run(day.isoformat(), unit, f"{day:%m%d%H}", 95 if late(day) else 20) for day in starts]


def tally(client, address, **period):
    rules = client.get(f"{address}/statistics", params=period).raise_for_status().json()["rules"]
    return next(row["tally"] for row in rules if row["rule"] == TAKEOVER)


JANUARY, FEBRUARY, MARCH = daily("2025-01-01", 36), daily("2025-01-29", 34), daily("2025-03-01", 31)
