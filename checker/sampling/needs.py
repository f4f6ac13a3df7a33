"""The moments of an incident at which a duty makes something due that only the recordings can show."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from msgspec.structs import replace

from ...kb import model
from ...kb.model import Events, Rule
from ..judge.excuses import excuses
from ..reconstruct.stretches import Stretch
from .incident import Incident
from .merging import Merged
from .searches import Finding, demanded, searched, stop_of


@dataclass(frozen=True)
class Need:
    rule: str
    unit: str
    stretch: Stretch
    earlier: bool  # it is due before an event, and not after one
    events: Events  # any of them will do; the first is the usual one
    is_excuse: bool = False  # the log shows the breach, and one of the events would excuse it

    @property
    def usual(self) -> Events:
        return self.events if self.is_excuse else self.events[:1]


def needs_of(incident: Incident, rules: Sequence[Rule]) -> list[Need]:
    """The engine judges the incident as if nothing had been said. Each duty that then fails is a need."""
    # Each rule speaks for itself here: what is heard may meet the one to which it would yield.
    alone = {rule.id: replace(rule, yields_to=(), once_per=None) for rule in rules}
    channels = [channel.id for channel in incident.kb.channels]
    findings = Merged(incident, (), ()).judged(list(alone.values()), channels).findings
    failed = findings.filter(findings["outcome"] != "met").iter_rows(named=True)
    return [need for finding in failed for need in _needs(incident, alone[finding["rule"]], finding)]


def _needs(incident: Incident, rule: Rule, finding: Finding) -> Iterator[Need]:
    unit, searches = incident.units[finding["unit"]], demanded(rule)

    def need(search: model.Occurs) -> Need:
        start, end = searched(incident, search, finding, stop_of(rule, finding))
        end = unit.stretch.end if isinstance(rule.pattern, model.Recurrence) else min(end, unit.stretch.end)
        stretch = Stretch(max(start, unit.stretch.start), end)
        return Need(rule.id, unit.name, stretch, search.direction == "earlier", search.events)

    if unheard := [search for search in searches if incident.unlogged(search.events[:1])]:
        yield from map(need, unheard)
    else:
        sparing = (*(moment for search in searches for moment in search.events), *excuses(rule))
        stretch = need(searches[0]).stretch if searches else unit.stretch
        yield Need(rule.id, unit.name, stretch, False, sparing, is_excuse=True)
