// Confirms or dismisses a finding, and shows what was decided before.

import { button, fill, h, panel, problem } from "../dom.js";
import { beginDismissal } from "../series/standing.js";
import { post } from "../server.js";
import { labelOf, localMoment, t, word } from "../words.js";
import { chosenRuling, grounds, rulings } from "./grounds.js";

export function decisionPanel(audit, { finding, decisions, explanation }, causes, decided, reload) {
  const [ruling, why] = [rulings(Boolean(finding.decision)), grounds(causes)];
  const submit = h("button", { class: "primary" }, t("Save and go on"));
  const status = h("div");

  async function save(event) {
    event.preventDefault();
    const decision = chosenRuling(ruling);
    submit.disabled = true;
    try {
      await post(audit.url(`/findings/${finding.id}/decisions`), { decision, ...why.read() });
    } catch (error) {
      fill(status, problem(error));
      submit.disabled = false;
      return;
    }
    decided(finding, decision);
  }

  const entry = (decision, age) => h("li", null,
    h("b", null, word(decision.decision)), ` · ${decision.name} · ${localMoment(decision.time)}`,
    decision.standing && [" · ", t("standing dismissal")],
    age > 0 && [" · ", t("superseded")],
    h("div", null, decision.cause && [h("i", null, labelOf(causes, decision.cause)), ": "], decision.reason),
    decision.statement && h("div", { class: "prose" }, h("small", null, t("Statement of the crew")), decision.statement));
  const standing = async () => (await beginDismissal(audit.memberOf, finding, explanation.rule.label, causes)) && reload();
  return panel(t("Decision"),
    decisions.length > 0 && h("ol", { class: "history" }, [...decisions].reverse().map(entry)),
    h("form", { onsubmit: save }, ruling, why.fields,
      h("p", { class: "actions" }, submit, audit.memberOf && button(t("Always dismiss such findings …"), standing, { class: "quiet" })),
      status));
}
