"""What a finding says about the log itself: which facts would settle it, and which were inferred."""

from collections.abc import Iterator, Sequence

from ...kb import KnowledgeBase
from ...kb.model import Text, tr
from ..judge.reasons import MISSIONS, Doubt, unrecorded_flag
from ..logs.log import RowDoubt
from ..reconstruct.doubts import DataDoubt
from .labels import AND, OR, listed, quoted, record_label

_MISSION = tr("What kind of mission was it exactly?")
QUESTIONS: dict[str, Text] = {
    RowDoubt.OUT_OF_ORDER: tr("Which times of this run are right, given that they contradict each other?"),
    RowDoubt.ROW_SET_ASIDE: tr("What does the unreadable row of this unit say?"),
    RowDoubt.CLOCK_CHANGE: tr("Are the times around the clock change in summer or in winter time?"),
    RowDoubt.MIDNIGHT: tr("Does 00:00 in this row stand for midnight, or for a status that was never sent?"),
    RowDoubt.SNAPSHOTS: tr("What did the unit send between the log's snapshots?"),
    RowDoubt.MIXED_PRECISION: tr("In which order did the events come that are logged in whole minutes?"),
    RowDoubt.SILENT_UNIT: tr("Is this address, which never sends a status, a vehicle or just a pager?"),
    RowDoubt.SHARED_NAME: tr("Which station's unit is meant, given that several may share this name?"),
    RowDoubt.OTHER_FILE: tr("What happened in this run, which only one of the files covers?"),
    DataDoubt.UNCLEAR_KEY: tr("Was one of the keys pressed by mistake?"),
    DataDoubt.BOOKED_AHEAD: tr("When was the unit really alarmed, given that it first did another run?"),
    DataDoubt.BOOKED_AT_ARRIVAL: tr(
        "When was the unit really alarmed, given that this was entered on arrival?"
    ),
    DataDoubt.CLOCK_OFFSET: tr("Do the clocks of the files differ by hours, as it seems?"),
    DataDoubt.OUTAGE: tr("Was the radio or the recording down, given that no unit sent anything then?"),
    DataDoubt.EXCLUDED: tr("What happened in the period that was left out?"),
    DataDoubt.OTHER_CENTRE: tr("What did the unit send to the other centre that it was with?"),
    Doubt.UNIT_TYPE: tr("What type of unit is it exactly?"),
    Doubt.MISSION: _MISSION,
    MISSIONS: _MISSION,
    Doubt.INCIDENT: tr("Which incident does this run belong to?"),
    Doubt.GROUP: tr("Which talkgroup was it?"),
    Doubt.LOG_START: tr("What did the unit send before the log starts?"),
    Doubt.LOG_END: tr("What happened after the log ends?"),
    Doubt.OVERLAP: tr("Was a message booked on the unit's next run, which had already begun?"),
    Doubt.ROUNDING: tr("What were the times before they were rounded?"),
    Doubt.NOTE: tr("What does the text or letter mean that funkaudit did not understand?"),
    Doubt.SET_BY_CENTRE: tr("When did the crew report the status that the centre set by hand?"),
}
_UNSETTLED = tr("Whether this is a breach remains open. This would settle it: {questions}")
# Translators: these stand in "The log does not state {facts}".
_INFERRED = {
    "unit_type": tr("the unit's type"),
    "mission": tr("the kind of mission"),
    "region": tr("the region"),
    "event": tr("the kind of message"),
    "flags": tr("the circumstances"),
    "time": tr("the full time"),
}


def questions(kb: KnowledgeBase, missing: Sequence[str]) -> Text:
    asked = list(dict.fromkeys(QUESTIONS[reason] for reason in missing if reason in QUESTIONS))
    flags = {unrecorded_flag(flag.notation): flag.label for flag in kb.flags}
    if open_flags := [quoted(label) for reason, label in flags.items() if reason in missing]:
        asked.append(tr("Did the circumstance {flags} apply?", flags=listed(open_flags, OR)))
    if records := [reason for reason in missing if reason not in QUESTIONS and reason not in flags]:
        asked.append(
            tr("What would the log show if it also recorded {records}?", records=_records(kb, records))
        )
    return _UNSETTLED.format(questions=Text.plain(" ").join(asked))


def unseen_excuse(kb: KnowledgeBase, records: Sequence[str]) -> Text:
    return tr("A log that also records {records} might show an excuse.", records=_records(kb, records))


def inference(columns: Sequence[str]) -> Iterator[Text]:
    if facts := [_INFERRED[column] for column in columns if column in _INFERRED]:
        yield tr("The log does not state {facts}; funkaudit inferred that.", facts=listed(facts, AND))


def _records(kb: KnowledgeBase, records: Sequence[str]) -> Text:
    return listed([record_label(kb, record) for record in records], AND)
