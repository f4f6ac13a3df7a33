// The few findings that matter, and the next thing to do.

import { button, h, note, panel } from "../dom.js";
import { labelIn } from "../rulebook/explanation.js";
import { t } from "../words.js";
import { go } from "./parts.js";

const undecided = (tally) => tally.violated - tally.confirmed - tally.dismissed;

export function keyFindings(audit, summary, total) {
  const open = (filters) => audit.link("findings", { ...filters, result: "breach", decision: "undecided" });
  const entry = ({ rule, tally, sentences }) => h("li", null,
    h("b", null, labelIn(audit, audit.rules.find(({ id }) => id === rule))),
    h("p", { lang: audit.lang }, sentences.join(" ")),
    h("p", { class: "links" },
      h("a", { href: audit.link("where", { rule }) }, t("Where and when")),
      undecided(tally) > 0 && h("a", { href: open({ rule }) }, t("{count} undecided", { count: undecided(tally) }))));
  const next = undecided(total)
    ? [t("Review the undecided breaches ({count})", { count: undecided(total) }), () => go(open())]
    : [t("Conclude and sign"), () => go(audit.link("report"))];
  return panel(total.violated ? t("What matters most") : t("Next step"),
    h("ol", { class: "key-findings" }, summary.key_findings.map(entry)),
    h("p", { lang: audit.lang }, summary.remarks.join(" ") || null),
    summary.change_sentences.length > 0
      ? [h("h3", null, t("Change from the period before")), h("p", { lang: audit.lang }, summary.change_sentences.join(" "))]
      : audit.series && !(audit.series.since && audit.series.before) && note(t("Choose a period to compare it with the one before.")),
    h("p", { class: "actions" }, button(...next, { class: "primary" })));
}
