// What the reader found in the log, what it assumed and what it set aside.

import { bullets, facts, h } from "../dom.js";
import { banner, noteList, shortened } from "../result.js";
import { labelOf, moment, number, status, t, word } from "../words.js";

export function caveats(inspection) {
  const notes = inspection.notes.filter((note) => note.partial);
  return notes.length > 0 && banner("unknown", t("Part of the log will not be judged."), notes);
}

export function account(inspection, regions, { channels, missions }) {
  const counted = (label, events) => `${label} (${number(events)})`;
  const { start, end } = inspection.period;
  const keys = inspection.signals.filter(({ event }) => event === "status" || event === "alarm");
  const lacking = [...new Set(inspection.regions.flatMap(({ lacks }) => lacks))].map((signal) => signal.replace("status=", ""));
  const notes = [
    ...inspection.notes.filter((note) => !note.partial),
    ...inspection.doubts.map(({ reason, events }) => ({ rows: [], message:
      t("{events} events cannot prove a breach: {reason}.", { events, reason }) })),
  ];
  return [
    facts([
      [t("Regulation"), inspection.regions.map(({ region }) => regions.find((r) => r.id === region).title).join("; ")],
      [word("period"), `${moment(start)} – ${moment(end)} (${inspection.regions[0].timezone})`],
      [t("Events"), number(inspection.events)],
      [t("Units"), number(new Set(inspection.units.map(({ unit }) => unit)).size)],
      [t("Alarms, statuses"),
        keys.map(({ event, value, events }) => counted(event === "alarm" ? t("Alarm") : status(value), events)).join(", ")],
      [t("Without a column"), lacking.length > 0 && status(lacking.join(", "))],
      [t("Events by mission"), inspection.missions.map(({ mission, events }) =>
        counted(mission ? labelOf(missions, mission) : t("not known"), events)).join(", ")],
      [word("records"),
        [...new Set(inspection.regions.flatMap((region) => region.records))].map((id) => labelOf(channels, id)).join(", ")],
    ]),
    inspection.files.map(fileAccount),
    notes.length > 0 && [h("h3", null, t("Assumptions and notes")), noteList(notes)],
  ];
}

function fileAccount(file) {
  const { rows, used, duplicates, set_aside: aside } = file;
  const layouts = { wide_table: t("one row per run"), event_log: t("one row per event") };
  return [
    h("h3", null, file.name),
    facts([
      [t("Format"), [file.format.toUpperCase(), layouts[file.layout] ?? file.layout, file.details.encoding, file.details.sheet]
        .filter(Boolean).join(", ")],
      [t("Rows"),
        t("{rows}, of which {used} used, {duplicates} duplicates, {aside} set aside", { rows, used, duplicates, aside })],
      [t("Set aside"), file.set_aside_rows.length > 0 &&
        bullets(file.set_aside_rows.map((group) => `${group.reason} (${number(group.rows.length)}): ${shortened(group.rows)}`))],
      [t("Columns not read"), shortened(file.ignored_columns)],
    ]),
  ];
}
