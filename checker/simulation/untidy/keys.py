"""Keys that are mistyped, and corrected within seconds."""

from ...reconstruct.steps import Step, step_of
from ..episode import Run, Sent
from ..script import Send
from .day import Day

_FUMBLE_SECONDS = range(1, 8)
_BATCH_SECONDS = 20


def wrong_keys(day: Day) -> None:
    for episode in day.episodes:
        for run in episode.runs:
            # From the end, so that the places before stay as they are.
            for place in reversed(day.some(range(len(run.sent)))):
                if wrong := _mistypable(day, run, place, slipped=bool(episode.planted)):
                    key, seconds = day.one_of(wrong), day.one_of(_FUMBLE_SECONDS)
                    _mistype(run, place, key, seconds, wide=day.setting.wide)


def _mistypable(day: Day, run: Run, place: int, *, slipped: bool) -> list[Send]:
    """Any other key, unless no reader of the log could tell it from one that was meant."""
    setting, (_, right) = day.setting, run.sent[place]
    if right.event != "status" or not setting.shows(right.event, right.value):
        return []
    keys = [Send("status", key, None) for key in setting.keys if key != right.value]
    keys = [key for key in keys if setting.shows(key.event, key.value)]
    states = [send for (_, send), step in zip(run.sent, day.steps(run), strict=True) if step]
    used = {send.value for send in states}
    if setting.wide:
        # The right press overwrites a wrong one's time. One that stays is out of order, and would hide a slip.
        return [] if slipped else [key for key in keys if key.value not in used]
    if slipped:  # the wrong key might be the very one that the crew left out
        keys = [key for key in keys if key.value in used]
    usual, meant = setting.usual(run.unit.fleet.type, run.mission), setting.kind(run, right)
    kinds = {key: kind for key in keys if not usual.at_once(kind := setting.kind(run, key), meant)}
    steps = {key: step_of(kind) for key, kind in kinds.items()}
    if step_of(meant):
        # Within seconds of the key before, an earlier step would pass for one of a batch.
        hurried = place > 0 and run.sent[place].time - run.sent[place - 1].time < _BATCH_SECONDS
        return [key for key in kinds if not (hurried and Step.NONE < steps[key] < step_of(meant))]
    # A call request may follow any status that can come next, and a run can end at any time.
    earlier = sum(map(bool, day.steps(run)[:place]))
    state = setting.kind(run, states[earlier - 1]) if earlier else meant
    return [key for key in kinds if steps[key] < Step.FREE and not usual.follows(state, kinds[key])]


def _mistype(run: Run, place: int, wrong: Send, seconds: int, *, wide: bool) -> None:
    sent, (time, right) = run.sent, run.sent[place]
    if wide:  # which has no column for the first press
        if place == 0 or sent[place - 1].time < time - seconds:
            sent.insert(place, Sent(time - seconds, wrong))
    elif place + 1 == len(sent) or time + seconds < sent[place + 1].time:
        sent[place : place + 1] = [Sent(time, wrong), Sent(time + seconds, right)]
