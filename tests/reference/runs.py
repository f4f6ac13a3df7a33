"""Which rows form a run, and which runs an incident."""

from itertools import groupby

WEEK = 7 * 86_400_000


def place_in_runs(rows, repeat_window):
    incidents, latest, runs = {}, {}, {}
    for row in rows:
        if row.number is not None:
            if row.number not in incidents or (row.means("Alarm") and row.time - latest[row.number] > WEEK):
                incidents[row.number] = row.at
            row.incident, latest[row.number] = incidents[row.number], row.time
        if row.number is not None or row.run_key is not None:
            row.run = runs.setdefault((row.unit, row.incident, row.run_key), row.at)
    for _, own in groupby(sorted(rows, key=lambda row: row.unit), key=lambda row: row.unit):
        for stretch in _stretches(_without_asides(list(own)), repeat_window):
            _join(stretch)
    first = {}
    for row in rows:
        row.run = first.setdefault(row.run, row.at)


def _without_asides(rows):
    """Leaves out what is said about an earlier run after the next has begun."""
    return [
        row
        for row in rows
        if row.run is None
        or row.means("Alarm", "EffectiveStatus")
        or not any(other.at < row.at and (other.run or 0) > row.run for other in rows)
    ]


def _at_work(row):
    return row.means("Engaged") and not row.means("AtDestination")


def _stretches(rows, repeat_window):
    """One unit's rows, parted where an alarm or another mission begins and where the unit has come home."""
    stretches, home, mission, awaits_mission = [], True, None, False
    states = [row for row in rows if row.means("Alarm", "EffectiveStatus")]
    for row in rows:
        recent = [s for s in states if s.at < row.at and row.time - s.time <= repeat_window][-1:]
        coming = [s for s in states if s.at > row.at][:1]
        repeats = row.run is None and any(s.means("Alarm") or _at_work(s) for s in recent)
        opens = home or (row.means("Alarm") and not repeats)
        if opens or (row.mission and mission and row.mission != mission and not awaits_mission):
            stretches.append([])
        stretches[-1].append(row)
        if opens or row.mission:
            awaits_mission = row.means("Alarm") and not row.mission
        mission = row.mission or mission
        turns_round = any(s.means("Alarm") for s in recent) and any(map(_at_work, coming))
        home = row.means("AvailableAtStation") and not turns_round
    return stretches


def _join(stretch):
    numbered = [row for row in stretch if row.run is not None]
    for row in [row for row in stretch if row.run is None]:
        before = [other for other in numbered if other.at < row.at]
        host = before[-1] if before else numbered[0] if numbered and stretch[0].means("Alarm") else None
        row.run, row.incident = (host.run, host.incident) if host else (stretch[0].at, None)
