// The report to sign, its other formats, and what every report states about its method.

import { bullets, button, facts, field, fill, h, note, panel, problem, save, select } from "../dom.js";
import { foldedPanel } from "../figures/parts.js";
import { targets } from "../figures/targets.js";
import { forThisTab, lasting } from "../memory.js";
import { meter } from "../reading/progress.js";
import { get, request } from "../server.js";
import { duration, moment, t, word } from "../words.js";

export async function report(audit) {
  const { stations } = await get(audit.url("/statistics"));
  const names = stations.map(({ station }) => station).filter(Boolean);
  return h("div", { class: "signing" }, downloads(audit, names), method(audit));
}

const today = () => new Date(Date.now() - new Date().getTimezoneOffset() * 60_000).toISOString().slice(0, 10);

function downloads(audit, stations) {
  const status = h("div");
  const auditor = h("input", { value: lasting.get("reviewer"), maxlength: 200, autocomplete: "name",
    onchange: () => lasting.set("reviewer", auditor.value) });
  const date = h("input", { type: "date", value: today(), max: "9999-12-31" });
  // A draft for each reader, so that the general conclusion does not reach a station by oversight.
  const draft = () => `conclusion ${audit.url("/report", { station: station.value })}`;
  const recall = () => (conclusion.value = forThisTab.get(draft()) ?? "");
  const station = select([["", t("All stations")], ...stations.map((name) => [name, name])], "", recall);
  const conclusion = h("textarea", { id: "report-conclusion", rows: 6, maxlength: 4000,
    oninput: () => forThisTab.set(draft(), conclusion.value) });
  const pseudonymise = h("input", { type: "checkbox", onchange: () => (auditor.disabled = conclusion.disabled = pseudonymise.checked) });
  const formats = [
    ["xlsx", t("Excel workbook"), t("All findings and figures, with filters.")],
    ["csv", "CSV", t("All findings in one table.")],
    ["json", "JSON", t("For other programs.")],
  ];
  recall();

  async function download(format) {
    const hidden = pseudonymise.checked;
    const name = [
      t("audit"), ...audit.regulations.map(({ region }) => region), !hidden && station.value,
      audit.input.first?.slice(0, 10), audit.input.last?.slice(0, 10), hidden && t("pseudonymised"),
    ];
    fill(status, meter(t("Writing the report …")));
    try {
      const response = await request(audit.url("/report", {
        format, pseudonymise: hidden, date: date.value, station: station.value, target: targets(),
        ...(!hidden && { auditor: auditor.value, conclusion: conclusion.value }),
      }));
      save(await response.blob(), `${name.filter(Boolean).join("_")}.${format}`);
      fill(status);
    } catch (error) {
      fill(status, problem(error));
    }
  }

  return panel(t("A report to sign"),
    note(t("With the review so far: {confirmed} findings confirmed, {dismissed} dismissed, {undecided} undecided.",
      audit.review)),
    h("div", { class: "fields" },
      field(t("Auditor"), auditor), field(t("Date"), date),
      stations.length > 0 && field(t("For"), station, t("A station gets only its own findings, with room for its statement."))),
    field(t("Your conclusion"), conclusion, t("It goes on the first page, and is kept only until you close this tab. Left empty, it gives lines to write on.")),
    h("div", { class: "boxes" }, h("label", null, pseudonymise, h("b", null, t("Pseudonymise"))),
      h("small", null, t(
        "Replaces call signs, stations, incident numbers, file names and reviewers. Leaves out your name, the conclusion, " +
          "statements and other free text. Whoever has the log can still tell a unit by its times.",
      ))),
    h("p", { class: "actions" },
      button(t("Report to read and print (HTML)"), () => download("html"), { class: "primary" }),
      h("small", null, t("Charts and timelines, for A4. Print it to get a PDF."))),
    h("div", { class: "examples" },
      formats.map(([format, label, text]) => button([label, h("small", null, text)], () => download(format)))),
    status);
}

function method({ input, regulations, ontology, parameters, options = {} }) {
  const changed = (p) => (p.seconds === p.default ? "" : t("(default: {duration})", { duration: duration(p.default) }));
  const columns = Object.entries(options.columns ?? {}).map((pair) => pair.join(" = "));
  return foldedPanel(t("Method"), facts([
    [t("Regulation"), regulations.map((regulation) => regulation.title).join("; ")],
    [t("Ontology version"), [h("code", null, ontology),
      h("small", null, t("The rules are model-labelled from the regulations. No issuing authority has reviewed them."))]],
    ...input.files.map((file) => ["SHA-256", [h("code", null, file.sha256), h("small", null, file.name)]]),
    [word("period"), input.first && `${moment(input.first)} – ${moment(input.last)} (${input.timezone})`],
    [word("until"), input.until && moment(input.until)],
    [word("exclude"), options.exclude?.join(", ").replaceAll("..", " – ").replaceAll("T", " ")],
    [word("ignore"), options.ignore?.join(", ")],
    [word("file-timezone"), Object.entries(options.file_timezones ?? {}).map((pair) => pair.join(": ")).join(", ")],
    [word("unit-type"), options.unit_type],
    [word("mission"), options.mission],
    [word("column"), columns.join(", ")],
    [word("ignore-column"), options.ignore_columns?.join(", ")],
    ...["fleet", "mapping", "phrases"].map((name) => [word(name), options[name]?.name]),
    [t("Parameters"), parameters.length > 0 &&
      h("details", { open: parameters.some(changed) }, h("summary", null, t("{count} in use", { count: parameters.length })),
        bullets(parameters.map((p) => `${p.label}: ${duration(p.seconds)} ${changed(p)}`)))],
  ]));
}
