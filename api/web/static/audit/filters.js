// The filters of the findings list, as controls and as the API's query.

import { button, choicesOf, field, h, select } from "../dom.js";
import { labelIn } from "../rulebook/explanation.js";
import { monthsOf } from "../series/periods.js";
import { get, getOnce } from "../server.js";
import { labelOf, lang, month, t, word } from "../words.js";

export const FILTERS = [
  "result", "rule", "responsible", "decision", "month", "unit", "text",
  "station", "unit_type", "mission", "weekday", "hour", "cause", "standing",
];
const DUTIES = ["must", "should"];
const RESULTS = {
  breach: { outcome: "violated", severity: DUTIES },
  unknown: { outcome: "unknown" },
  pending: { outcome: "pending", severity: DUTIES },
  hint: { outcome: "violated", severity: "hint" },
};
const TYPING_MS = 250;

export const asQuery = ({ result, ...others }) => ({ ...RESULTS[result], ...others });

const counting = (from, to, label) => Array.from({ length: to - from + 1 }, (_, step) => [String(from + step), label(from + step)]);
const weekday = (day) => new Date(2024, 0, day).toLocaleDateString(lang, { weekday: "long" }); // that year began on a Monday
const hour = (start) => [start, start + 1].map((end) => `${String(end).padStart(2, "0")}:00`).join("–");

/** Changes `filters` in place, then calls `changed`. `inWords` gives those that are set, as [label, value]. */
export async function filterBar(audit, filters, changed) {
  const [found, { missions }, causes] = await Promise.all([get(audit.pageUrl("/choices")), getOnce("v1/vocabulary"), getOnce("v1/causes")]);
  const set = (name) => (value) => {
    filters[name] = value;
    changed();
  };
  // A filter from the address shows even if no finding has that value.
  const choice = (name, label, choices) => (choices.length > 0 || filters[name] !== "") && field(label, select(
    [["", t("all")], ...choices, ...(choices.some(([value]) => value === filters[name]) || !filters[name] ? [] : [[filters[name], filters[name]]])],
    filters[name], set(name), { id: `filter-${name}` }));
  const worded = (keys) => keys.map((key) => [key, word(key)]);
  const collator = new Intl.Collator(lang, { numeric: true });
  const named = (name, label) => choice(name, label, found[name].sort(collator.compare).map((value) => [value, value]));
  const rules = audit.rules.filter((rule) => rule.violated + rule.unknown + rule.pending > 0);
  let timer;
  const search = h("input", {
    type: "search", id: "filter-text", value: filters.text, maxlength: 200,
    placeholder: t("incident, unit, words"),
    oninput: () => {
      clearTimeout(timer);
      timer = setTimeout(() => set("text")(search.value), TYPING_MS);
    },
  });
  const [station, unit] = [named("station", word("station")), named("unit", word("unit"))];
  const further = h("div", { class: "filters", id: "further-filters" },
    station && unit,
    choice("responsible", word("responsible"), worded(["crew", "centre", "commander"])),
    named("unit_type", word("type")),
    choice("mission", t("Mission"), found.mission.map((id) => [id, labelOf(missions, id)])),
    choice("month", word("month"), monthsOf(audit.input).map((iso) => [iso, month(iso)])),
    choice("weekday", t("Weekday"), counting(1, 7, weekday)),
    choice("hour", t("Hour"), counting(0, 23, hour)),
    choice("cause", t("Cause"), choicesOf(causes)),
    filters.standing !== "" && choice("standing", t("Standing dismissal"), [[filters.standing, t("the chosen one")]]));
  const more = button(t("More filters"), () => unfold(further.hidden), { "aria-controls": further.id });
  const unfold = (open) => {
    further.hidden = !open;
    more.setAttribute("aria-expanded", String(open));
  };
  const controls = (within) => [...within.querySelectorAll("select, input")];
  const reset = () => {
    controls(element).forEach((control) => (control.value = ""));
    FILTERS.forEach((name) => (filters[name] = ""));
    changed();
  };
  const element = h("div", { role: "search" },
    h("div", { class: "filters" },
      choice("result", t("Result"), worded(Object.keys(RESULTS))),
      choice("rule", word("rule"), rules.map((rule) => [rule.id, labelIn(audit, rule)])),
      station || unit,
      choice("decision", t("Decision"), worded(["undecided", "confirmed", "dismissed"])),
      field(t("Search"), search), more, button(t("Reset"), reset)),
    further);
  unfold(controls(further).some((control) => control.value));
  const inWords = () => controls(element).filter((control) => control.value).map((control) =>
    [control.labels[0].textContent, control.selectedOptions?.[0].textContent ?? control.value]);
  return { element, inWords };
}
