// Confirms or dismisses a finding, and shows what was decided before.

import { field, fill, h, panel, problem } from "../dom.js";
import { lasting } from "../memory.js";
import { post } from "../server.js";
import { localMoment, t, word } from "../words.js";

const recentReasons = new Set();

export function decisionPanel(audit, { finding, decisions }, decided) {
  const words = { required: true, pattern: ".*\\S.*", autocomplete: "off" };
  const reviewer = h("input", { name: "reviewer", maxlength: 200, value: lasting.get("reviewer"), ...words });
  const reason = h("input", { name: "reason", maxlength: 4000, list: "reasons", ...words });
  const submit = h("button", { class: "primary" }, t("Save and go on"));
  const status = h("div");
  const ruling = (value, label) => h("label", null, h("input", { type: "radio", name: "decision", value, required: true }), label);

  async function save(event) {
    event.preventDefault();
    const decision = event.target.elements.decision.value;
    submit.disabled = true;
    try {
      await post(`v1/audits/${audit.id}/findings/${finding.id}/decisions`, { decision, name: reviewer.value, reason: reason.value });
    } catch (error) {
      fill(status, problem(error));
      submit.disabled = false;
      return;
    }
    lasting.set("reviewer", reviewer.value);
    recentReasons.add(reason.value);
    decided(finding, decision);
  }

  return panel(t("Decision"),
    decisions.length > 0 && h("ol", { class: "history" }, [...decisions].reverse().map((entry, age) =>
      h("li", null,
        h("b", null, word(entry.decision)), ` · ${entry.name} · ${localMoment(entry.time)}`,
        age > 0 && [" · ", t("superseded")], h("div", null, entry.reason)))),
    h("form", { onsubmit: save },
      h("fieldset", { class: "rulings", "aria-label": t("Decision") },
        ruling("confirmed", t("Confirm")), ruling("dismissed", t("Dismiss"))),
      field(t("Your name"), reviewer),
      field(t("Reason"), reason),
      h("datalist", { id: "reasons" }, [...recentReasons].slice(-20).map((value) => h("option", { value }))),
      h("p", { class: "actions" }, submit), status));
}
