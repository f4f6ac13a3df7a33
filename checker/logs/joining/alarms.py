"""Notices a log in which an instruction stands where the alarms should be."""

from collections.abc import Iterator

import polars as pl

from ....kb.model import CORE, tr
from ..cells import listed
from ..coded import categories
from ..notes import Note, note
from ..settings.setup import Setup
from ..words.keys import ACCEPTED, Keys

CALL_FOR_ORDER = CORE + "CallForOrder"
AS_INSTRUCTION = tr(
    "The log has no alarms, but units accept a run after the instruction {letters}, so no deadline from an "
    "alarm was judged. If that instruction is the alarm, translate it to “alarm” in a mapping file (--mapping)."
)


def alarms_as_instructions(events: pl.DataFrame, setup: Setup) -> Iterator[Note]:
    """Whoever leaves the alarms out of `--records` knows that there are none."""
    kinds = categories(events["event"])
    if "alarm" in kinds or "instruction" not in kinds or "alarm" not in (setup.records or ["alarm"]):
        return
    event, value, region = (pl.col(name).cast(pl.String) for name in ("event", "value", "region"))
    keys = {name: Keys(setup.kb, name) for name in setup.kb.regions}
    usual = {
        letter for own in keys.values() for letter, meant in own.letters.items() if CALL_FOR_ORDER in meant
    }
    found: set[str] = set()
    for name in events["region"].unique():
        own = keys[name]
        letters = [c for c in usual if CALL_FOR_ORDER in own.letters.get(c, [CALL_FOR_ORDER])]
        calls = (event == "instruction") & value.is_in(letters)
        steps = (event == "status") & value.is_in(own.order)
        accepted = (value.shift(-1) == pl.lit(own.key_for(ACCEPTED))).over("unit")
        found.update(events.filter(region == name, calls | steps).filter(calls & accepted)["value"].unique())
    if found:
        said = AS_INSTRUCTION.format(letters=listed(sorted(found)))
        yield note("alarms_as_instructions", said, partial=True)
