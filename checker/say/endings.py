"""Notes on events that came after a regulation or rule had ended."""

from collections.abc import Iterator
from datetime import datetime

from ...kb.model import Text, tr
from ..judge.context import RuleContext
from ..logs.notes import Note, note

_AFTER_REGULATION = tr(
    "{count} events were not judged by the regulation of {name}, which no longer holds from {date}."
)
_AFTER_RULE = tr("{count} events were not judged by {name}, which no longer holds from {date}.")
_SUCCESSOR = tr("Its successor is {names}.")


def no_longer_in_force(context: RuleContext) -> Iterator[Note]:
    region, times = context.region, context.timeline.time.slice(1, context.timeline.never - 1)

    def said(
        sentence: Text, name: Text | str, end: datetime | None, successors: tuple[str, ...]
    ) -> Text | None:
        if not (count := end and (times >= context.milliseconds_at(end)).sum()):
            return None
        words = sentence.format(count=count, name=name, date=tr("{start:%Y-%m-%d}", start=end))
        return (
            Text.plain(" ").join((words, _SUCCESSOR.format(names=", ".join(successors))))
            if successors
            else words
        )

    if words := said(_AFTER_REGULATION, region.label, region.valid_until, region.successors):
        yield note("after_regulation", words, partial=True)
    for rule in region.rules:
        if words := said(_AFTER_RULE, rule.id, rule.valid_until, rule.successors):
            yield note("after_rule", words)
