"""Reads every kind of log into one event table."""

from .inspection import inspection
from .layouts.column_errors import ColumnError
from .log import DOUBTS, Log, Recording, SetAside, Source
from .options import LogFile, ReadKeywords, ReadOptions, Upload
from .reader import read_events, read_logs

__all__ = [
    "DOUBTS",
    "ColumnError",
    "Log",
    "LogFile",
    "ReadKeywords",
    "ReadOptions",
    "Recording",
    "SetAside",
    "Source",
    "Upload",
    "inspection",
    "read_events",
    "read_logs",
]
