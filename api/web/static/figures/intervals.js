// How long the steps of a run take.

import { choicesOf, field, h, note, panel, select } from "../dom.js";
import { get, getOnce } from "../server.js";
import { table } from "../table.js";
import { duration, number, percent, t } from "../words.js";
import { go, groupings } from "./parts.js";
import { targetLabel, targetPanel, targets } from "./targets.js";

const names = () => ({
  turnout: t("Turnout"),
  travel: t("Travel"),
  response: t("Response time"),
  on_scene: t("Time on scene"),
  transport: t("Transport"),
  handover: t("Handover"),
});
const spans = () => ({
  turnout: t("from the alarm to its acceptance"),
  travel: t("from the acceptance to the arrival"),
  response: t("from an incident's first alarm to its first arrival"),
  on_scene: t("from the arrival until the unit leaves with a patient or is free"),
  transport: t("from leaving with a patient to the destination"),
  handover: t("from the destination until the unit is free"),
});
const reasons = () => ({
  left_out: t("left out"),
  not_reached: t("did not get this far"),
  no_start: t("start not in the log"),
  no_end: t("end not in the log"),
  set_by_centre: t("set by the centre"),
  doubtful_time: t("time in doubt"),
  out_of_order: t("times out of order"),
  several_legs: t("several legs"),
});

export async function intervals(audit, { params, refresh }) {
  const [{ stations, turnout }, { missions }] = await Promise.all([get(audit.url("/statistics")), getOnce("v1/vocabulary")]);
  const { mission, unit_type, interval = "turnout", by = stations.length ? "station" : "unit_type" } = params;
  const fetched = (more) => get(audit.url("/intervals", { mission, unit_type, target: targets(), ...more }));
  const [overall, grouped] = await Promise.all([fetched(), fetched({ by })]);
  const chosen = { mission, unit_type, interval, by };
  const choice = (name, label, choices) => field(label,
    select(choices, chosen[name], (value) => go(audit.link("times", { ...chosen, [name]: value })), { id: `times-${name}` }));
  const types = turnout.map((row) => row.unit_type).filter(Boolean).map((type) => [type, type]);
  const own = grouped.filter((row) => row.interval === interval);

  return h("div", { class: "figures" },
    h("div", { class: "filters" },
      choice("mission", t("Mission"), [["", t("all")], ...choicesOf(missions)]),
      choice("unit_type", t("Unit type"), [["", t("all")], ...types])),
    panel(t("Times"), table([
      { title: t("Interval"), head: true, cell: (row) => [h("b", null, names()[row.interval]), h("small", null, spans()[row.interval])] },
      ...columns(false),
      targets().length > 0 && { title: t("Within your target"), numeric: true,
        cell: (row) => row.targets.map((target) => [within(target), h("small", null, targetLabel(target, missions))]) },
    ], overall),
    note(t("Dismissals do not change these times.")),
    h("details", null, h("summary", null, t("What was not measured, and why")), excluded(overall))),
    panel(t("Broken down"),
      h("div", { class: "filters" },
        choice("interval", t("Interval"), Object.entries(names())),
        choice("by", t("Grouped by"), Object.entries(groupings()))),
      table([
        { title: groupings()[by], head: true, cell: (row) => row.label },
        ...columns(true),
        ...(own[0]?.targets ?? []).map((target, place) => ({ title: targetLabel(target, missions), numeric: true,
          cell: (row) => within(row.targets[place]), sort: (row) => row.targets[place].share })),
        { title: t("Bar: median; stroke: 90th percentile"), cell: (row) => row.measured > 0 && range(row, own) },
      ], own, { most: 25 })),
    targetPanel(audit, names(), missions, refresh));
}

function columns(sortable) {
  const time = (title, key) => ({ title, numeric: true, cell: (row) => duration(row[key]), sort: sortable && ((row) => row[key]) });
  return [
    { title: t("Measured"), numeric: true, sort: sortable && ((row) => row.measured), cell: (row) => [
      `${number(row.measured)} / ${number(row.total)}`,
      !sortable && row.instant > 0 && h("small", null, t("{count} with 0 s", { count: row.instant })),
    ] },
    time(t("Median"), "median_seconds"),
    time(t("90th percentile"), "p90_seconds"),
    time(t("95th percentile"), "p95_seconds"),
  ];
}

const within = ({ reached, within: met, measured: judged }) => [
  reached !== null && h("span", { class: `badge ${reached ? "met" : "breach"}` }, reached ? t("reached") : t("missed")),
  h("b", null, percent({ met, judged })),
];

const excluded = (rows) => table([
  { title: t("Not measured"), head: true, cell: (why) => reasons()[why] },
  ...rows.map((row) => ({ title: names()[row.interval], numeric: true, cell: (why) => (row.excluded[why] ? number(row.excluded[why]) : "–") })),
], Object.keys(reasons()).filter((why) => rows.some((row) => row.excluded[why])));

function range(row, rows) {
  const longest = Math.max(1, ...rows.map((other) => other.p90_seconds ?? 0));
  const [median, rest] = [h("i", { class: "median" }), h("i", { class: "whisker" })];
  median.style.width = `${(100 * row.median_seconds) / longest}%`;
  rest.style.width = `${(100 * (row.p90_seconds - row.median_seconds)) / longest}%`;
  return h("span", { class: "range", "aria-hidden": "true" }, median, rest);
}
