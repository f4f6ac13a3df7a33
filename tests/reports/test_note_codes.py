"""docs/notes.md lists every code of a note, once."""

import ast
import re
from importlib import import_module

from support.ontologies import ROOT

MAKERS = ("note", "InputNote")
# A module whose codes are not all written in the call keeps them as the keys of a table.
TABLES = {
    "api.store.overviews": "_WORDINGS",
    "checker.logs.layouts.unread": "NOT_READ",
    "checker.reconstruct.telling": "_ABOUT_ROWS",
    "checker.series.notes": "_LEFT_OUT",
}


def first_arguments(node):
    """Of the calls that make a note. A function or method called `note` only passes one on."""
    called = ast.unparse(node.func) if isinstance(node, ast.Call) and node.args else ""
    if called.split(".")[-1] in MAKERS:
        yield node.args[0]
    for child in ast.iter_child_nodes(node):
        if not (isinstance(child, ast.FunctionDef) and child.name in MAKERS):
            yield from first_arguments(child)


def codes_in(path):
    module = ".".join(path.relative_to(ROOT).with_suffix("").parts)
    if module in TABLES:
        yield from getattr(import_module(f"funkaudit.{module}"), TABLES[module])
    for given in first_arguments(ast.parse(path.read_text(encoding="utf-8"))):
        written = [part.value for part in ast.walk(given) if isinstance(part, ast.Constant)]
        assert written or module in TABLES, f"{module}, line {given.lineno}: name its codes in TABLES."
        yield from written


def test_the_list_is_complete_and_has_nothing_else():
    packages = (ROOT / "checker", ROOT / "api/store")  # the others only show notes
    paths = (ROOT / "api/inheriting.py", *(path for package in packages for path in package.rglob("*.py")))
    used = {code for path in paths for code in codes_in(path)}
    listed = re.findall(
        r"^\| `(\w+)` \| (?:yes|no|some) \|", (ROOT / "docs/notes.md").read_text(encoding="utf-8"), re.M
    )
    assert sorted(listed) == sorted(used)
