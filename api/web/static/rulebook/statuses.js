// A region's usual status sequences, drawn as chains, and what its keys and letters mean.

import { dottedNote, h, note, panel } from "../dom.js";
import { getOnce } from "../server.js";
import { table } from "../table.js";
import { sections, t } from "../words.js";

export async function statuses({ region, regionField }) {
  const [sequences, signals] = await Promise.all(["sequences", "statuses"].map((part) => getOnce(`v1/regions/${region.id}/${part}`)));
  const radios = { digital: t("digital radio only"), analog: t("analogue radio only") };
  const meanings = (title, heading, event) => {
    const rows = signals.filter((signal) => signal.event === event);
    return rows.length > 0 && panel(title, table([
      { title: heading, head: true, cell: ({ value }) => h("b", null, value) },
      { title: t("Meaning"), cell: ({ label, radio, units }) => [label, h("small", null, [radios[radio], units].filter(Boolean).join(" · "))] },
      { title: t("Section"), cell: (signal) => signal.sections.length > 0 && sections(signal.sections) },
    ], rows));
  };
  return [
    h("div", { class: "filters" }, regionField),
    panel(t("Usual status sequences"),
      note(t("They tell a corrected key from the next step of a run. Only the rules demand anything.")),
      sequences.map(chain)),
    h("div", { class: "columns" }, meanings(t("The crews' keys"), t("Key"), "status"), meanings(t("The centre's letters"), t("Letter"), "instruction")),
  ];
}

function chain({ label, units, missions, sections: cited, steps }) {
  const box = (status, place) => [
    place > 0 && h("small", null, t("or")),
    h("span", { class: "status" }, h("b", null, status.keys.join("/") || "–"), " ", status.label),
  ];
  return h("section", { class: "sequence" },
    h("div", null, h("h3", null, label), dottedNote(units, missions, cited.length > 0 && sections(cited))),
    h("ol", null, steps.map((step, place) => h("li", null,
      place > 0 && h("span", { class: "arrow" }, step.at_once && t("at once")),
      h("div", null, step.statuses.map(box))))));
}
