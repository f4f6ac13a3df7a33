// Decides all findings that the filters list, after saying how many they are.

import { announce, ask, facts, h, note } from "../dom.js";
import { periodInWords } from "../series/periods.js";
import { get, getOnce, post } from "../server.js";
import { number, t, word } from "../words.js";
import { asQuery } from "./filters.js";
import { chosenRuling, grounds, rulings } from "./grounds.js";

/** `said` has the filters as [label, value]. Resolves to whether anything was decided. */
export async function decideAll(audit, filters, said) {
  const listed = asQuery(filters);
  const only = (...decisions) => ({ ...listed, decision: filters.decision || decisions });
  const count = async (wanted) => (await get(audit.url("/findings", { ...wanted, limit: "0" }))).total;
  const [causes, total, open] = await Promise.all([
    getOnce("v1/causes"), count(listed), filters.decision && filters.decision !== "undecided" ? 0 : count(only("undecided")),
  ]);
  const overrule = h("input", { type: "checkbox", onchange: update });
  const overruling = h("p", { class: "boxes" }, h("label", null, overrule,
    t("Also the {count} that are already decided", { count: total - open })));
  const [ruling, why] = [rulings(open < total, update), grounds(causes)];
  const submit = h("button", { class: "primary" });

  /** Earlier decisions stay, unless they are all there is or the user says so. */
  function reach() {
    if (chosenRuling(ruling) === "undecided") return [only("confirmed", "dismissed"), total - open];
    return overrule.checked || !open ? [listed, total] : [only("undecided"), open];
  }

  function update() {
    const [chosen, [, size]] = [chosenRuling(ruling), reach()];
    overruling.hidden = !open || open === total || chosen === "undecided";
    submit.textContent = {
      confirmed: t("Confirm {size}", { size }), dismissed: t("Dismiss {size}", { size }), undecided: t("Take back {size}", { size }),
    }[chosen] ?? t("Decide {size}", { size });
  }

  async function decide() {
    const [decision, [wanted, expected]] = [chosenRuling(ruling), reach()];
    const { decided } = await post(audit.url("/decisions", wanted), { decision, expected, ...why.read() });
    announce(`${word(decision)}: ${number(decided)}`);
  }

  update();
  const { since, before } = audit.series ?? {};
  const terms = [...said, (since || before) && [word("period"), periodInWords(since, before)]].filter(Boolean);
  return ask(t("Decide {count} findings at once", { count: total }), [
    terms.length ? facts(terms) : note(t("No filter is set: these are all findings.")),
    !open && note(t("All of them are decided already. The new decision supersedes the last.")),
    ruling, overruling, why.fields,
  ], submit, word("cancel"), decide);
}
