"""What every report states: which input was judged by which rules, and what was assumed."""

from datetime import datetime, time, timedelta

from msgspec.structs import asdict

from ...kb.model import Language, Text, tr
from ..audit import Audit, InputFile, Overview, RuleResult, Setting
from ..say.labels import MODEL_LABELLED, duration
from ..series.period import SeriesAudit
from .words import CHANNELS, HEADINGS, RESULT, moment, number

_FILE = tr("{rows} rows, of which {used} used, {duplicates} duplicates and {set_aside} set aside")
_EXTENT = tr("{events} events, {runs} runs, {units} units")
_WITH_LEFT_OUT = tr("{events} events, {runs} runs ({left_out} of them left out), {units} units")
_ASSUMED = tr("Assumed to be recorded completely: {recorded}.")
_STATED = tr("Stated to be recorded completely: {recorded}.")

DEFINITIONS = {
    HEADINGS["compliance"]: tr(
        "Met divided by judged, rounded down. Judged are the cases that were met and the breaches. "
        "Unknown and pending cases, hints and dismissed breaches count on neither side."
    ),
    RESULT["breach"]: tr(
        "The log shows that a must or a should of the regulation was not kept. Deadlines are inclusive."
    ),
    RESULT["unknown"]: tr("A fact is missing, and the finding names it. This accuses nobody."),
    RESULT["pending"]: tr("The log ends while there is still time."),
    RESULT["hint"]: tr(
        'Implausible data, or a limit that funkaudit puts on a word like "at once". Never a breach.'
    ),
    HEADINGS["uncheckable"]: tr(
        "The log does not record what the rule needs. The rule is neither met nor violated."
    ),
    HEADINGS["before_dismissals"]: tr("Compliance as checked: every dismissed breach counts as a breach."),
    HEADINGS["breached"]: tr(
        "The verdicts of one run hang together, so groups are compared by their runs: each has a breach or "
        "none. A unit's duties between its runs count as one run a day. Expected is the share among all runs "
        "of the same unit types and missions."
    ),
    HEADINGS["stands_out"]: tr(
        "More runs have a breach than chance explains. Where all groups are alike, fewer than 1 in 20 audits "
        "mark any of them. A mark says where to ask, and not why."
    ),
    HEADINGS["times"]: tr(
        "Over all kinds of mission, without the runs that were left out, and whatever was dismissed. A "
        "corrected key counts from the first press. Percentiles are interpolated, as by PERCENTILE.INC in Excel."
    ),
}


def period(overview: Overview) -> str:
    ends = (overview.input.first, overview.input.last)
    return " – ".join(moment(datetime.fromisoformat(end), overview.lang, " %H:%M") for end in ends if end)


def covered(audit: Audit) -> str:
    """The period that was asked of a series, or else that from the first event to the last."""
    scope, lang = audit.scope if isinstance(audit, SeriesAudit) else None, audit.overview.lang
    if not (scope and scope.since and scope.before):
        return period(audit.overview)
    if scope.since.time() == scope.before.time() == time.min:
        return " – ".join(moment(day, lang, "") for day in (scope.since, scope.before - timedelta(days=1)))
    return " – ".join(moment(end, lang, " %H:%M") for end in (scope.since, scope.before))


def reach(overview: Overview) -> str:
    """What could and could not be judged, in a sentence or two."""
    lang, checkable = overview.lang, sum(rule.checkable for rule in overview.rules)
    said = [
        tr("{checkable} of {rules} rules could be checked.", checkable=checkable, rules=len(overview.rules))
    ]
    if overview.unlocks:
        most_needed = sorted(overview.unlocks, key=lambda unlock: -unlock.rules - unlock.with_others)[:3]
        lacking = "; ".join(unlock.label for unlock in most_needed)
        said.append(
            tr("The others need what the log does not record, above all: {lacking}.", lacking=lacking)
        )
    return " ".join(sentence[lang] for sentence in said)


def extent(overview: Overview) -> str:
    lang, given = overview.lang, overview.input
    sentence = _WITH_LEFT_OUT if given.left_out.runs else _EXTENT
    said = _counted(sentence, lang, asdict(given) | {"left_out": given.left_out.runs})
    if given.incidents:
        said += ", " + _counted(tr("{incidents} incidents"), lang, asdict(given))
    return said


def assumptions(overview: Overview) -> list[str]:
    lang, given = overview.lang, overview.input
    recorded = ", ".join(CHANNELS[r][lang] if r in CHANNELS else r for r in given.records) or "–"
    said = [(_ASSUMED if given.records_assumed else _STATED).format(recorded=recorded)]
    said.append(tr("Times are local times of {zone}.", zone=given.timezone))
    if given.until:
        end = moment(datetime.fromisoformat(given.until), lang)
        said.append(tr("The log was taken to end at {time}.", time=end))
    return [text[lang] for text in said] + [n.message for n in given.notes if n.code != "records_assumed"]


def _value(setting: Setting, lang: Language) -> str:
    value, default = duration(setting.seconds), duration(setting.default)
    changed = tr("{value} (changed; default: {default})", value=value, default=default)
    return value if setting.seconds == setting.default else changed[lang]


def needs(overview: Overview, rule: RuleResult) -> str:
    """What would make a rule checkable."""
    labels = {unlock.record: unlock.label for unlock in overview.unlocks}
    return "; ".join(labels.get(record, record) for record in rule.missing)


def row_account(file: InputFile, lang: Language) -> str:
    return _counted(_FILE, lang, asdict(file))


def statement(overview: Overview) -> list[tuple[str, list[str]]]:
    """Each heading with its lines."""
    lang, files = overview.lang, overview.input.files
    parameters = [f"{p.label}: {_value(p, lang)} [{p.id}]" for p in overview.parameters]
    parts = (
        (tr("Regulation"), [f"{r.title} [{r.region}]" for r in overview.regulations]),
        (tr("Ontology version"), [overview.ontology, MODEL_LABELLED[lang]]),
        (tr("Input"), [f"{file.name}: {row_account(file, lang)}" for file in files]),
        (tr("SHA-256"), [f"{file.sha256}  {file.name}" for file in files if file.sha256]),
        (tr("Period"), [period(overview), extent(overview)]),
        (tr("Assumptions"), assumptions(overview)),
        (tr("Parameters"), parameters or [tr("none in use")[lang]]),
    )
    return [(heading[lang], lines) for heading, lines in parts if lines]


def _counted(sentence: Text, lang: Language, fields: dict[str, object]) -> str:
    counts = {name: number(count, lang) for name, count in fields.items() if isinstance(count, int)}
    return sentence[lang].format(**counts)
