// The rule book's frame: its tabs and the choice of a region.

import { announce, choicesOf, field, h, note, save, select, tabs } from "../dom.js";
import { forThisTab, lasting } from "../memory.js";
import { getOnce, query, request } from "../server.js";
import { lang, t, word } from "../words.js";
import { clauses } from "./clauses.js";
import { comparison } from "./comparison.js";
import { roles } from "./roles.js";
import { rules } from "./rules.js";
import { sparql } from "./sparql.js";
import { statuses } from "./statuses.js";
import { talkgroups } from "./talkgroups.js";

const VIEWS = new Map(Object.entries({ rules, clauses, statuses, talkgroups, roles, compare: comparison, sparql }));

/** A link cannot carry the token, so on a server that wants one the reference comes as a file. */
async function openReference(event) {
  if (!forThisTab.get("token")) return;
  event.preventDefault();
  await request("ontology?format=html").then(async (answer) => save(await answer.blob(), "ontology.html"))
    .catch((error) => announce(error.message));
}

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
        note(t("Paraphrased and model-labelled from the regulations. No issuing authority has reviewed it."), " ",
          h("a", { href: `ontology?lang=${lang}`, target: "ontology", onclick: openReference }, t("All terms of the ontology")))),
      tabs(t("Rule book"), [
        ["rules", "#/rulebook/rules", t("Rules")],
        ["clauses", "#/rulebook/clauses", t("Clauses")],
        ["statuses", "#/rulebook/statuses", t("Statuses")],
        ["talkgroups", "#/rulebook/talkgroups", t("Talkgroups")],
        ["roles", "#/rulebook/roles", t("Roles")],
        ["compare", "#/rulebook/compare", t("Regions compared")],
        ["sparql", "#/rulebook/sparql", "SPARQL"],
      ], name)),
    await VIEWS.get(name)({ regions, region, regionField, params, go }),
  ];
}
