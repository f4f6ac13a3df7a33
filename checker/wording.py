"""The words that findings and reports share."""

from ..kb import KnowledgeBase
from ..kb.model import Text
from .logs.log import DOUBTS
from .reconstruct import telling

OUTCOME = {
    "met": Text("met", "erfüllt"),
    "violated": Text("violated", "verletzt"),
    "pending": Text("pending", "offen"),
    "unknown": Text("unknown", "unklar"),
    "inapplicable": Text("no finding", "keine Feststellung"),
}
SEVERITY = {"must": Text("must", "muss"), "should": Text("should", "soll"), "hint": Text("hint", "Hinweis")}
RESPONSIBLE = {
    "crew": Text("crew", "Besatzung"),
    "centre": Text("centre", "Leitstelle"),
    "commander": Text("commander", "Einsatzleitung"),
}
MODEL_LABELLED = Text(
    "The rules are model-labelled from the regulations. No issuing authority has reviewed them.",
    "Die Regeln hat ein Sprachmodell aus den Vorschriften erstellt. Keine herausgebende Stelle hat sie geprüft.",
)

_MISSING = (
    DOUBTS
    | telling.DOUBTS
    | {
        "unit_type": Text(
            "the unit's type is not known well enough", "der Typ der Einheit ist nicht genau genug bekannt"
        ),
        "mission": Text(
            "the kind of mission is not known well enough", "die Einsatzart ist nicht genau genug bekannt"
        ),
        "incident": Text("the run has no incident number", "die Einsatznummer fehlt"),
        "group": Text("the talkgroup is not named", "die Rufgruppe ist nicht genannt"),
        "log_start": Text(
            "the log starts too late for this unit", "das Protokoll beginnt für diese Einheit zu spät"
        ),
        "log_end": Text("the log ends too early", "das Protokoll endet zu früh"),
        "overlap": Text(
            "the unit had already begun another run", "die Einheit hatte schon den nächsten Einsatz"
        ),
        "rounding": Text("the times are rounded", "die Zeiten sind gerundet"),
        "note": Text("a text entry was not understood", "ein Texteintrag wurde nicht verstanden"),
        "set_by_centre": Text(
            "the centre set the status by hand", "die Leitstelle hat den Status von Hand gesetzt"
        ),
    }
)


def record_label(kb: KnowledgeBase, record: str) -> Text:
    """A channel, a single key (`status=6`), `repeats` or `missions`, in words."""
    if record == "missions":
        return Text(
            "the kind of mission (or --mission gave it)", "die Einsatzart (oder --mission sie angäbe)"
        )
    if record == "repeats":
        return Text(
            "repeated events and those between runs", "wiederholte Ereignisse und solche zwischen Einsätzen"
        )
    if "=" in record:
        event, _, value = record.partition("=")
        return Text(f"{event} {value}", f"{event.capitalize()} {value}")
    return next(channel.label for channel in kb.channels if channel.id == record)


def missing_label(kb: KnowledgeBase, missing: str) -> Text:
    """Why the log cannot tell."""
    if missing in _MISSING:
        return _MISSING[missing]
    if missing.startswith("flag="):
        flag = next(flag for flag in kb.flags if missing == f"flag={flag.notation}")
        sentence = Text(
            "it is not recorded whether this holds: {flag}", "es ist nicht erfasst, ob gilt: {flag}"
        )
        return sentence.format(flag=flag.label)
    return Text("it does not record {what}", "nicht erfasst: {what}").format(what=record_label(kb, missing))


def duration(seconds: int) -> str:
    """The same in both languages. `sentences.py` has its twin for whole columns."""
    hours, minutes, rest = seconds // 3600, seconds // 60 % 60, seconds % 60
    if seconds < 120:
        return f"{seconds} s"
    return " ".join(
        f"{amount} {unit}" for amount, unit in ((hours, "h"), (minutes, "min"), (rest, "s")) if amount
    )
