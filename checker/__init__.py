"""Checks logs against the regulations: `check` for files, `check_events` for events in memory."""

from ..kb import FunkauditError, InputError, OntologyError
from .audit import Audit
from .entry import check, check_events
from .logs import Upload

__all__ = ["Audit", "FunkauditError", "InputError", "OntologyError", "Upload", "check", "check_events"]
