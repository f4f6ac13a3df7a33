"""Random rules of every pattern, and dense random timelines in the same few words."""

from datetime import timedelta
from itertools import count

from funkaudit.kb import model
from funkaudit.kb.model import CORE, Limit, Moment, Text
from support.scenarios import GAPS, MONDAY

REGION = "harburg"  # lends its keys and talkgroups
NAME = Text("generated", "erzeugt")
START = MONDAY + timedelta(hours=10)
MEANINGS = (
    "Alarm Alarm AssignmentAccepted OnScene Engaged Available AssignmentEnded EffectiveStatus CallRequest "
    "SpeakNow Report SituationReport StandDown GroupSwitched GroupAssigned GatewayOn GatewayOff SetByCentre"
)
WORDS = (
    "alarm alarm status=1 status=2 status=3 status=3 status=4 status=4 status=5 status=6 status=7 status=8 "
    "set_status=3 set_status=4 set_status=1 instruction=J report=situation report=other call=abort note "
    "talkgroup=307_F talkgroup=Elsewhere talkgroup assign_talkgroup=307_F gateway=307_F gateway gateway_off"
)


def stories(rng, number):
    found = []
    for _ in range(number):
        time = START + timedelta(seconds=rng.randrange(0, 300, 30))
        facts = {
            "unit": "Unit",
            "incident": "1",
            "unit_type": rng.choice(("RTW", "RTW", "HLF", "")),
            "mission": rng.choice(("emergency", "emergency", "fire", "")),
            "flags": rng.choice(("", "", "", "hazard", "foreign")),
            "radio": rng.choice(("", "", "analog")),
        }
        found.append([])
        for word in ["alarm"] * (rng.random() < 0.7) + rng.choices(WORDS.split(), k=rng.randint(1, 9)):
            time += timedelta(seconds=rng.choice(GAPS))
            event, _, value = word.partition("=")
            left_out = {rng.choice(("unit_type", "mission", "incident")): ""} if rng.random() < 0.2 else {}
            found[-1].append(facts | left_out | {"time": time, "event": event, "value": value})
    return found


class RuleMaker:
    def __init__(self, rng):
        self.rng, self.numbers = rng, count()

    def rules(self, number):
        made = []
        for _ in range(number):
            made.append(self.rule([rule.id for rule in made]))
        return made

    def sometimes(self, make, otherwise=None, share=0.3):
        return make() if self.rng.random() < share else otherwise

    def rule(self, earlier):
        pick, sometimes, name = self.rng.choice, self.sometimes, f"generated/{next(self.numbers)}"
        soon = START + timedelta(minutes=3)
        return model.Rule(
            id=name,
            iri=name,
            region=sometimes(lambda: None, REGION, 0.05),
            label=NAME,
            sections=(),
            severity=pick(("must", "must", "should", "hint")),
            responsible=pick(("crew", "centre")),
            pattern=self.pattern(),
            audience=pick(("home", "everyone", "everyone", "everyone", "visitors")),
            unit_scope=sometimes(lambda: CORE + "EmsUnit", share=0.1),
            mission_scope=sometimes(lambda: CORE + "EmergencyMission", share=0.1),
            when=sometimes(self.condition, share=0.15),
            exceptions=sometimes(
                lambda: (model.Exemption(name, NAME, (), self.condition(), pick((None, soon))),), ()
            ),
            needs=sometimes(lambda: (pick(("repeats", "voice", "missions")),), (), 0.05),
            yields_to=sometimes(lambda: (pick(earlier),), (), 0.15 * bool(earlier)),
            once_per=sometimes(lambda: pick(("run", "incident")), share=0.15),
            valid_from=sometimes(lambda: soon, share=0.05),
        )

    def limit(self):
        return Limit(
            self.rng.choice((30, 60, 120)), self.sometimes(lambda: ("core/shortest-drive",), (), 0.1)
        )

    def events(self, depth=1):
        return tuple(self.moment(depth) for _ in range(self.rng.choice((1, 1, 2, 3))))

    def moment(self, depth):
        meaning = CORE + self.rng.choice(MEANINGS.split())
        if depth <= 0 or self.rng.random() < 0.75:
            return Moment(meaning, NAME, frozenset([meaning]))
        needs = self.sometimes(lambda: ("repeats",), (), 0.1)
        return Moment(f"_:{next(self.numbers)}", NAME, frozenset([meaning]), self.condition(depth - 1), needs)

    def pattern(self):
        pick, events, sometimes = self.rng.choice, self.events, self.sometimes
        span, same_value = pick(("run", "run", "unit", "incident")), self.rng.random() < 0.15
        within = sometimes(self.limit, share=0.7)
        ending = (within, sometimes(events, ()) if within else events(), sometimes(events, (), 0.5), span)
        match pick(
            ("response", "procedure", "recurrence", "precedence", "prohibition", "prohibition", "exclusion")
        ):
            case "response":
                return model.Response(events(), events(), *ending, same_value)
            case "procedure":
                steps = [model.Step(events(), self.rng.random() < 0.3) for _ in range(pick((2, 2, 3)))]
                return model.Procedure(events(), tuple(steps), *ending)
            case "recurrence":
                return model.Recurrence(events(), events(), self.limit(), events(), span)
            case "precedence":
                return model.Precedence(events(), events(), sometimes(events, ()), within, span, same_value)
            case "prohibition":
                return model.Prohibition(events(), sometimes(self.condition, share=0.95))
        return model.Exclusion(events(), events(), pick(("region", "incident")))

    def search(self, depth):
        pick, sometimes = self.rng.choice, self.sometimes
        return model.Occurs(
            pick(("earlier", "later")),
            self.events(depth),
            sometimes(lambda: self.events(depth), ()),
            sometimes(self.limit),
            pick(("run", "run", "unit", "incident", "others")),
            same_value=self.rng.random() < 0.15,
            seen_only=self.rng.random() < 0.3,
        )

    def condition(self, depth=1):
        pick, seen_only = self.rng.choice, self.rng.random() < 0.2
        kinds = [
            lambda: model.UnitIs(CORE + pick(("EmsUnit", "FireUnit"))),
            lambda: model.MissionIs(CORE + pick(("EmergencyMission", "Operation")), seen_only),
            lambda: model.RadioIs(pick(("analog", "digital"))),
            lambda: model.Flagged(
                pick(("hazard", "hazard", "foreign", "overlapping", "out_of_order")), seen_only
            ),
            lambda: model.GroupIs(CORE + pick(("ReserveGroup", "UnlistedGroup"))),
            lambda: model.Calendar(*self.rng.sample((None, 36_120, 36_300), 2), *pick(_DAYS)),
            lambda: model.EventIs(self.events(depth)),
            lambda: model.InStatus(self.events(depth)),
            lambda: model.Repeats(self.events(depth)),
            lambda: model.OthersBetween(self.events(depth), self.events(depth)),
            *[lambda: self.search(depth)] * 6,
        ]
        if depth > 0:
            kinds += [
                lambda: model.Not(self.condition(depth - 1)),
                lambda: model.AtLeast(pick((1, 2, 3)), tuple(self.condition(depth - 1) for _ in range(3))),
            ] * 2
        return pick(kinds)()


_DAYS = ((), (), ((1,), (1,), (5,)), ((2,), (), ()), ((), (2,), ()), ((), (), (6,)))
