"""Cuts an audit down to what one station may see: its own units, and the duties of its crews."""

from typing import cast

import polars as pl
from msgspec.structs import replace

from ...kb import InputError
from ...kb.model import tr
from ..audit import Audit, Counts, InputNote, LeftOut, Overview, counts_over
from ..series.period import Earlier, SeriesAudit, in_period
from .groups import in_order
from .intervals import with_later_columns
from .messages import with_messages

_MOST_NAMED = 20
_ONLY = tr("This holds only the duties of the crews of {station}.")
_LIMITED = tr("Only part of the log could be judged. The full report says why.")
_OTHER_UNIT = tr("another station's unit")


def first_event_of(audit: Audit, station: str) -> int:
    """Refuses a station that the audit does not have."""
    stations = _stations(audit)
    known = sorted(stations.drop_nulls().unique(), key=in_order)
    if station not in known:
        names = ", ".join(known[:_MOST_NAMED]) + (", …" if known[_MOST_NAMED:] else "")
        none = tr("A fleet list (--fleet) or a column can name the stations.")
        remedy = tr("Use one of: {known}.", known=names) if known else none
        raise InputError(tr("There is no station {name!r}.", name=station[:80]), remedy, field="station")
    return int(stations.eq_missing(station).arg_true()[0])


def is_one_stations(overview: Overview) -> bool:
    return any(note.code == "one_station" for note in overview.input.notes)


def _stations(audit: Audit) -> pl.Series:
    return with_later_columns(audit.events)["station"].cast(pl.String)


def of_station(audit: Audit, station: str) -> Audit:
    own = _stations(audit).eq_missing(station)
    lang, place = audit.overview.lang, pl.lit((own.cum_sum().set(~own, None) - 1).cast(pl.UInt32))
    duties = [rule.id for rule in audit.overview.rules if rule.responsible == "crew"]

    def theirs(table: pl.DataFrame) -> pl.DataFrame:
        table = table.with_columns(event=place.gather(pl.col("event"))).drop_nulls("event")
        return table.filter(pl.col("rule").cast(pl.String).is_in(duties))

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
    counted = events.filter(in_period(audit, pl.col("time")))
    overview = _overview(audit.overview, counted, verdicts, station)
    tables = (with_messages(findings, lang), events, verdicts)
    if not isinstance(audit, SeriesAudit):
        return Audit(overview, *tables)
    whole = audit

    def earlier() -> SeriesAudit | None:
        period = whole.earlier()
        return (
            cast(SeriesAudit, of_station(period, station))
            if period and station in _stations(period)
            else None
        )

    return SeriesAudit(
        overview,
        *tables,
        scope=audit.scope,
        earlier=Earlier(earlier),
        pseudonym_key=audit.pseudonym_key,
        pseudonym_numbers=audit.pseudonym_numbers,
    )


def _overview(whole: Overview, events: pl.DataFrame, verdicts: pl.DataFrame, station: str) -> Overview:
    counts = {
        (rule, outcome): n for rule, outcome, n in verdicts.group_by("rule", "outcome").len().iter_rows()
    }
    rules = tuple(
        replace(rule, **{outcome: counts.get((rule.id, outcome), 0) for outcome in Counts.__struct_fields__})
        for rule in whole.rules
        if rule.responsible == "crew"
    )
    # The log's notes name the units of any station.
    notes = [note for note in whole.input.notes if note.code == "pseudonymised"]
    notes.append(InputNote("one_station", _ONLY.format(station=station)[whole.lang]))
    notes += [InputNote("station_limited", _LIMITED[whole.lang], partial=True)] if whole.partial else []
    reasons = events.filter(pl.col("run") == pl.col("id"))["left_out"]
    given = replace(
        whole.input,
        events=len(events),
        runs=len(reasons),
        units=events["unit"].n_unique(),
        incidents=events.filter(pl.col("left_out").is_null())
        .drop_nulls("incident")["incident_id"]
        .n_unique(),
        left_out=LeftOut(**dict(reasons.drop_nulls().value_counts().iter_rows())),
        withdrawn=int(events["withdrawn"].sum()),
    )
    return replace(
        whole,
        input=given.with_notes(notes),
        summary=counts_over(rules),
        breaches=sum(rule.violated for rule in rules if rule.severity != "hint"),
        hints=sum(rule.violated for rule in rules if rule.severity == "hint"),
        rules=rules,
    )
