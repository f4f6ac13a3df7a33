"""A long log takes other paths through the engine than the short ones that most tests use."""

import pytest

from funkaudit.checker import Upload, check
from funkaudit.checker.judge import context, verdicts
from funkaudit.checker.reconstruct import index, pieces, series
from funkaudit.kb import load
from support.simulation import simulated


@pytest.mark.parametrize("region", load().regions)
def test_every_path_gives_the_same_verdicts(region, monkeypatch):
    log = Upload("log.csv", simulated(region, days=8, slips=8, untidy=True).log)

    def judged(short, threads_from, most_indexed):
        for module in (series, pieces, index):
            monkeypatch.setattr(module, "SHORT", short)
        monkeypatch.setattr(verdicts, "THREADS_FROM_EVENTS", threads_from)
        monkeypatch.setattr(context, "MOST_INDEXED", most_indexed)
        audit = check(log, records=["all"])
        return audit.verdicts.rows(), audit.findings.rows(), audit.events.rows()

    as_a_short_log = judged(short=10**9, threads_from=10**9, most_indexed=10**9)
    assert len(as_a_short_log[0]) > 100
    assert judged(short=0, threads_from=0, most_indexed=500) == as_a_short_log
