// Chooses a period of a series. The API's end is exclusive; people name the last day.

import { ask, field, h, select } from "../dom.js";
import { day, lang, moment, t, word } from "../words.js";

const serial = (iso) => Number(iso.slice(0, 4)) * 12 + Number(iso.slice(5, 7)) - 1;
const isoMonth = (n) => `${Math.floor(n / 12)}-${String((n % 12) + 1).padStart(2, "0")}`;
const isMidnight = (iso) => iso.length === 10 || iso.slice(11, 19) === "00:00:00";

export const monthsOf = ({ first, last }) =>
  Array.from({ length: serial(last) - serial(first) + 1 }, (_, step) => isoMonth(serial(first) + step));

export const daysAfter = (iso, days) => iso && new Date(Date.parse(iso.slice(0, 10)) + days * 86_400_000).toISOString().slice(0, 10);

export function periodInWords(since, before) {
  const from = since && (isMidnight(since) ? day(since) : moment(since));
  const to = before && (isMidnight(before) ? day(daysAfter(before, -1)) : moment(before));
  if (from && to) return from === to ? from : `${from} – ${to}`;
  return from ? t("from {from}", { from }) : to ? t("until {to}", { to }) : t("at all times");
}

/** Two date fields. `read` gives them as the API takes them. */
export function periodFields({ since, before }, onchange = () => {}) {
  const input = (value) => h("input", { type: "date", min: "1900-01-01", max: "2998-12-31", value: value?.slice(0, 10), onchange });
  const [first, last] = [input(since), input(daysAfter(before, -1))];
  return {
    element: h("div", { class: "period" }, field(t("First day"), first), field(t("Last day"), last)),
    read: () => ({ since: first.value || null, before: daysAfter(last.value, 1) || null }),
  };
}

/** Offers the years, quarters and months that `span` touches, the latest first. */
export function periodChoice(span, current, chosen) {
  const keyOf = ({ since, before }) => (since || before ? `${since ?? ""}/${before ?? ""}` : "");
  const group = (label, length, name) => {
    const starts = new Set(monthsOf(span).reverse().map((iso) => serial(iso) - (serial(iso) % length)));
    return h("optgroup", { label }, [...starts].map((start) =>
      h("option", { value: `${isoMonth(start)}-01/${isoMonth(start + length)}-01` }, name(String(Math.floor(start / 12)), start % 12))));
  };
  const element = select([["", t("Whole series")]], "", async (key) => {
    const [since, before] = key.split("/");
    if (key !== "other") return chosen({ since, before });
    element.value = keyOf(current);
    const days = periodFields(current);
    const refuseBackwards = () => {
      const { since: start, before: end } = days.read();
      if (start && end && start >= end) throw new Error(t("The period ends before it begins."));
    };
    if (await ask(word("period"), days.element, t("Show"), word("cancel"), refuseBackwards)) chosen(days.read());
  }, { id: "period" });
  element.append(
    group(t("Quarters"), 3, (year, start) => t("Q{quarter} {year}", { quarter: start / 3 + 1, year })),
    group(t("Months"), 1, (year, start) => new Date(year, start).toLocaleDateString(lang, { month: "long", year: "numeric" })),
    group(t("Years"), 12, (year) => year));
  if (![...element.options].some(({ value }) => value === keyOf(current))) {
    element.append(h("option", { value: keyOf(current) }, periodInWords(current.since, current.before)));
  }
  element.append(h("option", { value: "other" }, t("Another period …")));
  element.value = keyOf(current);
  return field(word("period"), element);
}
