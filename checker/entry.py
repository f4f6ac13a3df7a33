"""The Python entry points."""

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Unpack

from ..kb import KnowledgeBase, load
from ..kb.model import Language
from ..kb.sources import OntologyPath
from .audit import Audit
from .evaluation import Progress, audit_log
from .logs import LogFile, ReadKeywords, Upload, read_events, read_logs


def check(
    logs: LogFile | Sequence[LogFile],
    *,
    ontology: Sequence[OntologyPath] | KnowledgeBase = (),
    parameters: Mapping[str, int] | None = None,
    lang: Language = "en",
    include_met: bool = False,
    progress: Progress | None = None,
    **reading: Unpack[ReadKeywords],
) -> Audit:
    """Checks one or several log files. Raises a FunkauditError for unusable input."""
    kb = _knowledge(ontology)
    files = [logs] if isinstance(logs, str | PathLike | Upload) else logs
    log = read_logs(files, kb, reading)
    return audit_log(log, kb, parameters=parameters, lang=lang, include_met=include_met, progress=progress)


def check_events(
    events: Sequence[Mapping[str, object]],
    *,
    ontology: Sequence[OntologyPath] | KnowledgeBase = (),
    parameters: Mapping[str, int] | None = None,
    lang: Language = "en",
    include_met: bool = False,
    **reading: Unpack[ReadKeywords],
) -> Audit:
    """Checks the rows of an event log, given as mappings. Rows are numbered from 1."""
    kb = _knowledge(ontology)
    log = read_events(events, kb, reading)
    return audit_log(log, kb, parameters=parameters, lang=lang, include_met=include_met)


def _knowledge(ontology: Sequence[OntologyPath] | KnowledgeBase) -> KnowledgeBase:
    if isinstance(ontology, KnowledgeBase):
        return ontology
    return load([ontology] if isinstance(ontology, str | PathLike) else ontology)
