"""Where a rule looks for something that only the recordings can show, and whether that was listened to."""

from collections.abc import Iterator, Mapping
from typing import Any

from msgspec.structs import replace

from ...kb import model
from ...kb.model import Limit, Occurs, Rule
from ..judge.sought import meanings_of, missed
from ..logs.times.spelling import MINUTE, milliseconds
from ..reconstruct.stretches import Stretch
from ..say.expectations import limit_of
from .binding import without_settled
from .incident import CIRCUMSTANCES, MS, Incident
from .merging import Merged
from .results import OUTSIDE

Finding = Mapping[str, Any]  # a row of an audit's findings
_FOR_EVER = 10**15
_AFTERWORD = 5 * MINUTE  # a run's last message may come so much later, and after the unit's next alarm


def demanded(rule: Rule) -> list[Occurs]:
    """What the rule's pattern asks for, apart from its conditions."""
    pattern = rule.pattern
    searches = missed(replace(rule, when=None, exceptions=()))
    if isinstance(pattern, model.Prohibition | model.Exclusion):
        return searches
    return [replace(search, span=pattern.span, within=limit_of(rule)) for search in searches]


def searched(incident: Incident, search: Occurs, finding: Finding, stop: int | None) -> Stretch:
    """From the trigger to the search's limit, or to the event at `stop` if that is nearer."""
    at, earlier = milliseconds(finding["time"]), search.direction == "earlier"
    reach = _FOR_EVER if search.within is None else _seconds(incident, search.within) * 1000
    if stop is not None and (stop <= at if earlier else stop >= at):
        reach = min(reach, abs(stop - at))
    return Stretch(at - reach, at) if earlier else Stretch(at, at + reach)


def stop_of(rule: Rule, finding: Finding) -> int | None:
    """When the event came that ended the pattern's search."""
    ends = finding["other_time"] and not isinstance(rule.pattern, model.Prohibition)
    return milliseconds(finding["other_time"]) if ends else None


def rests_on_outside(merged: Merged, rule: Rule, finding: Finding) -> bool:
    """Whether something that was said before or after the incident could overturn the verdict."""
    incident, pattern = merged.incident, rule.pattern
    if finding["outcome"] == "met":  # the rival may be in another incident
        among_all = isinstance(pattern, model.Exclusion) and pattern.span == "region"
        return among_all and bool(incident.unlogged(pattern.trigger))
    if OUTSIDE in merged.ruled_out:
        return False
    unit = merged.unit(finding["unit"])
    for search, stop in _searches(merged, without_settled(incident, rule, unit), finding):
        # Whether a unit is in its area or on its shift is a state, which the auditor is asked for as such.
        if all(signal.channel == CIRCUMSTANCES for signal in incident.unlogged(search.events)):
            continue
        start, end = searched(incident, search, finding, stop)
        if search.span not in ("unit", "region"):
            if search.direction == "earlier":
                continue
            if unit.end is not None:
                if not incident.unlogged(search.events[:1]):
                    continue
                end = end if search.within else min(end, max(start, unit.end)) + _AFTERWORD
        if start < unit.stretch.start or end > unit.stretch.end:
            return True
    return False


def misses_between_runs(incident: Incident, rule: Rule) -> bool:
    """Whether it may convict for lack of a status that came between two runs, where a wide table has none."""
    across = (search for search in (*demanded(rule), *missed(rule)) if search.span == "unit")
    meanings = meanings_of(moment for search in across for moment in search.events)
    return any(
        signal.channel == "status" for signal in incident.vocabulary.signals_of(meanings, incident.radios)
    )


def _searches(merged: Merged, rule: Rule, finding: Finding) -> Iterator[tuple[Occurs, int | None]]:
    """Those that convict by finding nothing, each with the time of the event that ends it."""
    conditional = rule
    if not isinstance(rule.pattern, model.Prohibition):
        yield from ((search, stop_of(rule, finding)) for search in demanded(rule))
        conditional = replace(rule, pattern=model.Prohibition(rule.pattern.trigger))
    for search in missed(conditional):
        yield search, _nearest_bound(merged, search, finding)


def _nearest_bound(merged: Merged, search: Occurs, finding: Finding) -> int | None:
    bounds, at = meanings_of(search.bound), finding["event"]
    events = merged.events[:at].reverse() if search.direction == "earlier" else merged.events[at + 1 :]
    own = events.filter(unit=finding["unit"]).select(MS, "event", "value").iter_rows() if bounds else ()
    meant, unit = merged.incident.meanings, finding["unit"]
    return next((time for time, event, value in own if bounds & meant(event, value, unit)), None)


def _seconds(incident: Incident, limit: Limit) -> int:
    in_force = {parameter.id: parameter.seconds for parameter in incident.saved.overview.parameters}
    defaults = incident.kb.parameters
    return limit.seconds + sum(in_force.get(name, defaults[name].seconds) for name in limit.parameters)
