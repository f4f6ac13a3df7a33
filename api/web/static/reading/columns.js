// The columns again, by field: this shows which fields have none, and finds one among very many.

import { field, fill, h, panel, select } from "../dom.js";
import { t } from "../words.js";

export const layoutName = (layout) => ({ wide_table: t("One row per run"), event_log: t("One row per event") })[layout];

/** The lists are updated in place, so that one that is open stays open. */
export function fieldPanel(draft, changed) {
  const grids = new Map([null, "wide_table", "event_log"].map((layout) => [layout, h("div", { class: "fields" })]));
  const parts = new Map([...grids].map(([layout, grid]) =>
    [layout, layout ? h("details", null, h("summary", null, layoutName(layout)), grid) : grid]));
  const element = panel(t("Fields"), [...parts.values()]);
  element.hidden = true;
  const lists = new Map();
  let offered = "";

  function offer(fields, headers) {
    for (const { id } of fields) {
      const list = lists.get(id) ?? select([["", ""]], "", (header) => {
        draft.assign(id, header, { shared: true });
        changed();
      }, { id: `column-${id}` });
      lists.set(id, fill(list, list.options[0], headers.map((header) => h("option", { value: header }, header))));
    }
    const focused = document.activeElement;
    grids.forEach((grid, layout) =>
      fill(grid, fields.filter((entry) => entry.layout === layout).map(({ id, label }) => field(label, lists.get(id)))));
    focused?.focus({ preventScroll: true });
  }

  function update({ tables, fields, inspection }) {
    const headers = [...new Set(tables.flatMap(({ columns }) => columns.map(({ header }) => header)))];
    if (offered !== JSON.stringify([fields, headers])) offer(fields, headers);
    offered = JSON.stringify([fields, headers]);
    const found = Object.assign({}, ...(inspection?.files ?? []).map((file) => file.columns));
    for (const [name, list] of lists) {
      list.value = draft.columns[name] ?? "";
      const recognised = !draft.columns[name] && found[name];
      list.options[0].textContent = recognised
        ? t("{header} (recognised)", { header: recognised })
        : inspection && !draft.columns[name] ? "–" : t("automatic");
    }
    parts.forEach((part, layout) => layout && (part.open ||= tables.some((table) => (table.layout ?? layout) === layout)));
    element.hidden = !headers.length;
  }
  return { element, update };
}
