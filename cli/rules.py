"""funkaudit rules"""

from typing import Annotated

from typer import Exit, Option

from ..checker.examples import failures, omissions
from ..checker.reports.plain import printable
from ..kb import load
from .options import LangOption, OntologyOption, language
from .output import show_lines


def rules(
    region: Annotated[str | None, Option(metavar="R", help="Only this region's rules.")] = None,
    test: Annotated[bool, Option("--test", help="Run the examples beside the rules.")] = False,
    ontology: OntologyOption = None,
    lang: LangOption = None,
) -> None:
    """List the rules, or run their examples."""
    kb = load(ontology or ())
    chosen = list(kb.rules(region))
    if not test:
        show_lines(f"{rule.id}  {rule.label[language(lang)]}" for rule in chosen)
        return
    failed = [failure for rule in chosen for failure in failures(kb, rule)]
    lacking = [omission for rule in chosen for omission in omissions(rule)]
    total = sum(len(rule.examples) for rule in chosen)
    lines = [printable(f"{f.rule}: {f.problem[language(lang)]}") for f in failed + lacking]
    show_lines([*lines, f"{total - len(failed)} passed, {len(failed)} failed"])
    raise Exit(1 if failed else 0)
