"""What breaks a trend: times that no export covers, and exports that were not checked alike."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from itertools import pairwise

from ...kb.model import Text, tr
from ..audit import Overview
from ..reports.words import CHANNELS
from ..say.labels import duration
from .merged import Merged
from .period import Change, Gap, Period

# A quiet night is no gap, nor is a quiet week at a small brigade.
SHORTEST_GAP, ALWAYS_A_GAP = timedelta(hours=6), timedelta(days=14)


def gaps_in(merged: Merged, overviews: Sequence[Overview], period: Period) -> Iterator[Gap]:
    """Silences between exports, or at the period's ends, of twice the longest within the exports beside them."""
    covered: datetime | None = None
    usual = timedelta()
    for export, first, last, silence in merged.stack.spans.iter_rows():
        usual = max(usual, silence or timedelta())
        yield from _gap(covered or period.since, first, usual, period)
        if until := overviews[export].input.until:
            last = max(last, datetime.fromisoformat(until).astimezone(last.tzinfo))
        covered, usual = max(covered or last, last), silence or timedelta()
    yield from _gap(covered, period.before, usual, period)


def _gap(start: datetime | None, end: datetime | None, usual: timedelta, period: Period) -> Iterator[Gap]:
    if start and end:
        start, end = max(start, period.since or start), min(end, period.before or end)
        if end - start > min(max(2 * usual, SHORTEST_GAP), ALWAYS_A_GAP):
            yield Gap(start, end)


def changes_in(merged: Merged, overviews: Sequence[Overview], period: Period) -> Iterator[Change]:
    for (old, _), (new, time) in pairwise(merged.starts):
        if (period.since or time) <= time and not (period.before and period.before <= time):
            earlier, later = overviews[old], overviews[new]
            if earlier.ontology != later.ontology:
                yield Change(time, "rules", tr("The rules have another version.")[later.lang])
            yield from (Change(time, "records", said[later.lang]) for said in _of_records(earlier, later))
            yield from (
                Change(time, "parameters", said[later.lang]) for said in _of_parameters(earlier, later)
            )


def _of_records(earlier: Overview, later: Overview) -> Iterator[Text]:
    def only_in(one: Overview, other: Overview) -> list[Text]:
        return [CHANNELS.get(c, Text.plain(c)) for c in one.input.records if c not in other.input.records]

    comma = Text.plain(", ")
    if added := only_in(later, earlier):
        yield tr("Now recorded too: {channels}.", channels=comma.join(added))
    if lost := only_in(earlier, later):
        yield tr("No longer recorded: {channels}.", channels=comma.join(lost))
    then, now = ({rule.id: rule.checkable for rule in overview.rules} for overview in (earlier, later))
    # A table may gain or lose the column of one status, with the same channels.
    if not (added or lost) and (count := sum(then[rule] != now[rule] for rule in then.keys() & now.keys())):
        yield tr("The export records other events. Rules affected: {count}.", count=count)


def _of_parameters(earlier: Overview, later: Overview) -> Iterator[Text]:
    """An overview leaves out a parameter that has its default and is not used."""
    then, now = ({setting.id: setting for setting in overview.parameters} for overview in (earlier, later))
    for name, setting in (then | now).items():
        old, new = (each[name].seconds if name in each else setting.default for each in (then, now))
        if old != new:
            said = tr("“{parameter}” changes from {old} to {new}.")
            yield said.format(parameter=setting.label, old=duration(old), new=duration(new))
