// What the log could not show.

import { h, note, panel } from "../dom.js";
import { isLeading, noteList } from "../result.js";
import { ruleName } from "../rulebook/explanation.js";
import { table } from "../table.js";
import { t, word } from "../words.js";
import { hasOccasions } from "./tally.js";

const gapPanel = (...parts) => Object.assign(panel(...parts), { className: "panel gap" });

export function gaps(audit, channels) {
  const recorded = channels.filter(({ id }) => audit.input.records.includes(id)).map(({ label }) => label).join(", ");
  const stated = t("Stated to be recorded completely: {recorded}.", { recorded });
  const notes = audit.input.notes.filter((entry) => !isLeading(entry));
  return gapPanel(t("What this log could not show"),
    audit.unlocks.length
      ? table([
        { title: t("Not recorded"), head: true, cell: (unlock) => unlock.label },
        { title: t("Rules that lack only this"), numeric: true, cell: (u) => u.rules || "–" },
        { title: t("… that lack more"), numeric: true, cell: (u) => u.with_others || "–" },
      ], audit.unlocks)
      : h("p", null, t("Every rule could be checked.")),
    h("p", null, h("a", { href: `#/rulebook/clauses?region=${audit.regulations[0].region}&coverage=unobservable` },
      t("Duties that no radio log can show"))),
    !audit.input.records_assumed && h("p", null, stated),
    notes.length > 0 && h("details", { open: audit.result === "nothing_judged" },
      h("summary", null, `${t("Assumptions and notes")} (${notes.length})`), noteList(notes, audit.lang)));
}

export function withoutVerdict(audit, figures) {
  const labels = new Map(audit.unlocks.map((unlock) => [unlock.record, unlock.label]));
  const idle = new Set(figures.rules.filter((row) => !hasOccasions(row) && !row.tally.hints).map((row) => row.rule));
  const uncheckable = audit.rules.filter((rule) => !rule.checkable);
  const columns = [
    { title: word("rule"), head: true, cell: (rule) => ruleName(audit, rule) },
    { title: word("responsible"), cell: (rule) => word(rule.responsible) },
  ];
  const needs = {
    title: t("The log would have to record"),
    cell: (rule) => rule.missing.map((record) => labels.get(record)).join("; "),
  };
  const element = gapPanel(`${word("uncheckable")} (${uncheckable.length})`,
    uncheckable.length > 0 && [
      note(t("These rules are neither met nor violated.")),
      table([...columns, needs], uncheckable, { most: 10 }),
    ],
    h("details", null,
      h("summary", null, t("Checked, without an occasion or a hint ({count})", { count: idle.size })),
      table(columns, audit.rules.filter((rule) => idle.has(rule.id)))));
  return Object.assign(element, { tabIndex: -1 });
}
