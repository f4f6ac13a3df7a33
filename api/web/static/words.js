// The two languages, the words that several views share, and how numbers and times are written.

import { lasting } from "./memory.js";

const spoken = navigator.languages.map((tag) => tag.slice(0, 2)).find((tag) => tag === "de" || tag === "en");
export let lang = lasting.get("lang") ?? spoken ?? "en";

export function setLanguage(chosen) {
  lang = chosen;
  lasting.set("lang", chosen);
}

export const t = (en, de) => (lang === "de" ? de : en);

const WORDS = {
  breach: ["Breach", "Verstoß"],
  unknown: ["Unknown", "Unklar"],
  pending: ["Pending", "Offen"],
  hint: ["Hint", "Hinweis"],
  met: ["Met", "Erfüllt"],
  breaches: ["Breaches", "Verstöße"],
  hints: ["Hints", "Hinweise"],
  must: ["must", "muss"],
  should: ["should", "soll"],
  crew: ["Crew", "Besatzung"],
  centre: ["Dispatch centre", "Leitstelle"],
  commander: ["Incident command", "Einsatzleitung"],
  confirmed: ["Confirmed", "Bestätigt"],
  dismissed: ["Dismissed", "Verworfen"],
  undecided: ["Undecided", "Nicht entschieden"],
  uncheckable: ["Not checkable", "Nicht prüfbar"],
  rule: ["Rule", "Regel"],
  region: ["Region", "Region"],
  unit: ["Unit", "Einheit"],
  type: ["Type", "Typ"],
  incident: ["Incident", "Einsatz"],
  month: ["Month", "Monat"],
  period: ["Period", "Zeitraum"],
  responsible: ["Responsible", "Zuständig"],
  untyped: ["type not known", "Typ unbekannt"],
  withdrawn: ["Wrong key, withdrawn", "Falsche Taste, zurückgenommen"],
  left_out_test_alarm: ["Left out: test alarm", "Ausgelassen: Probealarm"],
  left_out_ignored: ["Left out: keyword or mission", "Ausgelassen: Stichwort oder Einsatzart"],
  left_out_excluded: ["Left out: period", "Ausgelassen: Zeitraum"],
  cancel: ["Cancel", "Abbrechen"],
  // The settings, as the server names them in its sentences (api/web/wording.py).
  records: ["Recorded completely", "Vollständig erfasst"],
  timezone: ["Time zone", "Zeitzone"],
  "unit-type": ["Default unit type", "Standard-Fahrzeugtyp"],
  mission: ["Default mission", "Standard-Einsatzart"],
  until: ["End of the log", "Ende des Protokolls"],
  column: ["Columns", "Spalten"],
  "ignore-column": ["Do not read", "Nicht lesen"],
  exclude: ["Periods to leave out", "Auszulassende Zeiträume"],
  ignore: ["Runs to leave out", "Auszulassende Einsätze"],
  "file-timezone": ["Zone of each file", "Zone je Datei"],
  fleet: ["Fleet list", "Fahrzeugliste"],
  mapping: ["Mapping file", "Zuordnungsdatei"],
  phrases: ["Phrase table", "Phrasentabelle"],
  sheet: ["Sheet", "Tabellenblatt"],
  encoding: ["Encoding", "Zeichensatz"],
  "date-order": ["Order in dates", "Reihenfolge im Datum"],
  precision: ["Precision of times", "Genauigkeit der Zeiten"],
};

export const word = (key) => (Object.hasOwn(WORDS, key) ? t(...WORDS[key]) : key);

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
export const day = (iso) => t(iso.slice(0, 10), iso.slice(0, 10).split("-").reverse().join("."));
export const clock = (iso) => iso.slice(11, 19);
export const moment = (iso) => `${day(iso)} ${clock(iso)}`;
export const month = (iso) => t(iso, iso.split("-").reverse().join("/"));
export const period = (first, last) => [...new Set([day(first), day(last)])].join(" – ");

/** When somebody did something, by the browser's clock. */
export function localMoment(iso) {
  const time = new Date(iso);
  return moment(new Date(time - time.getTimezoneOffset() * 60_000).toISOString()).slice(0, -3);
}
