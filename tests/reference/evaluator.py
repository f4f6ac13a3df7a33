"""A second, deliberately naive reading of docs/rule-language.md. It shares no evaluation code with the checker."""

from funkaudit.kb import model
from reference.conditions import holds, is_one_of
from reference.excuses import excuses
from reference.patterns import intervals, judge
from reference.truth import NO, PENDING, UNKNOWN, YES, every, known, negated, unsure

WEIGHT = ("met", "pending", "unknown", "violated")
OUTCOME = {NO: "met", PENDING: "pending", UNKNOWN: "unknown", YES: "violated"}


def evaluate(world, rules):
    """For each checkable rule's id, the outcome at each row, by its place in the log."""
    judged = {rule.id: _judged(world, rule) for rule in rules if _checkable(world, rule)}
    verdicts = {}
    for rule in rules:
        if rule.id in judged:
            slips = [slip for other in rule.yields_to for slip in judged.get(other, ())]
            own = [verdict for verdict in judged[rule.id] if not _follows(*verdict, slips)]
            verdicts[rule.id] = {case.row.at: outcome for case, outcome in _once(rule, own)}
            world.reached.update((type(rule.pattern).__name__, o) for o in verdicts[rule.id].values())
    return verdicts


def _checkable(world, rule):
    pattern = rule.pattern
    needed = [pattern.trigger]
    match pattern:
        case model.Response():
            needed += [pattern.expect, () if pattern.within else pattern.before]
        case model.Procedure():
            needed += [s.events for s in pattern.steps if not s.if_recorded] or [pattern.steps[0].events]
            needed += [() if pattern.within else pattern.before]
        case model.Recurrence():
            needed += [pattern.expect, pattern.until]
        case model.Precedence():
            needed += [pattern.requires]
    return all(map(world.has, rule.needs)) and all(map(world.shows_any, needed))


def _heeds_set_status(world, rule):
    pattern = rule.pattern
    if rule.responsible == "centre":
        return True
    if not isinstance(pattern, model.Response) or pattern.within:
        return False
    wanted = {meaning for moment in pattern.expect for meaning in moment.meanings}
    return all(model.CORE + "EffectiveStatus" in s.meanings for s in world.signals if s.meanings & wanted)


def _applies(world, rule, row):
    triggers = is_one_of(world, row, rule.pattern.trigger)
    if triggers == NO or row.might_mean or (row.means("SetByCentre") and not _heeds_set_status(world, rule)):
        return NO
    if not world.in_force(row, rule.valid_from, world.region.valid_from if rule.region else None):
        return NO
    visiting = holds(world, row, model.Flagged("foreign"))
    exempt = [
        every(holds(world, row, e.when), known(world.in_force(row, e.valid_from))) for e in rule.exceptions
    ]
    return every(
        triggers,
        holds(world, row, rule.unit_scope and model.UnitIs(rule.unit_scope)),
        holds(world, row, rule.mission_scope and model.MissionIs(rule.mission_scope)),
        {"home": negated(visiting), "visitors": visiting, "everyone": YES}[rule.audience],
        holds(world, row, rule.when),
        *(negated(truth) if rule.region else known(truth != YES) for truth in exempt),
    )


def _judged(world, rule):
    applies = {row: truth for row in world.rows if (truth := _applies(world, rule, row)) != NO}
    if isinstance(rule.pattern, model.Recurrence):
        applies = {row: applies[start] for row, start in intervals(world, rule.pattern, applies).items()}
    verdicts, lacking = [], {"alarm", "status"} - world.recording.channels
    blind = lacking and lacking & world.channels_of(excuses(rule))
    for row in sorted(applies, key=lambda row: row.at):
        if case := judge(world, rule.pattern, row):
            doubts = {other.doubt for other in world.around(row, "run")} - {None}
            breach = unsure(
                every(case.breach, applies[row]), doubts if rule.region else doubts - {"out_of_order"}
            )
            looks_back = isinstance(rule.pattern, model.Precedence | model.Prohibition | model.Exclusion)
            breach = unsure(breach, blind or row.doubted or (row.unheralded and looks_back))
            outcome = "pending" if case.pending else OUTCOME[breach]
            if (
                outcome != "met"
                or holds(world, row, rule.unit_scope and model.UnitIs(rule.unit_scope)) == YES
            ):
                verdicts.append((case, outcome))
    if rule.region is None:
        return [verdict for verdict in verdicts if verdict[1] == "violated"]
    return [verdict for verdict in verdicts if verdict[1] != "unknown" or rule.severity != "hint"]


def _follows(case, outcome, slips):
    return outcome in ("unknown", "violated") and any(
        slip.row.run == case.row.run
        and slip.decided <= case.decided
        and WEIGHT.index(how) >= WEIGHT.index(outcome)
        for slip, how in slips
    )


def _once(rule, verdicts):
    if rule.once_per is None:
        return verdicts
    heaviest = {}
    for case, outcome in sorted(verdicts, key=lambda verdict: -WEIGHT.index(verdict[1])):
        row = case.row
        whole = row.run if rule.once_per == "run" or row.incident is None else ("incident", row.incident)
        heaviest.setdefault(whole, (case, outcome))
    return heaviest.values()
