// A SPARQL box with the named queries.

import { field, fill, h, note, panel, problem, select } from "../dom.js";
import { meter } from "../reading/progress.js";
import { getOnce, request } from "../server.js";
import { table } from "../table.js";
import { t } from "../words.js";
import { indexing } from "./indexing.js";

const RESULTS = "application/sparql-results+json";
const MOST_CHARACTERS = 200_000; // of a graph
let typed = null; // outlasts a look at another view

export async function sparql() {
  const [named, progress] = await Promise.all([getOnce("v1/queries"), indexing()]);
  const box = h("textarea", {
    id: "query", rows: 14, spellcheck: "false", required: true,
    oninput: () => (typed = box.value),
    onkeydown: (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && box.form.requestSubmit(),
  });
  box.value = typed ?? "";
  const result = h("div");
  let asked = 0;

  async function run(event) {
    event?.preventDefault();
    const turn = ++asked;
    fill(result, meter(t("Asking …")));
    const headers = { "Content-Type": "application/sparql-query", Accept: `${RESULTS}, text/turtle;q=0.9` };
    const content = await request("sparql", { method: "POST", body: box.value, headers }).then(answer).catch(problem);
    if (turn === asked) fill(result, content);
  }

  function choose(name) {
    if (!name) return;
    typed = box.value = named.find((entry) => entry.name === name).query.trim();
    run();
  }

  const choices = [["", t("Choose a question …")], ...named.map(({ name, title }) => [name, title])];
  return [
    panel(t("Ask the rules and the saved audits"), progress,
      h("form", { onsubmit: run },
        field(t("Ready-made questions"), select(choices, "", choose, { id: "named" })),
        field(t("Query"), box),
        h("p", { class: "actions" },
          h("button", { class: "primary" }, t("Run")), h("small", null, t("Ctrl+Enter"))))),
    result,
  ];
}

async function answer(response) {
  const title = t("Answer");
  if (!response.headers.get("Content-Type").startsWith(RESULTS)) {
    const graph = await response.text();
    return panel(title, h("pre", { class: "scroll" }, graph.slice(0, MOST_CHARACTERS)),
      graph.length > MOST_CHARACTERS && note(t("The rest is not shown.")));
  }
  const { head, results, boolean } = await response.json();
  if (!results) return panel(title, h("p", null, boolean ? t("Yes") : t("No")));
  const text = (term) => (typeof term?.value === "object" ? JSON.stringify(term.value) : (term?.value ?? ""));
  const rows = results.bindings;
  return panel(title,
    note(t("Rows: {count}", { count: rows.length })),
    table(head.vars.map((name) => ({ title: name, cell: (row) => text(row[name]) })), rows, { most: 100 }));
}
