"""Invents logs of days that keep a regulation, and plants known slips in them. It reads no rule."""

import math
from typing import BinaryIO

from ...kb import KnowledgeBase
from .book import read_book
from .request import Request, channels, choose, refuse_conflicts, visible_slips
from .schedule import Schedule
from .untidy import KINDS, Setting, untidied
from .writing import EventLog, WideTable, write, write_answers

__all__ = ["Request", "simulate"]


def simulate(
    request: Request,
    kb: KnowledgeBase,
    log: BinaryIO,
    answers: BinaryIO | None = None,
    alarms: BinaryIO | None = None,
) -> None:
    """`alarms` takes the alarm rows in place of the log, with times in UTC that do not say so."""
    refuse_conflicts(request, alarms_apart=alarms is not None)
    region = kb.region(request.region)
    book = read_book(region.id, kb, request.scenarios)
    records = channels(request.records, kb)
    schedule = Schedule(book, request, region.timezone, visible_slips(request, book, records, kb))
    table = WideTable(kb, region) if request.layout == "wide" else EventLog(kb, region, records)
    played = schedule.episodes(enough=lambda: table.events >= (request.events or math.inf))
    if request.untidy:
        kinds = list(KINDS if request.untidy is True else request.untidy)
        choose(kinds, list(KINDS), "--untidy")
        played = untidied(played, kinds, Setting(kb, region, table, request.seed))
    planted = write(played, table, log, alarms)
    if answers:
        write_answers(planted, region, answers)
