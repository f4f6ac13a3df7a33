"""Which events can spare a unit without the log having to record them."""

from msgspec import Struct, structs

from funkaudit.kb import model

# The fields whose being true, or being found, counts the other way round than the thing that holds them.
OPPOSITE = {
    *("exceptions", "expect", "steps", "requires", "released_by", "until"),
    *("part", "bound", "end"),
}


def excuses(node, convicts=True):
    if isinstance(node, tuple):
        return [moment for item in node for moment in excuses(item, convicts)]
    if not isinstance(node, Struct) or isinstance(node, model.Repeats | model.Example):
        return []
    found = []
    for name, value in structs.asdict(node).items():
        speaks_against = convicts != (name in OPPOSITE)
        found += excuses(value, speaks_against)
        only_if_seen = (
            name in ("released_by", "end")
            or (name == "until" and isinstance(node, model.Recurrence))
            or (name in ("events", "bound") and isinstance(node, model.Occurs) and node.seen_only)
        )
        if only_if_seen and not speaks_against:
            found += value
    return found
