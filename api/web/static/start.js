// The first view: drop a log, try an example, or open a saved audit.

import { auditTable, damagedList } from "./audit/saved.js";
import { button, fill, h, note, panel, problem } from "./dom.js";
import { Draft, setDraft } from "./reading/draft.js";
import { check } from "./reading/progress.js";
import { indexing } from "./rulebook/indexing.js";
import { addExport } from "./series/adding.js";
import { seriesAddress, seriesUrl } from "./series/address.js";
import { get, getOnce, request } from "./server.js";
import { table } from "./table.js";
import { labelOf, number, period, t, word } from "./words.js";

export async function start({ signal, refresh }) {
  const [regions, examples, saved, { series }, indexProgress] = await Promise.all([
    getOnce("v1/regions"), getOnce("v1/page/examples"), get("v1/audits?limit=1000"), get("v1/series"), indexing(),
  ]);
  const regionName = (id) => labelOf(regions, id);
  // The server then has the likeliest one loaded by the time it is opened. A fault shows there.
  const [latest] = series.filter(({ last }) => last).sort((a, b) => b.last.localeCompare(a.last));
  if (latest) request(seriesUrl(latest.name)).then((answer) => answer.blob(), () => {});
  const single = saved.audits.filter((audit) => !audit.series);
  const offer = examples.length > 0 && examplePanel(examples, regionName, signal);
  return [
    h("h1", null, t("Check a radio log")),
    series.length > 0 && seriesPanel(series, regionName, signal),
    h("div", { class: "columns" }, dropZone(!series.length), offer),
    (single.length + saved.damaged.length > 0 || !series.length) && panel(t("Saved audits"),
      damagedList(saved.damaged, refresh),
      single.length ? auditTable(single, refresh, regionName) : !saved.damaged.length && note(t("None yet."))),
    indexProgress,
  ];
}

function seriesPanel(series, regionName, signal) {
  const status = h("div");
  return panel(t("Your series"), table([
    { title: word("series"), head: true, cell: ({ name }) => h("a", { href: seriesAddress(name) }, h("b", null, name)) },
    { title: word("region"), cell: (one) => one.regions.map(regionName).join(", ") },
    { title: word("period"), cell: (one) => one.first && period(one.first, one.last) },
    { title: t("Exports"), numeric: true, cell: (one) => number(one.audits) },
    { title: "", numeric: true, cell: ({ name }) => addExport(name, status, signal) },
  ], series), status);
}

function dropZone(foremost) {
  const take = (files) => {
    if (!files.length) return;
    setDraft(new Draft([...files]));
    location.hash = "#/new";
  };
  const input = h("input", { type: "file", multiple: true, id: "logs", onchange: () => take(input.files) });
  const zone = h("label", {
    class: "drop",
    ondragover: () => zone.classList.add("over"),
    ondragleave: () => zone.classList.remove("over"),
    ondrop: (event) => take(event.dataTransfer.files),
  },
    h("b", null, t("Drop the dispatch system's export here")),
    h("span", { class: foremost ? "button primary" : "button" }, t("Choose files")), input,
    h("small", null, t(
      "CSV, Excel, JSON or Parquet. Several files are read as one log. You see how it was read before it is checked.",
    )));
  return zone;
}

function examplePanel(examples, regionName, signal) {
  const status = h("div");
  const kind = ({ complete }) => h("small", null, complete ? t("full radio log") : t("usual export, one row per run"));
  const buttons = h("fieldset", { class: "examples" },
    examples.map((example) => button([regionName(example.region), kind(example)], () => tryOut(example))));

  async function tryOut({ name, region, complete }) {
    buttons.disabled = true;
    try {
      const file = new File([await (await request(`page/examples/${encodeURIComponent(name)}`)).blob()], name);
      await check(new Draft([file], { region, records: complete ? "all" : "" }), status, signal);
    } catch (error) {
      fill(status, problem(error));
    }
    buttons.disabled = false;
  }

  return panel(t("Or try an invented example"), buttons, status);
}
