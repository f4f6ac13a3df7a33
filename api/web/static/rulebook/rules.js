// A region's rules, beside the explanation of one.

import { choicesOf, field, h, note, select } from "../dom.js";
import { typeChoice } from "../reading/settings.js";
import { getOnce, query } from "../server.js";
import { t, word } from "../words.js";
import { citation, explanationPanel, ruleAddress } from "./explanation.js";

export async function rules({ region, regionField, params, go }) {
  const { unit_type, mission } = params;
  const [entries, vocabulary] = await Promise.all([
    getOnce(`v1/regions/${region.id}/rules${query({ unit_type, mission })}`), getOnce("v1/vocabulary"),
  ]);
  const open = params.rule || entries[0]?.id;
  const explanation = open && (await getOnce(`v1/regions/${open.split("/").map(encodeURIComponent).join("/rules/")}`));
  const choice = (name, label, choices) =>
    field(label, select([["", t("all")], ...choices], params[name], (value) => go({ [name]: value, rule: "" }), { id: name }));
  const scrolled = document.querySelector(".list ol")?.scrollTop;
  const list = h("ol", null, entries.map((rule) => h("li", null, h("a", {
    id: `rule-${rule.id}`,
    href: ruleAddress(rule),
    "aria-current": rule.id === open && "true",
    onclick: (event) => {
      event.preventDefault();
      go({ rule: rule.id });
    },
  }, rule.label, h("small", null, `${citation(rule)} · ${word(rule.responsible)}`,
    rule.binds === "unknown" && [" · ", t("may apply")])))));
  requestAnimationFrame(() => {
    const link = list.querySelector("[aria-current]");
    const inSight = link && link.offsetTop >= scrolled && link.offsetTop < scrolled + list.clientHeight;
    list.scrollTop = inSight ? scrolled : (link?.offsetTop ?? 0);
  });
  return [
    h("div", { class: "filters" }, regionField,
      choice("unit_type", t("Binding on unit type"), vocabulary.unit_types.map(typeChoice)),
      choice("mission", t("On mission"), choicesOf(vocabulary.missions))),
    h("div", { class: "review" },
      h("nav", { class: "list", "aria-label": t("Rules") },
        h("div", { class: "pager" }, h("span", null, t("{count} rules and hints", { count: entries.length }))), list),
      explanation ? explanationPanel(explanation, vocabulary) : note(t("No rule applies."))),
  ];
}
