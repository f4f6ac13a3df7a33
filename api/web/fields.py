"""The fields that the page offers for a column, in words. A region gives the keys."""

from collections.abc import Collection

from msgspec import Struct

from ...checker.logs.layouts.columns import EVENT_LOG, ONLY_IN_EVENT_LOGS, WIDE_TABLE
from ...checker.logs.layouts.field_labels import LABELS, field_label
from ...checker.logs.layouts.headers import NAMES
from ...kb import KnowledgeBase
from ...kb.model import Language


class Field(Struct, frozen=True):
    id: str
    label: str
    layout: str | None  # the only one that has it


def fields(
    kb: KnowledgeBase, regions: Collection[str], in_use: Collection[str], lang: Language
) -> list[Field]:
    """A key's meaning is given where the regions agree on it. `in_use` are listed in any case."""
    meanings: dict[str, set[str]] = {}
    for region in map(kb.region, regions or kb.regions):
        for signal in region.signals:
            if signal.event == "status" and signal.value:
                meanings.setdefault(f"status{signal.value}", set()).add(signal.label[lang])
    named = [*(name for name in LABELS if name in NAMES), *NAMES]

    def described(field: str) -> Field:
        label, known = field_label(field)[lang], meanings.get(field, ())
        layout = WIDE_TABLE if field not in NAMES else EVENT_LOG if field in ONLY_IN_EVENT_LOGS else None
        return Field(field, f"{label} – {next(iter(known))}" if len(known) == 1 else label, layout)

    return [described(field) for field in dict.fromkeys((*named, "alarm", *sorted(meanings), *in_use))]
