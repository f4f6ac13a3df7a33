// The first rows of each file. Above each column stands what it was read as, to be corrected there.

import { fill, h, note, panel } from "../dom.js";
import { labelOf, t, word } from "../words.js";
import { layoutName } from "./columns.js";

const UNWANTED = "-";

/** The lists are updated in place, so that one that is open stays open and the table keeps its place. */
export function previewPanel(draft, changed) {
  const body = h("div");
  const element = panel(word("column"), note(t(
    "The first rows, and what each column was read as. Correct it where it is wrong. Unused columns are only shown " +
      "here; they are not stored and appear in no report.",
  )), body);
  element.hidden = true;
  let [drawn, offered, views] = ["", "", []];

  function choose(header, choice) {
    if (choice === UNWANTED) draft.leaveUnread(header);
    else draft.assign(choice, header);
    changed();
  }

  function update({ tables, fields, inspection }) {
    const content = JSON.stringify(tables.map(({ files, columns }) => [files, columns.map((c) => [c.header, c.values])]));
    if (content !== drawn) {
      views = tables.map((table, place) => tableView(table, place, choose));
      fill(body, views.map((view, place) => [draft.logs.length + tables.length > 2 && filesOf(tables[place]), view.element]));
    }
    if (content !== drawn || JSON.stringify(fields) !== offered) views.forEach((view) => view.offer(fields));
    [drawn, offered] = [content, JSON.stringify(fields)];
    element.hidden = !tables.length;
    const questioned = (inspection?.notes ?? []).filter((entry) => entry.partial).flatMap((entry) => entry.columns);
    views.forEach((view, place) => view.show(tables[place].columns, fields, draft, questioned));
  }
  return { element, update };
}

const filesOf = ({ files }) => h("h3", null, files.length === 1 ? files[0]
  : t("{file} and {others} more like it", { file: files[0], others: files.length - 1 }));

function tableView({ columns }, place, choose) {
  const lists = columns.map(({ header }, position) => h("select", {
    id: `preview-${place}-${position}`,
    "aria-label": t("Column {header}", { header }),
    onchange: ({ target }) => choose(header, target.value),
  }));
  const shades = columns.map(() => h("col"));
  const rows = (columns[0]?.values ?? []).map((_, row) => h("tr", null, columns.map(({ values }) => h("td", null, values[row]))));
  const element = h("div", { class: "scroll" }, h("table", { class: "preview" }, h("colgroup", null, shades),
    h("thead", null, h("tr", null, columns.map(({ header }, position) => h("th", { scope: "col" }, h("b", null, header), lists[position])))),
    h("tbody", null, rows)));

  function offer(fields) {
    const options = (layout) => fields.filter((field) => field.layout === layout).map(({ id, label }) => h("option", { value: id }, label));
    lists.forEach((list) => fill(list, h("option", { value: "" }), h("option", { value: UNWANTED }, word("ignore-column")),
      options(null), ["wide_table", "event_log"].map((layout) => h("optgroup", { label: layoutName(layout) }, options(layout)))));
  }

  let revealed = false;
  /** The columns that a warning has `questioned` stand out, and are at first scrolled into view. */
  function show(read, fields, draft, questioned) {
    const label = (id) => labelOf(fields, id);
    read.forEach((column, position) => {
      const given = Object.keys(draft.columns).find((id) => draft.columns[id] === column.header);
      const list = lists[position];
      list.value = given ?? (column.use === "unwanted" ? UNWANTED : "");
      list.options[0].textContent = list.value ? t("automatic") : found(column, label);
      list.title = list.selectedOptions[0]?.textContent ?? "";
      shades[position].className = questioned.includes(column.header) ? "questioned" : given ? "read" : column.use;
    });
    const first = lists[read.findIndex(({ header }) => questioned.includes(header))];
    if (first && !revealed) {
      const beyond = first.getBoundingClientRect().right - element.getBoundingClientRect().right;
      if (beyond > 0) element.scrollLeft += beyond + element.clientWidth / 2;
      revealed = true;
    }
  }
  return { element, offer, show };
}

function found({ use, fields }, label) {
  const names = fields.map(label).join(", ");
  if (use === "open") return names ? `${names}?` : t("still open");
  return names || (use === "read" ? t("read") : t("not used"));
}
