// The fields that every decision has: who decides, and why.

import { choicesOf, field, h, select } from "../dom.js";
import { lasting } from "../memory.js";
import { t } from "../words.js";

const recentReasons = new Set();
let lists = 0;

/** `read` gives them as the API takes them. Without `causes`, there is no cause and no statement. */
export function grounds(causes) {
  const words = { required: true, pattern: ".*\\S.*", autocomplete: "off" };
  const list = `reasons-${++lists}`;
  const reviewer = h("input", { name: "reviewer", maxlength: 200, value: lasting.get("reviewer"), ...words });
  const reason = h("input", { name: "reason", maxlength: 4000, list, ...words });
  const cause = select([["", "–"], ...choicesOf(causes ?? [])], "", () => {});
  const statement = h("textarea", { class: "prose", rows: 3, maxlength: 4000 });
  return {
    fields: [
      field(t("Your name"), reviewer),
      field(t("Reason"), reason),
      h("datalist", { id: list }, [...recentReasons].slice(-20).map((value) => h("option", { value }))),
      causes && [field(t("Cause (optional)"), cause),
        h("details", null, h("summary", null, t("Add the crew's statement")), field(t("Statement of the crew"), statement))],
    ],
    read() {
      lasting.set("reviewer", reviewer.value);
      recentReasons.add(reason.value);
      return { name: reviewer.value, reason: reason.value, ...(causes && { cause: cause.value || null, statement: statement.value }) };
    },
  };
}

export function rulings(withUndo, onchange = () => {}) {
  const ruling = (value, label) => h("label", null, h("input", { type: "radio", name: "decision", value, required: true }), label);
  return h("fieldset", { class: "rulings", "aria-label": t("Decision"), onchange },
    ruling("confirmed", t("Confirm")), ruling("dismissed", t("Dismiss")), withUndo && ruling("undecided", t("Take back")));
}

export const chosenRuling = (element) => element.querySelector(":checked")?.value;
