"""The events that spare a unit only if the log shows them."""

from collections.abc import Iterator

from ...kb import model
from ...kb.model import Condition, Events, Moment, Rule
from .context import RuleContext
from .reasons import STATUSES, Unrecorded

# A log without one of these hides too much of a run for anything to rest on what it does not show.
BACKBONE = (Unrecorded("alarm"), STATUSES)


def excuses(rule: Rule) -> Events:
    """A rule's releasers, and what it looks for with `fa:seenOnly` where a sighting would speak for the unit."""
    found = [
        *_pattern_excuses(rule.pattern),
        *_within(rule.pattern.trigger, convicts=True),
        *_of(rule.when, convicts=True),
        *(moment for exception in rule.exceptions for moment in _of(exception.when, convicts=False)),
    ]
    return tuple({moment.iri: moment for moment in found}.values())


def unseen_excuses(context: RuleContext, rule: Rule) -> Events:
    return tuple(moment for moment in excuses(rule) if _is_hidden(context, (moment,)))


def missing_backbone(context: RuleContext, rule: Rule) -> list[Unrecorded]:
    lacking = [channel for channel in BACKBONE if not context.records(channel)]
    return [channel for channel in lacking if channel in context.unrecorded(excuses(rule))]


def _is_hidden(context: RuleContext, events: Events) -> bool:
    """One missing column of a wide table does not hide "any status"."""
    return not context.could_show(events) or any(
        c.id in context.unrecorded(events) for c in context.kb.channels
    )


def _pattern_excuses(pattern: model.Pattern) -> Iterator[Moment]:
    sparing: Events = ()
    match pattern:
        case model.Response():
            yield from (*pattern.released_by, *_within(pattern.before, convicts=True))
            sparing = pattern.released_by + pattern.expect
        case model.Procedure():
            yield from (*pattern.released_by, *_within(pattern.before, convicts=True))
            sparing = pattern.released_by + tuple(moment for step in pattern.steps for moment in step.events)
        case model.Recurrence():
            yield from pattern.until
            sparing = pattern.until + pattern.expect
        case model.Precedence():
            yield from _within(pattern.since, convicts=True)
            sparing = pattern.requires
        case model.Prohibition():
            yield from _of(pattern.condition, convicts=True)
        case model.Exclusion():
            sparing = pattern.until
    yield from _within(sparing, convicts=False)


def _within(events: Events, *, convicts: bool) -> Iterator[Moment]:
    for moment in events:
        yield from _of(moment.when, convicts=convicts)


def _of(condition: Condition | None, *, convicts: bool) -> Iterator[Moment]:
    """`convicts` tells whether the condition speaks against the unit when it is true, or when it is false."""
    match condition:
        case model.AtLeast():
            for part in condition.parts:
                yield from _of(part, convicts=convicts)
        case model.Not():
            yield from _of(condition.part, convicts=not convicts)
        case model.EventIs() | model.InStatus():
            yield from _within(condition.events, convicts=convicts)
        case model.Occurs():
            if condition.seen_only:
                yield from condition.bound if convicts else condition.events
            yield from _within(condition.events, convicts=convicts)
            yield from _within(condition.bound, convicts=not convicts)
        case model.OthersBetween():
            yield from condition.end if convicts else ()
            yield from _within(condition.start, convicts=convicts)
            yield from _within(condition.end, convicts=not convicts)
