"""docs/notes.md lists every code of a note, once."""

import ast
import re

from support.ontologies import ROOT

# Where a note's code is no literal: how to find the codes in that file.
COMPUTED = {
    "api/store/overviews.py": r'"(\w+)": \("|, "(uncoded)"',
    "checker/logs/joining/recordings.py": r'"(records_\w+)"',
    "checker/logs/layouts/unread.py": r'\("(\w+)", .*, (?:True|False)\),',
    "checker/reconstruct/telling.py": r'(?s)"(\w+)": tr\((?!.*_ABOUT_ROWS = )',
}
PASSING_ON = ("checker/logs/sheet.py",)


def codes_in(path):
    name, source = path.relative_to(ROOT).as_posix(), path.read_text(encoding="utf-8")
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Call) and re.fullmatch(
            r"(sheets?\b.*\.|.*\.sheet\.)?note|InputNote", ast.unparse(node.func)
        ):
            given = node.args[0] if node.args else None
            for code in (given.body, given.orelse) if isinstance(given, ast.IfExp) else filter(None, [given]):
                if isinstance(code, ast.Constant):
                    yield code.value
                elif name not in PASSING_ON:
                    assert name in COMPUTED, f"Say in COMPUTED how to find the codes in {name}."
                    yield from map("".join, re.findall(COMPUTED[name], source))


def test_the_list_is_complete_and_has_nothing_else():
    paths = (path for folder in ("checker", "api", "cli") for path in (ROOT / folder).rglob("*.py"))
    used = {code for path in paths for code in codes_in(path)}
    listed = re.findall(
        r"^\| `(\w+)` \| (?:yes|no|some) \|", (ROOT / "docs/notes.md").read_text(encoding="utf-8"), re.M
    )
    assert set(listed) == used
    assert len(listed) == len(used)
