"""What is done with a submission. Each function may run in another process."""

from collections.abc import Mapping
from dataclasses import replace
from hashlib import sha256
from io import BytesIO

import msgspec

from ..checker import Audit
from ..checker.evaluation import audit_log
from ..checker.logs import Log, inspection, read_events, read_logs
from ..checker.reports import json_report
from ..checker.rulebook import explain
from ..kb import InputError, KnowledgeBase
from ..kb.model import Language
from .inheriting import channels_with_rows, recorded_in, to_remember, vanished_note
from .problems import invalid
from .progress import Report
from .store import Draft, draft_of
from .submission import Submission, decoded


def inspected(kb: KnowledgeBase, submission: Submission, lang: Language, report: Report) -> bytes:
    return msgspec.json.encode(inspection(_log(kb, submission, report), lang))


def checked(kb: KnowledgeBase, submission: Submission, lang: Language, report: Report) -> bytes:
    out = BytesIO()
    audit = _audit(kb, _log(kb, submission, report), submission, lang, report)
    json_report.write(audit, out, with_rules=getattr(submission.options, "view", None) != "findings")
    return out.getvalue()


def drafted(kb: KnowledgeBase, submission: Submission, lang: Language, report: Report) -> Draft:
    series = getattr(submission.options, "series", None)
    log = _log(kb, submission, report)
    shown = channels_with_rows(kb, log) if series else frozenset()
    if vanished := submission.shown.intersection(recorded_in(log)) - shown:
        reduced = msgspec.structs.replace(submission.options, records=sorted(recorded_in(log) - vanished))
        log = _log(kb, replace(submission, options=reduced), report)
        log = replace(log, warnings=(*log.warnings, vanished_note(kb, vanished)))
    audit = _audit(kb, log, submission, lang, report)
    report("saving", 0, 0)
    in_force = _with_parameters(kb, submission.options.parameters)
    options = {name: value for name, value in msgspec.structs.asdict(submission.options).items() if value}
    remembered = to_remember(options, submission.settings, submission.shown | shown)
    for name, file in submission.settings.items():
        options[name] = {"name": file.name, "sha256": sha256(file.content).hexdigest()}
    rules = audit.findings["rule"].unique()
    explained = {
        language: {rule: explain(in_force, rule, language, withdrawn=False) for rule in rules}
        for language in {lang, *audit.translations}
    }
    draft = draft_of(audit, options, explained[lang], explained)
    return replace(draft, series=series, remembered=remembered) if series else draft


def _audit(kb: KnowledgeBase, log: Log, submission: Submission, lang: Language, report: Report) -> Audit:
    return audit_log(
        log,
        kb,
        parameters=submission.options.parameters,
        lang=lang,
        include_met=submission.options.include_met,
        progress=lambda done, total: report("checking", done, total),
    )


def _log(kb: KnowledgeBase, submission: Submission, report: Report) -> Log:
    report("reading", 0, 0)
    if submission.events is None:
        return read_logs(submission.files, kb, submission.read_options())
    rows = decoded(submission.events, list[object], "events")
    events = [row for row in rows if isinstance(row, dict)]
    if len(events) < len(rows):
        number = next(n for n, row in enumerate(rows, 1) if not isinstance(row, dict))
        raise InputError(invalid("an event must be an object"), field="events", row=number)
    try:
        log = read_events(events, kb, submission.read_options())
    except InputError as error:
        error.field = error.field or "events"
        raise
    # The same events are the same log, however their JSON is laid out.
    digest = sha256(msgspec.json.encode(events, order="sorted")).hexdigest()
    return replace(log, sources=tuple(replace(source, sha256=digest) for source in log.sources))


def _with_parameters(kb: KnowledgeBase, seconds: Mapping[str, int]) -> KnowledgeBase:
    changed = {name: msgspec.structs.replace(kb.parameters[name], seconds=s) for name, s in seconds.items()}
    return msgspec.structs.replace(kb, parameters=kb.parameters | changed)
