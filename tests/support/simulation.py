"""Simulates a log and checks it."""

import csv
import io
from collections import Counter
from functools import cache
from typing import NamedTuple

import polars as pl

from funkaudit.checker import Upload, check
from funkaudit.checker.simulation import Request, simulate
from funkaudit.checker.simulation.book import FOLDER
from funkaudit.kb import load

REGIONS = sorted(folder.name for folder in FOLDER.iterdir())
knowledge = cache(load)


class Simulated(NamedTuple):
    request: Request
    log: bytes
    answers: list[dict]

    @property
    def rows(self):
        return rows_of(self.log, ";" if self.request.layout == "wide" else ",")

    def findings(self, outcome):
        records = None if self.request.layout == "wide" else self.request.records or ["all"]
        audit = check(
            Upload("log.csv", self.log), ontology=knowledge(), region=self.request.region, records=records
        )
        return binding(audit, outcome)


def simulated(region, **options):
    request, log, answers = Request(region=region, **options), io.BytesIO(), io.BytesIO()
    simulate(request, knowledge(), log, answers)
    return Simulated(request, log.getvalue(), rows_of(answers.getvalue()))


def rows_of(content, separator=","):
    return list(csv.DictReader(io.StringIO(content.decode()), delimiter=separator))


def tally(rows):
    """Counts findings or answers by what the two have in common."""
    return Counter((row["unit"], row["incident"] or None, row["rule"], row["responsible"]) for row in rows)


def binding(audit, outcome):
    return audit.findings.filter(pl.col("outcome") == outcome, pl.col("severity") != "hint").to_dicts()
