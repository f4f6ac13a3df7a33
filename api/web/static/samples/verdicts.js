// What the engine made of a case's log and facts.

import { badges } from "../audit/finding.js";
import { bullets, dottedNote, h, note, panel } from "../dom.js";
import { clock, localMoment, t } from "../words.js";
import { allPrompts, placeOf } from "./answers.js";
import { clockOf } from "./clock.js";

export const beyondFacts = ({ beyond_facts: questions }) => questions.length > 0 && h("div", { class: "prompt" },
  t("No fact entered here can answer the following. What depends on it stays unknown and accuses nobody, unless a better export settles it."),
  bullets(questions));

/** `picked` says that the case is about one finding, and `onwards` is the link to go on with. */
export function verdictPanel(item, picked, onwards) {
  const { entries, findings, finding: now } = item;
  const { events, records } = entries.at(-1);
  const cited = (fact) => [fact.time && clockOf(fact.time), placeOf(allPrompts(item), fact).label].filter(Boolean).join(" ");
  const shown = (finding) => h("li", null, badges(finding), h("b", null, finding.label), h("div", null, finding.message),
    dottedNote(finding.unit, clock(finding.time),
      finding.rows.length > 0 && t("Rows of the log: {rows}", { rows: finding.rows.join(", ") }),
      finding.facts.length > 0 && t("Facts: {facts}", { facts: finding.facts.map((n) => cited(events[n - 1])).join(", ") })));
  const others = findings.filter((finding) => !now || finding.rule !== now.rule || finding.event !== now.event);
  const list = (outcomes) => outcomes.flatMap((outcome) => others.filter((finding) => finding.outcome === outcome));
  const [open, met] = [list(["violated", "unknown", "pending"]), list(["met"])];
  return panel(t("Verdicts"),
    picked && [
      now ? h("ul", { class: "verdicts" }, shown(now)) : h("p", { class: "prompt" }, t("With these facts, the rule gives no finding here.")),
      h("h3", null, t("The rest of the incident")),
    ],
    open.length ? h("ul", { class: "verdicts" }, open.map(shown)) : h("p", null, t("No breach, and nothing unsettled.")),
    item.prompts.some(({ channels }) => channels.some((channel) => !records.includes(channel))) &&
      note(t("Some questions are unanswered, so this is no all-clear.")),
    item.follow_ups.some(({ rules }) => open.some(({ outcome, rule }) => outcome === "unknown" && rules.includes(rule))) &&
      note(t("A further question above may settle what is unknown.")),
    beyondFacts(item),
    met.length > 0 && h("details", null, h("summary", null, t("Met: {count}", { count: met.length })), h("ul", { class: "verdicts" }, met.map(shown))),
    h("p", { class: "actions" }, onwards),
    h("ol", { class: "history" }, [...entries].reverse().map((entry, age) =>
      h("li", null, `${entry.name} · ${localMoment(entry.time)}`, age > 0 && ` · ${t("superseded")}`,
        age > 0 && h("small", null, entry.events.map(cited).join(", "))))));
}
