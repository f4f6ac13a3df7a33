// The regions side by side.

import { h, note, panel } from "../dom.js";
import { getOnce } from "../server.js";
import { table } from "../table.js";
import { status, t, word } from "../words.js";
import { citation, ruleAddress } from "./explanation.js";

export async function comparison({ regions }) {
  const compared = await getOnce("v1/compare");
  const sideBySide = (title, head, rows, cell) => table([
    { title, head: true, cell: (row) => h("b", null, head(row)) },
    ...compared.regions.map((id) => ({
      title: regions.find((region) => region.id === id).label,
      cell: (row) => cell(row, id) ?? "–",
    })),
  ], rows, { kind: "side-by-side" });
  const demand = (region) => (entry) => h("p", null,
    h("a", { href: ruleAddress({ id: entry.rule, region }), class: "plain" }, entry.label),
    h("small", null, [citation(entry), word(entry.responsible), entry.limit].filter(Boolean).join(" · ")));
  const key = ({ event, value }) => (event === "status" ? status(value) : t("Instruction {key}", { key: value }));
  return [
    note(t("Only differences are listed. A dash means that a region has no such key or rule.")),
    panel(t("The same key, another meaning"),
      sideBySide(t("Key"), key, compared.keys, (row, id) => row.meanings[id])),
    panel(t("The same meaning, another key"),
      sideBySide(t("Meaning"), (row) => row.meaning, compared.meanings, (row, id) => row.keys[id])),
    panel(t("The same situation, other duties"),
      sideBySide(t("Situation"), (row) => row.topic, compared.situations,
        (row, id) => (row.demands[id].length ? row.demands[id].map(demand(id)) : null))),
  ];
}
