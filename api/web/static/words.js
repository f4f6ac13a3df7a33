// The languages, the words that several views share, and how numbers and times are written.

import { lasting } from "./memory.js";

const catalogues = await (await fetch("page/catalogues.json")).json();
export const LANGUAGES = Object.keys(catalogues).sort();
const wished = [lasting.get("lang"), ...navigator.languages.map((tag) => tag.split("-")[0])];
export let lang = wished.find((code) => LANGUAGES.includes(code)) ?? "en";

export function setLanguage(chosen) {
  lang = chosen;
  lasting.set("lang", chosen);
}

export const languageName = (code, spoken = code) => new Intl.DisplayNames(spoken, { type: "language" }).of(code);

/** The message in the chosen language, with its `{placeholders}` filled. scripts/translate collects the calls. */
export const t = (message, fields = {}) =>
  (catalogues[lang].messages[message] ?? message).replace(/\{(\w+)\}/g, (_, name) => fields[name]?.toLocaleString(lang) ?? "");

/** A message that `t` is also called with, in every language, the chosen one first. */
export const translations = (message) => [lang, ...LANGUAGES].map((code) => catalogues[code].messages[message] ?? message);

const words = () => ({
  breach: t("Breach"),
  unknown: t("Unknown"),
  pending: t("Pending"),
  hint: t("Hint"),
  met: t("Met"),
  breaches: t("Breaches"),
  hints: t("Hints"),
  must: t("must"),
  should: t("should"),
  crew: t("Crew"),
  centre: t("Dispatch centre"),
  commander: t("Incident command"),
  confirmed: t("Confirmed"),
  dismissed: t("Dismissed"),
  undecided: t("Undecided"),
  uncheckable: t("Not checkable"),
  rule: t("Rule"),
  unit: t("Unit"),
  station: t("Station"),
  series: t("Series"),
  type: t("Type"),
  incident: t("Incident"),
  month: t("Month"),
  period: t("Period"),
  responsible: t("Responsible"),
  untyped: t("type not known"),
  withdrawn: t("Wrong key, withdrawn"),
  left_out_test_alarm: t("Left out: test alarm"),
  left_out_ignored: t("Left out: keyword or mission"),
  left_out_excluded: t("Left out: period"),
  cancel: t("Cancel"),
});

/** Also the label of a setting, by its flag without the dashes. */
export const word = (key) => words()[key] ?? catalogues[lang].settings[key] ?? key;
export const status = (key) => t("Status\u00a0{key}", { key });

export const labelOf = (entries, id) => entries.find((entry) => entry.id === id)?.label ?? id;
export const number = (value) => value.toLocaleString(lang);
export const sections = (list) => `§\u00a0${list.join(", ")}`;
export const resultOf = ({ outcome, severity }) =>
  outcome !== "violated" ? outcome : severity === "hint" ? "hint" : "breach";

/** Rounded down, so that 100 % always means "no breach". */
export function percent({ met, judged }) {
  if (!judged) return "–";
  return `${(Math.floor((met * 1000) / judged) / 10).toLocaleString(lang, { minimumFractionDigits: 1 })}\u00a0%`;
}

export function duration(seconds) {
  if (seconds === null) return "–";
  const whole = Math.round(seconds);
  if (whole < 120) return `${whole}\u00a0s`;
  const parts = [[Math.floor(whole / 3600), "h"], [Math.floor(whole / 60) % 60, "min"], [whole % 60, "s"]];
  return parts.filter(([amount]) => amount).map((part) => part.join("\u00a0")).join(" ");
}

// A log's times are cut from their ISO text: a Date would move them into the browser's zone.
const dated = (iso) => ({ year: iso.slice(0, 4), month: iso.slice(5, 7), day: iso.slice(8, 10) });
export const day = (iso) => t("{year}-{month}-{day}", dated(iso));
export const clock = (iso) => iso.slice(11, 19);
export const moment = (iso) => `${day(iso)} ${clock(iso)}`;
export const month = (iso) => t("{year}-{month}", dated(iso));
export const period = (first, last) => [...new Set([day(first), day(last)])].join(" – ");

/** When somebody did something, by the browser's clock. */
export function localMoment(iso) {
  const time = new Date(iso);
  return moment(new Date(time - time.getTimezoneOffset() * 60_000).toISOString()).slice(0, -3);
}
