"""funkaudit check"""

import sys
from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from .. import checker
from ..checker.logs import ReadKeywords
from ..checker.reports import Format, ReportOptions, write_report
from ..checker.reports.lead import lead_lines
from ..checker.say.targets import read_targets
from ..kb import InputError, OutputError
from ..kb.model import tr
from .options import (
    LangOption,
    LogsArgument,
    OntologyOption,
    OutputOption,
    SetOption,
    language,
    parameter_overrides,
    reads_logs,
    settings_files,
)
from .output import destination
from .progress import Meter
from .reporting import AuditorOption, ConclusionOption, DateOption, FiguresOption, StationOption, TargetOption


@reads_logs
def check(
    logs: LogsArgument,
    reading: ReadKeywords,
    ontology: OntologyOption = None,
    overrides: SetOption = None,
    report_format: Annotated[Format, Option("--format")] = "text",
    output: OutputOption = None,
    include_met: Annotated[bool, Option("--all", help="List the findings that are met, too.")] = False,
    pseudonymised: Annotated[
        bool, Option("--pseudonymise", help="Replace call signs and incident numbers; leave out free text.")
    ] = False,
    lang: LangOption = None,
    strict: Annotated[
        bool, Option("--strict", help="Exit with status 2 if nothing, or only part of the log, was judged.")
    ] = False,
    save: Annotated[
        str | None,
        Option(metavar="NAME", help="Save the audit into this series, and use the settings it remembers."),
    ] = None,
    forget: Annotated[
        list[str] | None,
        Option(metavar="a,b|all", help="Settings that the series is to forget, such as fleet."),
    ] = None,
    data: Annotated[
        Path | None,
        Option(
            metavar="DIR",
            envvar="FUNKAUDIT_DATA",
            help="Where --save saves. Default: the user's data folder.",
        ),
    ] = None,
    auditor: AuditorOption = None,
    report_date: DateOption = None,
    conclusion: ConclusionOption = None,
    station: StationOption = None,
    targets: TargetOption = None,
    figures: FiguresOption = False,
) -> None:
    """Check logs against the regulation.

    Exit status: 0 if no must or should is violated, 1 if some are, 2 for unusable input, or with --strict
    for a log that was not judged in full.
    """
    if forget and save is None:
        raise InputError(tr("Only a series has settings to forget."))
    shape = ReportOptions(
        auditor=auditor,
        date=report_date.date() if report_date else None,
        conclusion=conclusion,
        station=station,
        targets=read_targets(targets or ()),
        figures=figures,
        pseudonymise=pseudonymised,
    )
    inputs = [*logs, *settings_files(reading), *(ontology or ())]
    with destination(output, inputs) as out, Meter(language(lang)) as meter:
        if report_format == "xlsx" and out.isatty():
            cause = tr("A workbook cannot be shown in a terminal.")
            raise OutputError(cause, tr("Write it to a file with -o report.xlsx."))
        parameters, spoken = parameter_overrides(overrides), language(lang)
        if save is None:
            audit = checker.check(
                logs,
                ontology=ontology or (),
                parameters=parameters,
                lang=spoken,
                include_met=include_met,
                progress=meter.checked,
                **reading,
            )
        else:
            from .saving import check_and_save  # the store takes longer to load than a check takes

            own = {"parameters": parameters, "lang": lang, "include_met": include_met, "forget": forget}
            audit = check_and_save(
                logs, {**reading, **own, "series": save}, ontology or (), data, spoken, meter, shape
            )
        meter.writing()
        if out.isatty():
            meter.stop()
        overview = write_report(audit, report_format, out, shape)
    # A table of findings has no place to say it, and a file may never be opened.
    unseen = report_format == "csv" or str(output or "-") != "-"
    if overview.partial and (strict or unseen):
        print("funkaudit:", "\n".join(lead_lines(overview)), file=sys.stderr)
    raise Exit(2 if strict and overview.partial else 1 if overview.breaches else 0)
