"""How a log was read, or how far the reading came, with the first rows of its files. Nothing of it is kept."""

from typing import Any

from msgspec import Struct

from ...checker.audit import InputNote
from ...checker.logs import inspection, read_logs
from ...checker.logs.preview import Preview, ShownTable
from ...kb import FunkauditError, KnowledgeBase
from ...kb.model import Language
from ..progress import Report
from ..submission import Submission
from .fields import Field, fields
from .wording import Wording, for_the_page


class Reading(Struct, frozen=True):
    tables: list[ShownTable]
    fields: list[Field]
    inspection: dict[str, Any] | None


def read(
    kb: KnowledgeBase, submission: Submission, lang: Language, report: Report
) -> tuple[Reading, FunkauditError | None]:
    preview, found, stopped = Preview(), None, None
    regions = [region for region in kb.regions if region == submission.options.region]
    try:
        log = read_logs(submission.files, kb, submission.read_options(), preview)
    except FunkauditError as error:
        stopped = error
    else:
        found, regions = _worded(inspection(log, lang), lang), list(log.recordings)
    tables = preview.tables(finished=stopped is None)
    in_use = [field for table in tables for column in table.columns for field in column.fields]
    return Reading(tables, fields(kb, regions, in_use, lang), found), stopped


def _worded(found: dict[str, Any], lang: Language) -> dict[str, Any]:
    notes = [Wording(on_page=True).note(InputNote(**note), lang) for note in found["notes"]]
    for entry in (*found["doubts"], *(rows for file in found["files"] for rows in file["set_aside_rows"])):
        entry["reason"] = for_the_page(entry["reason"], lang)
    return found | {"notes": notes, "warnings": [note.message for note in notes]}
