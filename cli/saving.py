"""funkaudit check --save"""

import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import polars as pl
from platformdirs import user_data_path

from ..api import jobs
from ..api.inheriting import inheriting
from ..api.store import AuditStore
from ..api.submission import SETTINGS_FILES, SavingOptions, Submission
from ..checker import Audit, Upload
from ..checker.logs.files import read_file
from ..checker.reports import ReportOptions
from ..checker.say.interval_figures import require_missions
from ..checker.say.station import first_event_of
from ..kb import load
from ..kb.model import Language, tr
from .progress import Meter


def check_and_save(
    logs: Sequence[str],
    given: Mapping[str, Any],
    ontology: Sequence[Path],
    data: Path | None,
    lang: Language,
    meter: Meter,
    shape: ReportOptions,
) -> Audit:
    """Takes the path of a request to the server. Gives the audit with the decisions it took over."""
    folder = data or user_data_path("funkaudit", appauthor=False)
    store = AuditStore(folder)
    options = {
        name: value for name, value in given.items() if value is not None and name not in SETTINGS_FILES
    }
    files = {name: _settings_file(path) for name in SETTINGS_FILES if (path := given[name]) is not None}
    submission = inheriting(Submission(SavingOptions(**options), files=logs, settings=files), store)

    def report(stage: str, done: int, total: int) -> None:
        if stage == "checking":
            meter.checked(done, total)

    draft = jobs.drafted(load(ontology), submission, lang, report)
    # A command that is refused must not have saved.
    events = pl.read_parquet(draft.tables["events"], columns=["station", "mission"])
    require_missions(events, shape.targets)
    if shape.station is not None:
        first_event_of(events, shape.station)
    audit_id = store.save(draft)
    if sys.stderr and sys.stderr.isatty():  # a scheduler would mail it
        meter.stop()
        said = tr("Saved into the series {name!r}, in {folder}.", name=draft.series, folder=folder)
        print(f"funkaudit: {said[lang]}", file=sys.stderr)
    return store.audit(audit_id)


def _settings_file(path: str) -> Upload:
    content = read_file(path)
    return Upload(Path(content.name).name, content.data)
