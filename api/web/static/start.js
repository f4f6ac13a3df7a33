// The first view: drop a log, try an example, or open a saved audit.

import { announce, ask, button, fill, h, note, panel, problem } from "./dom.js";
import { Draft, setDraft } from "./reading/draft.js";
import { check } from "./reading/progress.js";
import { resultCell } from "./result.js";
import { get, getOnce, request } from "./server.js";
import { table } from "./table.js";
import { labelOf, localMoment, number, period, t, word } from "./words.js";

export async function start({ signal, refresh }) {
  const [regions, examples, saved] = await Promise.all([
    getOnce("v1/regions"), getOnce("v1/page/examples"), get("v1/audits?limit=1000"),
  ]);
  const regionName = (id) => labelOf(regions, id);
  return [
    h("h1", null, t("Check a radio log")),
    h("div", { class: "columns" }, dropZone(), examples.length > 0 && examplePanel(examples, regionName, signal)),
    panel(t("Saved audits"), saved.total ? savedTable(saved.audits, regionName, refresh) : note(t("None yet."))),
  ];
}

function dropZone() {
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
    h("span", { class: "button primary" }, t("Choose files")), input,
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

function savedTable(audits, regionName, refresh) {
  async function remove(audit) {
    const files = audit.files.join(", ");
    const warning = h("p", null, t("The audit of {files} and its decisions will be gone for good.", { files }));
    if (await ask(t("Delete this audit?"), warning, t("Delete"), word("cancel"))) {
      await request(`v1/audits/${audit.id}`, { method: "DELETE" }).catch((error) => announce(error.message));
      refresh();
    }
  }
  const decided = ({ review }) => review.confirmed + review.dismissed;
  return table([
    { title: t("Log"), head: true, sort: (a) => a.files.join(),
      cell: (a) => h("a", { href: `#/audits/${a.id}` }, a.files.join(", ")) },
    { title: t("Result"), cell: resultCell },
    { title: word("region"), cell: (a) => a.regions.map(regionName).join(", ") },
    { title: word("period"), cell: (a) => period(a.first, a.last), sort: (a) => a.first },
    { title: t("Checked on"), cell: (a) => localMoment(a.created), sort: (a) => a.created },
    { title: t("Breaches before review"), numeric: true,
      cell: (a) => (a.result === "nothing_judged" ? "–" : number(a.breaches)) },
    { title: word("unknown"), numeric: true, cell: (a) => number(a.summary.unknown) },
    { title: t("Decided"), numeric: true,
      cell: (a) => `${number(decided(a))} / ${number(decided(a) + a.review.undecided)}` },
    { title: "", numeric: true, cell: (a) => button(t("Delete"), () => remove(a), { class: "quiet" }) },
  ], audits, { most: 25 });
}
