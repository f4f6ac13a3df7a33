// What an answer amounts to, and the notes that have to be read before any figure.

import { bullets, h } from "./dom.js";
import { number, t } from "./words.js";

const MOST_LISTED = 30;
const MOST_UNFOLDED = 2;

export const isLeading = (note) => note.partial || note.code.startsWith("left_out_");
export const shortened = (all) => all.slice(0, MOST_LISTED).join(", ") + (all.length > MOST_LISTED ? ", …" : "");

export const noteList = (notes, lang) => bullets(notes.map(({ message, rows }) => [
  h("span", { lang }, message),
  rows.length > 0 && h("small", null, rows.length > 1 ? t("Rows {rows}", { rows: shortened(rows) }) : t("Row {row}", { row: String(rows[0]) })),
]));

export function headline({ result, partial }) {
  if (result === "nothing_judged") return t("Nothing was judged. This is no all-clear.");
  if (!partial) return result === "breaches" ? t("The check found breaches.") : t("The check found no breach.");
  return result === "breaches"
    ? t("Only part of the log was judged. That part has breaches.")
    : t("Only part of the log was judged. That part has no breach.");
}

export const banner = (tone, title, notes, lang, shown = Infinity) =>
  h("section", { class: `result ${tone}` }, h("h2", null, title), foldedNotes(notes, lang, shown));

const toneOf = ({ partial, result }) => (partial ? "unknown" : result === "breaches" ? "breach" : "met");

/** The first few notes, and the rest folded away. */
const foldedNotes = (notes, lang, shown) => (notes.length <= shown + 1 ? noteList(notes, lang) : [
  noteList(notes.slice(0, shown), lang),
  h("details", null,
    h("summary", null, shown ? t("More notes ({count})", { count: notes.length - shown }) : t("Notes ({count})", { count: notes.length })),
    noteList(notes.slice(shown), lang)),
]);

/** Beside other work it is `brief`. */
export function resultBanner(audit, brief = false) {
  const notes = audit.input.notes.filter(isLeading).sort((a, b) => b.partial - a.partial);
  return banner(toneOf(audit), headline(audit), notes, audit.lang, brief ? 0 : MOST_UNFOLDED);
}

/** For an entry in the list of saved audits. */
export function resultCell(entry) {
  const label = entry.result === "nothing_judged" ? t("Nothing judged")
    : entry.partial ? t("Only partly judged")
      : entry.breaches ? t("Breaches") : t("No breach");
  const [first, ...others] = entry.limitations;
  return [
    h("span", { class: `badge ${toneOf(entry)}` }, label),
    first && h("small", { class: "reason", title: entry.limitations.join("\n") }, first, others.length > 0 && ` (+${number(others.length)})`),
  ];
}
