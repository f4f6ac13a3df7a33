// A table. A column is {title, cell(row), numeric, head, sort(row)}; with `sort` its header is a button.

import { button, fill, h } from "./dom.js";
import { lang, t } from "./words.js";

/** With `most`, it shows that many rows and a button for more. `mark(row)` gives a row's class. */
export function table(columns, rows, { most = Infinity, mark = () => null, kind = null } = {}) {
  const used = columns.filter(Boolean);
  const [body, more] = [h("tbody"), h("p", { class: "actions" })];
  const style = (column) => (column.numeric ? "n" : null);
  const headers = used.map((column) =>
    h("th", { scope: "col", class: style(column) },
      column.sort ? button(column.title, () => sortBy(column)) : column.title));
  let ordered = rows;

  function sortBy(column) {
    const header = headers[used.indexOf(column)];
    const before = header.getAttribute("aria-sort");
    const descending = before ? before === "ascending" : Boolean(column.numeric);
    const collator = new Intl.Collator(lang, { numeric: true });
    const compare = (a, b) => (typeof a === "string" ? collator.compare(a, b) : a - b) * (descending ? -1 : 1);
    const lacks = (row) => column.sort(row) === null;
    ordered = [...rows].sort((a, b) => lacks(a) - lacks(b) || compare(column.sort(a), column.sort(b)));
    headers.forEach((other) => other.removeAttribute("aria-sort"));
    header.setAttribute("aria-sort", descending ? "descending" : "ascending");
    draw();
  }

  function draw() {
    const cell = (column, row) =>
      h(column.head ? "th" : "td", { class: style(column), scope: column.head && "row" }, column.cell(row));
    fill(body, ordered.slice(0, most).map((row) => h("tr", { class: mark(row) }, used.map((c) => cell(c, row)))));
    const showMore = () => {
      most += 250;
      draw();
    };
    fill(more, rows.length > most && [
      button(t("Show more"), showMore),
      h("span", { class: "note" }, t("{shown} of {total}", { shown: most, total: rows.length })),
    ]);
  }

  draw();
  return [h("div", { class: "scroll" }, h("table", { class: kind }, h("thead", null, h("tr", null, headers)), body)), more];
}
