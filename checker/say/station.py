"""Cuts an audit down to what one station may see: its own units, and the duties of its crews."""

import dataclasses
from typing import cast

import polars as pl
from msgspec.structs import replace

from ...kb import InputError
from ...kb.model import tr
from ..audit import Audit, InputNote, Overview
from ..series.period import Earlier, SeriesAudit, in_period
from .groups import in_order
from .messages import with_messages
from .recounting import with_counts, with_extent

_MOST_NAMED = 20
_ONLY = tr("This holds only the duties of the crews of {station}.")
_LIMITED = tr("Only part of the log could be judged. The full report says why.")
_OTHER_UNIT = tr("another station's unit")


def first_event_of(events: pl.DataFrame, station: str) -> int:
    """Refuses a station that the log does not have."""
    stations = _stations(events)
    known = sorted(stations.drop_nulls().unique(), key=in_order)
    if station not in known:
        names = ", ".join(known[:_MOST_NAMED]) + (", …" if known[_MOST_NAMED:] else "")
        none = tr("A fleet list (--fleet) or a column can name the stations.")
        remedy = tr("Use one of: {known}.", known=names) if known else none
        raise InputError(tr("There is no station {name!r}.", name=station[:80]), remedy, field="station")
    return int(stations.eq_missing(station).arg_true()[0])


def is_one_stations(overview: Overview) -> bool:
    return any(note.code == "one_station" for note in overview.input.notes)


def _stations(events: pl.DataFrame) -> pl.Series:
    return events["station"].cast(pl.String)


def of_station(audit: Audit, station: str) -> Audit:
    own = _stations(audit.events).eq_missing(station)
    lang, place = audit.overview.lang, pl.lit((own.cum_sum().set(~own, None) - 1).cast(pl.UInt32))
    duties = [rule for rule in audit.overview.rules if rule.responsible == "crew"]

    def theirs(table: pl.DataFrame) -> pl.DataFrame:
        table = table.with_columns(event=place.gather(pl.col("event"))).drop_nulls("event")
        return table.filter(pl.col("rule").cast(pl.String).is_in([rule.id for rule in duties]))

    events = audit.events.filter(own).with_columns(
        place.gather(pl.col(c)).alias(c) for c in ("id", "corrects")
    )
    events = events.with_columns(
        pl.when(pl.col(label).is_not_null()).then(pl.min("id").over(label)).alias(label)
        for label in ("run", "incident_id")
    )
    findings, verdicts, other = theirs(audit.findings), theirs(audit.verdicts), pl.col("other_unit")
    stranger = ~other.is_in(events["unit"].unique().cast(pl.String).to_list())
    findings = findings.with_columns(
        run=events["run"][findings["event"]],
        evidence=pl.col("evidence").list.eval(place.gather(pl.element())).list.drop_nulls(),
        other_unit=pl.when(stranger).then(pl.lit(_OTHER_UNIT[lang])).otherwise(other),
    )
    given = with_extent(audit.overview.input, events, in_period(audit, pl.col("time")))
    overview = replace(audit.overview, input=given.with_notes(_notes(audit.overview, station)))
    overview, findings = with_counts(overview, duties, verdicts), with_messages(findings, lang)
    if not isinstance(audit, SeriesAudit):
        return Audit(overview, findings, events, verdicts)

    def earlier() -> SeriesAudit | None:
        period = audit.earlier()
        if period and station in _stations(period.events):
            return cast(SeriesAudit, of_station(period, station))
        return None

    return dataclasses.replace(
        audit,
        overview=overview,
        findings=findings,
        events=events,
        verdicts=verdicts,
        earlier=Earlier(earlier),
    )


def _notes(whole: Overview, station: str) -> list[InputNote]:
    """The log's own notes name the units of any station."""
    notes = [note for note in whole.input.notes if note.code == "pseudonymised"]
    notes.append(InputNote("one_station", _ONLY.format(station=station)[whole.lang]))
    if whole.partial:
        notes.append(InputNote("station_limited", _LIMITED[whole.lang], partial=True))
    return notes
