"""What every report states: which input was judged by which rules, and what was assumed."""

from datetime import datetime

from ...kb.model import Language, Text
from ..audit import InputFile, Overview, RuleResult, Setting
from ..wording import MODEL_LABELLED, duration
from .words import CHANNELS, HEADINGS, RESULT, moment, number

_FILE = Text(
    "{rows} rows, of which {used} used, {duplicates} duplicates and {set_aside} set aside",
    "{rows} Zeilen, davon {used} verwendet, {duplicates} doppelt und {set_aside} zurückgestellt",
)
_EXTENT = Text(
    "{events} events, {runs} runs{aside}, {units} units",
    "{events} Ereignisse, {runs} Einsatzabläufe{aside}, {units} Einheiten",
)
_LEFT_OUT = Text(" ({0} of them left out)", " (davon {0} ausgelassen)")
_INCIDENTS = Text(", {0} incidents", ", {0} Einsätze")
_ASSUMED = Text("Assumed to be recorded completely: {0}.", "Als vollständig erfasst angenommen: {0}.")
_STATED = Text("Stated to be recorded completely: {0}.", "Als vollständig erfasst angegeben: {0}.")
_ZONE = Text("Times are local times of {0}.", "Zeiten sind Ortszeit {0}.")
_UNTIL = Text("The log was taken to end at {0}.", "Als Ende des Protokolls gilt {0}.")
_CHANGED = Text(" (changed; default: {0})", " (geändert; Vorgabe: {0})")

DEFINITIONS = (
    (
        HEADINGS["compliance"],
        Text(
            "Met divided by judged, rounded down. Judged are the cases that were met and the breaches. Unknown "
            "and pending cases, hints and dismissed breaches count on neither side.",
            "Erfüllt geteilt durch bewertet, abgerundet. Bewertet sind die erfüllten Fälle und die Verstöße. "
            "Unklare und offene Fälle, Hinweise und verworfene Verstöße zählen auf keiner Seite.",
        ),
    ),
    (
        RESULT["breach"],
        Text(
            "The log shows that a must or a should of the regulation was not kept. Deadlines are inclusive.",
            "Das Protokoll zeigt, dass ein Muss oder Soll der Vorschrift nicht eingehalten wurde. Genau auf der "
            "Frist gilt als eingehalten.",
        ),
    ),
    (
        RESULT["unknown"],
        Text(
            "A fact is missing, and the finding names it. This accuses nobody.",
            "Es fehlt eine Angabe, die die Feststellung nennt. Das belastet niemanden.",
        ),
    ),
    (
        RESULT["pending"],
        Text("The log ends while there is still time.", "Das Protokoll endet vor der Frist."),
    ),
    (
        RESULT["hint"],
        Text(
            'Implausible data, or a limit that funkaudit puts on a word like "at once". Never a breach.',
            "Unplausible Daten oder eine Grenze, die funkaudit für ein Wort wie „sofort“ setzt. Nie ein Verstoß.",
        ),
    ),
    (
        HEADINGS["uncheckable"],
        Text(
            "The log does not record what the rule needs. The rule is neither met nor violated.",
            "Das Protokoll erfasst nicht, was die Regel braucht. Sie ist weder erfüllt noch verletzt.",
        ),
    ),
    (
        HEADINGS["turnout"],
        Text(
            "From a run's first alarm until the crew itself accepts it, over all kinds of mission, without the "
            "runs that were left out. A corrected key counts from the first press. Percentiles are interpolated, "
            "as by PERCENTILE.INC in Excel.",
            "Vom ersten Alarm bis zur Übernahme durch die Besatzung selbst, über alle Einsatzarten, ohne "
            "ausgelassene Einsätze. Eine berichtigte Taste zählt ab dem ersten Druck. Perzentile sind "
            "interpoliert wie bei QUANTIL.INKL in Excel.",
        ),
    ),
)


def period(overview: Overview) -> str:
    ends = (overview.input.first, overview.input.last)
    return " – ".join(moment(datetime.fromisoformat(end), overview.lang, " %H:%M") for end in ends if end)


def extent(overview: Overview) -> str:
    lang, given = overview.lang, overview.input
    aside = _LEFT_OUT[lang].format(number(given.left_out.runs, lang)) if given.left_out.runs else ""
    incidents = _INCIDENTS[lang].format(number(given.incidents, lang)) if given.incidents else ""
    return _counted(_EXTENT, given, ("events", "runs", "units"), lang, aside=aside) + incidents


def assumptions(overview: Overview) -> list[str]:
    lang, given = overview.lang, overview.input
    recorded = ", ".join(CHANNELS[r][lang] if r in CHANNELS else r for r in given.records) or "–"
    until = [_UNTIL[lang].format(moment(datetime.fromisoformat(given.until), lang))] if given.until else []
    return [
        (_ASSUMED if given.records_assumed else _STATED)[lang].format(recorded),
        _ZONE[lang].format(given.timezone),
        *until,
        *(note.message for note in given.notes if note.code != "records_assumed"),
    ]


def parameter_value(setting: Setting, lang: Language) -> str:
    changed = _CHANGED[lang].format(duration(setting.default)) if setting.seconds != setting.default else ""
    return duration(setting.seconds) + changed


def needs(overview: Overview, rule: RuleResult) -> str:
    """What would make a rule checkable."""
    labels = {unlock.record: unlock.label for unlock in overview.unlocks}
    return "; ".join(labels.get(record, record) for record in rule.missing)


def row_account(file: InputFile, lang: Language) -> str:
    return _counted(_FILE, file, ("rows", "used", "duplicates", "set_aside"), lang)


def statement(overview: Overview) -> list[tuple[str, list[str]]]:
    """Each heading with its lines."""
    lang, files = overview.lang, overview.input.files
    parameters = [f"{p.label}: {parameter_value(p, lang)} [{p.id}]" for p in overview.parameters]
    parts = (
        (Text("Regulation", "Vorschrift"), [f"{r.title} [{r.region}]" for r in overview.regulations]),
        (Text("Ontology version", "Ontologie-Version"), [overview.ontology, MODEL_LABELLED[lang]]),
        (Text("Input", "Eingabe"), [f"{file.name}: {row_account(file, lang)}" for file in files]),
        (Text("SHA-256", "SHA-256"), [f"{file.sha256}  {file.name}" for file in files if file.sha256]),
        (Text("Period", "Zeitraum"), [period(overview), extent(overview)]),
        (Text("Assumptions", "Annahmen"), assumptions(overview)),
        (Text("Parameters", "Parameter"), parameters or [Text("none in use", "keine verwendet")[lang]]),
    )
    return [(heading[lang], lines) for heading, lines in parts if lines]


def _counted(sentence: Text, holder: object, counts: tuple[str, ...], lang: Language, **words: str) -> str:
    return sentence[lang].format(**words, **{name: number(getattr(holder, name), lang) for name in counts})
