"""funkaudit simulate"""

import re
from contextlib import nullcontext
from datetime import datetime
from pathlib import Path
from typing import Annotated, Literal

from typer import Option

from ..kb import InputError, load
from ..kb.model import tr
from .options import LangOption, OntologyOption, OutputOption, channels
from .output import destination


def _number(explanation: str, most: int) -> object:
    return Option(metavar="N", min=1, max=most, help=explanation)


def simulate(
    region: Annotated[str, Option(metavar="R", help="Whose procedures the days follow.")],
    days: Annotated[int | None, _number("How many days. Default: 7.", 100_000)] = None,
    events: Annotated[int | None, _number("In place of --days: at least this many events.", 10**9)] = None,
    units: Annotated[int | None, _number("Size of the fleet. Default: about eight.", 100_000)] = None,
    seed: Annotated[int, Option(metavar="N", min=0, help="The same seed gives the same bytes.")] = 1,
    start: Annotated[
        datetime | None,
        Option(formats=["%Y-%m-%d"], metavar="DATE", help="The first day. Default: 2025-03-03."),
    ] = None,
    slips: Annotated[str, Option(metavar="N|P%", help="Plant N slips, or one in P % of the episodes.")] = "0",
    kind: Annotated[list[str] | None, Option(metavar="SLIP", help="Plant only slips of this kind.")] = None,
    layout: Annotated[Literal["events", "wide"], Option(help="An event log or a wide table.")] = "events",
    records: Annotated[str | None, Option(metavar="a,b|all", help="The channels to write.")] = None,
    untidy: Annotated[
        bool, Option("--untidy", help="Add wrong keys, changing numbers, outages and the like.")
    ] = False,
    scenarios: Annotated[
        Path | None,
        Option(metavar="FILE.toml", help="Your own fleet, scenarios and slips: a file or a folder."),
    ] = None,
    ontology: OntologyOption = None,
    output: OutputOption = None,
    answers: Annotated[
        Path | None, Option(metavar="FILE", help="List the planted slips in this file.")
    ] = None,
    alarms: Annotated[
        Path | None, Option(metavar="FILE", help="Put the alarms in this file, in UTC without saying so.")
    ] = None,
    lang: LangOption = None,
) -> None:
    """Write an invented log of days that keep the regulation, with known slips if you ask for them."""
    from ..checker import simulation

    count, rate = _slips(slips)
    request = simulation.Request(
        region=region,
        days=days,
        events=events,
        units=units,
        seed=seed,
        start=start.date() if start else simulation.Request.start,
        slips=count,
        slip_rate=rate,
        kinds=kind or (),
        layout=layout,
        records=channels(records) if records else None,
        scenarios=scenarios,
        untidy=untidy,
    )
    files = [file.resolve() for file in (output or Path("-"), answers, alarms) if file]
    if len(set(files)) < len(files):
        raise InputError(tr("The log, its answers and its alarms cannot share a file."))
    inputs = [scenarios, *(ontology or ())]
    with (
        destination(answers, inputs) if answers else nullcontext() as key,
        destination(alarms, inputs) if alarms else nullcontext() as apart,
        destination(output, inputs) as log,
    ):
        simulation.simulate(request, load(ontology or ()), log, key, apart)


def _slips(given: str) -> tuple[int, float]:
    if re.fullmatch(r"[0-9]{1,6}", given):
        return int(given), 0
    if (share := re.fullmatch(r"([0-9]+(?:\.[0-9]+)?) ?%", given)) and float(share[1]) <= 100:
        return 0, float(share[1]) / 100
    cause = tr("Cannot read --slips {given!r}.", given=given)
    raise InputError(cause, tr("Write a number like 12 or a share like 2.5%."))
