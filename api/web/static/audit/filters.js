// The filters of the findings list, as controls and as the API's query.

import { announce, button, field, fill, h, select } from "../dom.js";
import { labelIn } from "../rulebook/explanation.js";
import { getOnce } from "../server.js";
import { month, t, word } from "../words.js";

export const FILTERS = ["result", "rule", "responsible", "decision", "month", "unit", "text"];
const DUTIES = ["must", "should"];
const RESULTS = {
  breach: { outcome: "violated", severity: DUTIES },
  unknown: { outcome: "unknown" },
  pending: { outcome: "pending", severity: DUTIES },
  hint: { outcome: "violated", severity: "hint" },
};
const TYPING_MS = 250;

export const asQuery = ({ result, ...others }) => ({ ...RESULTS[result], ...others });

function monthsOf({ first, last }) {
  const serial = (iso) => Number(iso.slice(0, 4)) * 12 + Number(iso.slice(5, 7)) - 1;
  return Array.from({ length: serial(last) - serial(first) + 1 }, (_, step) => serial(first) + step)
    .map((n) => `${Math.floor(n / 12)}-${String((n % 12) + 1).padStart(2, "0")}`);
}

/** Changes `filters` in place, then calls `changed`. */
export function filterBar(audit, filters, changed) {
  const set = (name) => (value) => {
    filters[name] = value;
    changed();
  };
  const choice = (name, label, choices) =>
    field(label, select([["", t("all")], ...choices], filters[name], set(name), { id: `filter-${name}` }));
  const worded = (keys) => keys.map((key) => [key, word(key)]);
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
  const reset = () => {
    bar.querySelectorAll("select, input").forEach((control) => (control.value = ""));
    FILTERS.forEach((name) => (filters[name] = ""));
    changed();
  };
  const bar = h("div", { class: "filters", role: "search" },
    choice("result", t("Result"), worded(Object.keys(RESULTS))),
    choice("rule", word("rule"), rules.map((rule) => [rule.id, labelIn(audit, rule)])),
    choice("responsible", word("responsible"), worded(["crew", "centre", "commander"])),
    choice("unit", word("unit"), filters.unit ? [[filters.unit, filters.unit]] : []),
    choice("month", word("month"), monthsOf(audit.input).map((iso) => [iso, month(iso)])),
    choice("decision", t("Decision"), worded(["undecided", "confirmed", "dismissed"])),
    field(t("Search"), search),
    button(t("Reset"), reset));
  // The units of a large audit take a while to arrive, and the list need not wait for them.
  getOnce(`v1/audits/${audit.id}/statistics`).then(({ units }) => {
    const list = bar.querySelector("#filter-unit");
    fill(list, list.options[0], units.map(({ unit }) => h("option", { value: unit }, unit)));
    list.value = filters.unit;
  }, (error) => announce(error.message));
  return bar;
}
