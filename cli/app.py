"""Registers the commands, and turns an error into one message and exit status 2."""

import os
import sys
import traceback

import typer

from ..checker.reports.plain import printable
from ..kb import FunkauditError
from ..kb.model import tr
from .check import check
from .compare import compare
from .coverage import coverage
from .explain import explain
from .export import export
from .inspect import inspect
from .options import language_of_arguments
from .patterns import with_files_expanded
from .rules import rules
from .serve import serve
from .simulate import simulate
from .sparql import sparql

NO_RESULT = 2
EXPANDS_PATTERNS = os.name == "nt"  # elsewhere, the shell does
_OUR_FAULT = tr("There is no result because of an internal error: {what}.")
_REPORT_IT = tr("Please report it, with what FUNKAUDIT_DEBUG=1 shows.")

app = typer.Typer(
    help="Checks fire and ambulance radio logs against the dispatch centre's regulation.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (check, inspect, rules, explain, coverage, compare, sparql, export, serve, simulate):
    app.command()(command)


def run() -> None:
    try:
        arguments = sys.argv[1:]
        app(with_files_expanded(app, arguments) if EXPANDS_PATTERNS else arguments, prog_name="funkaudit")
    except FunkauditError as error:
        _fail(error)
    except BrokenPipeError:  # the reader of our output, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except Exception as error:  # Python's own exit status, 1, would read as "violations found"
        if os.environ.get("FUNKAUDIT_DEBUG"):
            traceback.print_exc()
        _fail(FunkauditError(_OUR_FAULT.format(what=repr(error)[:300]), _REPORT_IT))


def _fail(error: FunkauditError) -> None:
    print(f"funkaudit: {printable(error.message(language_of_arguments(sys.argv)))}", file=sys.stderr)
    sys.exit(NO_RESULT)
