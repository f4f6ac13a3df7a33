"""Which steps of an example's timelines are wrong keys that count as not pressed."""

from datetime import datetime, timedelta

from ...kb import FunkauditError, KnowledgeBase
from ...kb.model import CORE, Example, Rule
from ..evaluation import parameter_values
from ..judge.context import RuleContext
from ..reconstruct.windows import Windows
from .example_checks import example_log
from .example_notation import Step, timeline_steps

_KEYS = ("status", "set_status")
_REQUEST = f"{CORE}CorrectStatus"


def withdrawn_steps(kb: KnowledgeBase, rule: Rule, example: Example) -> tuple[tuple[str, ...], ...]:
    """For each timeline, as they are written there."""
    try:
        steps = _withdrawn(kb, rule, example)
    except FunkauditError:  # a faulty example is still shown; `rules --test` says what is wrong with it
        steps = []
    return tuple(
        tuple(step.written for step in steps if step.timeline == place)
        for place in range(len(example.timelines))
    )


def _withdrawn(kb: KnowledgeBase, rule: Rule, example: Example) -> list[Step]:
    steps, seconds = timeline_steps(example.timelines), parameter_values(kb, {})
    if not may_hold_a_correction(kb, steps, Windows.of(seconds)):
        return []
    log = example_log(kb, rule, example)
    context = RuleContext(kb, kb.region(next(iter(log.recordings))), log, log.events, seconds)
    return [steps[row - 1] for row in log.events["row"][context.reconstruction.corrections.withdrawn - 1]]


def may_hold_a_correction(kb: KnowledgeBase, steps: list[Step], windows: Windows) -> bool:
    """Spares most examples the reading: it takes two keys in quick succession, or the centre's request."""
    signals = (signal for region in kb.regions.values() for signal in region.signals)
    requests = {(signal.event, signal.value) for signal in signals if _REQUEST in signal.meanings}
    for place, step in enumerate(steps):
        if step.row["event"] not in _KEYS:
            continue
        window = windows.correction
        for later in (other for other in steps[place + 1 :] if other.row["unit"] == step.row["unit"]):
            gap = datetime.fromisoformat(later.row["time"]) - datetime.fromisoformat(step.row["time"])
            if requests & {(later.row["event"], later.row["value"]), (later.row["event"], None)}:
                window = max(window, windows.request)
            elif later.row["event"] in _KEYS and gap <= timedelta(milliseconds=window):
                return True
    return False
