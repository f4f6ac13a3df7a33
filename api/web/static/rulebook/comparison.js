// The regions side by side.

import { h, note, panel } from "../dom.js";
import { getOnce } from "../server.js";
import { table } from "../table.js";
import { t, word } from "../words.js";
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
  const key = ({ event, value }) => `${event === "status" ? "Status" : t("Instruction", "Anweisung")} ${value}`;
  return [
    note(t("Only differences are listed. A dash means that a region has no such key or rule.",
      "Aufgeführt sind nur Unterschiede. Ein Strich heißt: Die Region hat keine solche Taste oder Regel.")),
    panel(t("The same key, another meaning", "Gleiche Taste, andere Bedeutung"),
      sideBySide(t("Key", "Taste"), key, compared.keys, (row, id) => row.meanings[id])),
    panel(t("The same meaning, another key", "Gleiche Bedeutung, andere Taste"),
      sideBySide(t("Meaning", "Bedeutung"), (row) => row.meaning, compared.meanings, (row, id) => row.keys[id])),
    panel(t("The same situation, other duties", "Gleiche Lage, andere Pflichten"),
      sideBySide(t("Situation", "Lage"), (row) => row.topic, compared.situations,
        (row, id) => (row.demands[id].length ? row.demands[id].map(demand(id)) : null))),
  ];
}
