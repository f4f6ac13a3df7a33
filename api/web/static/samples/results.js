// What a sample shows so far, and which rules were reached.

import { dottedNote, facts, h, note, panel } from "../dom.js";
import { table } from "../table.js";
import { labelOf, moment, number, percent, sections, t, word } from "../words.js";

export const sampleLink = (audit, sample, part) => ["#/audits", audit.id, "samples", sample.id, part].filter(Boolean).join("/");
export const verdictWord = (outcome) => (outcome === "violated" ? t("Violated") : outcome ? word(outcome) : t("No finding"));

const ruleCell = (rule) => [rule.label, rule.added && " *", h("small", null, sections(rule.sections))];
// Rounded outwards.
const interval = ({ low, high }) => (low === null ? "–" : `${Math.floor(low * 100)} – ${Math.ceil(high * 100)}\u00a0%`);

export function sampleView(audit, sample, { missions }) {
  const [next] = sample.open;
  const done = sample.cases.length - sample.open.length;
  return [
    panel(t("Sample of {cases} from {population} incidents", { cases: sample.cases.length, population: sample.population }),
      dottedNote(t("Seed {seed}", { seed: String(sample.seed) }), labelOf(missions, sample.mission), sample.station,
        t("{done} done, {open} still open", { done, open: sample.open.length }), sample.auditors.join(", ")),
      h("p", { class: "actions" },
        next && h("a", { class: "button primary", id: "listen", href: sampleLink(audit, sample, next) },
          t("Listen to case {id}", { id: next })),
        next && h("a", { href: sampleLink(audit, sample, "sheet") }, t("Sheets to print")),
        h("a", { href: `#/audits/${audit.id}/samples` }, t("All samples")))),
    h("div", { class: "columns sample" },
      panel(t("By rule"), sample.rules.length ? estimates(sample) : note(t("The figures appear here once a case is done."))),
      panel(t("Cases"), table([
        { title: t("Case"), head: true, cell: (c) => h("a", { href: sampleLink(audit, sample, c.id) }, t("Case {id}", { id: c.id })) },
        { title: word("incident"), cell: (c) => [c.incident ?? "–", h("small", null, c.units.join(", "))] },
        { title: t("Time"), cell: (c) => moment(c.time) },
        { title: word("breaches"), numeric: true, cell: (c) => (c.done ? number(c.breaches.length) : t("not done")) },
      ], sample.cases, { most: 50 }))),
  ];
}

const estimates = (sample) => [
  table([
    { title: word("rule"), head: true, cell: ruleCell },
    { title: t("Met of judged"), numeric: true, cell: (r) => `${number(r.met)} / ${number(r.judged)}` },
    { title: t("Share met"), numeric: true, cell: percent },
    { title: t("95 % interval"), numeric: true, cell: interval },
    { title: t("Not settled"), numeric: true, cell: (r) => r.unknown || "–" },
  ], sample.rules, { mark: (rule) => rule.met < rule.judged && "cited" }),
  note(t(
    "The share for all incidents lies within the interval with 95 % confidence. The interval counts the verdicts of one incident as if they always agreed. * marks a rule that the log alone cannot check.",
  )),
];

export function reachPanel(audit, { log, added, remaining }, withLink) {
  const why = (rule) => (rule.missing.length ? t("the facts are still lacking") : t("no verdict in any case"));
  return panel(t("Binding rules reached"),
    facts([[t("By the log"), number(log)], [t("Added by samples"), number(added)], [t("Remaining"), number(remaining.length)]]),
    remaining.length > 0 && h("details", null, h("summary", null, t("Rules that remain")),
      table([{ title: word("rule"), head: true, cell: ruleCell }, { title: t("Reason"), cell: why }], remaining)),
    withLink && h("p", null, h("a", { href: `#/audits/${audit.id}/samples` }, t("Listen to a sample of the recordings"))));
}
