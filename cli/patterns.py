"""Expands `*.csv` for Windows, whose shells do not. Typer would expand every word, `--sheet '*'` too."""

import glob
import os
from collections.abc import Sequence
from pathlib import Path

import typer
from typer.core import TyperGroup, TyperOption

LOCK_FILE = "~$"  # Excel's hidden companion of an open workbook


def with_files_expanded(app: typer.Typer, arguments: Sequence[str]) -> list[str]:
    group = typer.main.get_command(app)
    command = group.commands.get(arguments[0]) if arguments and isinstance(group, TyperGroup) else None
    if command is None:
        return list(arguments)
    valued = [option for option in command.params if isinstance(option, TyperOption) and not option.is_flag]
    options = {name: option for option in valued for name in option.opts}
    expanded, words = [arguments[0]], iter(arguments[1:])
    for word in words:
        if word in options and (value := next(words, None)) is not None:
            expanded += [part for each in _values(options[word], value) for part in (word, each)]
        else:  # what matches no file stays as typed, since it may be a query
            expanded += [word] if word.startswith("-") else _matches(word) or [word]
    return expanded


def _values(option: TyperOption, value: str) -> list[str]:
    if Path(option.metavar or "").stem not in ("FILE", "DIR", "LOG"):
        return [value]
    matches = _matches(value)
    return matches if matches and (option.multiple or len(matches) == 1) else [_spelled_out(value)]


def _matches(word: str) -> list[str]:
    """Windows knows only `*` and `?`, so `log[1].csv` is a name."""
    found = glob.glob(_spelled_out(word).replace("[", "[[]"), recursive=True)  # noqa: PTH207
    return sorted(path for path in found if not Path(path).name.startswith(LOCK_FILE))


def _spelled_out(word: str) -> str:
    return os.path.expandvars(os.path.expanduser(word))  # noqa: PTH111
