"""Reads the TOML of a mapping file or phrase table."""

import tomllib
from typing import TypeVar

import msgspec

from ....kb.errors import InputError
from ....kb.model import Text, tr
from .. import limits
from ..containers.encoding import to_utf8
from ..files import read_file
from ..options import LogFile

T = TypeVar("T")


def read_toml(file: LogFile, shape: type[T], field: str, remedy: Text) -> tuple[str, T]:
    content = read_file(file, limits.SETTINGS_BYTES)
    text = to_utf8(content.name, content.data)[0].decode()
    try:
        return content.name, msgspec.convert(tomllib.loads(text), shape)
    except (ValueError, RecursionError, msgspec.ValidationError) as error:
        cause = tr("The TOML cannot be used: {error}.", error=error)
        raise InputError(cause, remedy, file=content.name, field=field) from None
