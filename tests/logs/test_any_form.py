"""One random timeline, saved in random forms, always gets the same findings."""

import csv
import gzip
import io
import json
import random
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import polars as pl
import pytest

from support.logs import findings, ods, read, xlsx

BERLIN = ZoneInfo("Europe/Berlin")
STEPS = ("alarm", "3", "4", "7", "8", "1", "2")
SPELLINGS = [
    datetime.isoformat,
    lambda t: f"{t:%d.%m.%Y %H:%M:%S}",
    lambda t: f"{t.day}.{t.month}.{t:%y} {t.hour}:{t:%M:%S}",
    lambda t: f"{t:%m/%d/%Y %I:%M:%S %p}",
    lambda t: f"{t:%Y%m%d%H%M%S}",
    lambda t: t.replace(tzinfo=BERLIN).isoformat(),
    lambda t: str(int(t.replace(tzinfo=BERLIN).timestamp())),
]


def timeline(chance, runs):
    """Runs as (incident, unit, type, times by step). Some are slow, and some skip a step."""
    clock = datetime(2025, 6, 13, 22, 0, 1)
    for number in range(runs):
        times = {}
        for step in STEPS:
            clock += timedelta(seconds=chance.randint(30, 90) if step == "3" else chance.randint(100, 900))
            if step == "alarm" or number == 0 or chance.random() < 0.85:
                times[step] = clock
        unit_type = chance.choice(["RTW", "KTW", "HLF"]) if number else "RTW"
        yield f"{number:04}", f"Möwe {unit_type[0]}{number % 3}", unit_type, times


def event_rows(runs, spell, chance):
    header = chance.choice(
        ["time unit event value incident unit_type", "Zeit Rufname Ereignis Wert EinsatzNr Typ"]
    )
    key = chance.choice(["{}", "S{}", "Status {}"])
    rows = [
        [
            spell(time),
            unit,
            *(("alarm", "") if step == "alarm" else ("status", key.format(step))),
            incident,
            kind,
        ]
        for incident, unit, kind, times in runs
        for step, time in times.items()
    ]
    return header.split(), rows


def wide_rows(runs, spell, chance):
    prefix, empty = chance.choice(["S", "uhr", "Status "]), chance.choice(["", "NULL", "-"])
    header = ["Einsatznummer", "Fahrzeug", "Typ", "Datum", "Alarm", *(prefix + step for step in STEPS[1:])]
    spell = chance.choice([spell, lambda t: f"{t:%H:%M:%S}"])
    rows = [
        [
            incident,
            unit,
            kind,
            f"{times['alarm']:%d.%m.%Y}",
            *(spell(times[s]) if s in times else empty for s in STEPS),
        ]
        for incident, unit, kind, times in runs
    ]
    return header, rows


def saved(header, rows, chance):
    order = chance.sample(range(len(header)), len(header))
    header, *rows = ([row[n] for n in order] for row in (header, *rows))
    form = chance.choice(["csv", "csv", "csv", "xlsx", "ods", "json", "jsonl", "parquet"])
    records = [dict(zip(header, row, strict=True)) for row in rows]
    page = [*chance.choice([[], [["Export"], []]]), header, *rows, *chance.choice([[], [[], ["Ende"]]])]
    if form == "csv":
        out = io.StringIO()
        dialect = {"delimiter": chance.choice(",;\t|"), "lineterminator": chance.choice(["\n", "\r\n", "\r"])}
        csv.writer(out, quoting=chance.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]), **dialect).writerows(page)
        content = out.getvalue().encode(chance.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    elif form == "parquet":
        buffer = io.BytesIO()
        pl.DataFrame(records).write_parquet(buffer)
        content = buffer.getvalue()
    elif form in ("xlsx", "ods"):
        content = xlsx({"Log": page}) if form == "xlsx" else ods(page)
    else:
        content = (json.dumps(records) if form == "json" else "\n".join(map(json.dumps, records))).encode()
    return gzip.compress(content) if chance.random() < 0.2 else content


def outcomes(*files):
    found = findings(*files, records=["alarm", "status"], until="2025-07-01")
    return sorted(found.select("rule", "unit", "incident", "time", "outcome").rows(), key=str)


@pytest.mark.parametrize("seed", range(24))
def test_the_form_changes_no_finding(seed):
    chance = random.Random(seed)
    runs = list(timeline(chance, 240 if seed < 2 else chance.choice([6, 45])))
    layout = (event_rows, wide_rows)[seed % 2]
    header, rows = layout(runs, datetime.isoformat, random.Random(0))
    plain = "\n".join(";".join(row) for row in (header, *rows))

    header, rows = layout(runs, chance.choice(SPELLINGS), chance)
    rows += chance.sample(rows, 2)
    chance.shuffle(rows)
    third = len(rows) // 3
    shares = chance.choice([[rows], [rows[: 2 * third], rows[third:]]])
    files = [saved(header, share, chance) for share in shares]

    expected = outcomes(plain)
    assert outcomes(*files) == expected
    assert expected
    assert sum(source.used for source in read(*files).sources) == len(rows) - 2
