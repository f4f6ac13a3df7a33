// The rule book's frame: its tabs and the choice of a region.

import { choicesOf, field, h, note, select, tabs } from "../dom.js";
import { lasting } from "../memory.js";
import { getOnce, query } from "../server.js";
import { t, word } from "../words.js";
import { clauses } from "./clauses.js";
import { comparison } from "./comparison.js";
import { rules } from "./rules.js";
import { sparql } from "./sparql.js";

const VIEWS = new Map([["rules", rules], ["clauses", clauses], ["compare", comparison], ["sparql", sparql]]);

export async function rulebook({ path, params, refresh }) {
  const name = VIEWS.has(path[0]) ? path[0] : "rules";
  const regions = await getOnce("v1/regions");
  const region = regions.find(({ id }) => id === (params.region ?? lasting.get("region"))) ?? regions[0];
  lasting.set("region", region.id);
  /** Changes the address without leaving the control that has the focus. */
  const go = (changes) => {
    history.pushState(null, "", `#/rulebook/${name}${query({ ...params, region: region.id, ...changes })}`);
    refresh();
  };
  const regionField = field(word("region"),
    select(choicesOf(regions), region.id, (id) => go({ region: id, rule: "" }), { id: "region" }));
  return [
    h("div", { class: "heading" },
      h("div", null, h("h1", null, t("Rule book")),
        note(t("Paraphrased and model-labelled from the regulations. No issuing authority has reviewed it."))),
      tabs(t("Rule book"), [
        ["rules", "#/rulebook/rules", t("Rules")],
        ["clauses", "#/rulebook/clauses", t("Clauses")],
        ["compare", "#/rulebook/compare", t("Regions compared")],
        ["sparql", "#/rulebook/sparql", "SPARQL"],
      ], name)),
    await VIEWS.get(name)({ regions, region, regionField, params, go }),
  ];
}
