"""funkaudit check"""

from typing import Annotated

from typer import Exit, Option

from .. import checker
from ..checker.entry import ReadKeywords
from ..checker.pseudonyms import pseudonymise
from ..checker.reports import Format, write_report
from ..kb import OutputError
from ..kb.model import Text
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

_NOT_ON_A_TERMINAL = (
    Text(
        "A workbook cannot be shown in a terminal.",
        "Eine Arbeitsmappe lässt sich nicht im Terminal anzeigen.",
    ),
    Text("Write it to a file with -o report.xlsx.", "Schreiben Sie sie mit -o bericht.xlsx in eine Datei."),
)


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
) -> None:
    """Check logs against the regulation.

    Exit status: 0 if no must or should is violated, 1 if some are, 2 for unusable input.
    """
    inputs = [*logs, *settings_files(reading), *(ontology or ())]
    with destination(output, inputs) as out, Meter(language(lang)) as meter:
        if report_format == "xlsx" and out.isatty():
            raise OutputError(*_NOT_ON_A_TERMINAL)
        audit = checker.check(
            logs,
            ontology=ontology or (),
            parameters=parameter_overrides(overrides),
            lang=language(lang),
            include_met=include_met,
            progress=meter.checked,
            **reading,
        )
        meter.writing()
        if out.isatty():
            meter.stop()
        write_report(pseudonymise(audit) if pseudonymised else audit, report_format, out)
    raise Exit(1 if audit.overview.breaches else 0)
