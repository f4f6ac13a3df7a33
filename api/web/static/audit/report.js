// Downloads, and what every report states about its method.

import { bullets, button, facts, fill, h, note, panel, problem, save } from "../dom.js";
import { meter } from "../reading/progress.js";
import { query, request } from "../server.js";
import { duration, moment, t, word } from "../words.js";

export const report = (audit) => h("div", { class: "columns" }, downloads(audit), method(audit));

function downloads(audit) {
  const status = h("div");
  const pseudonymise = h("input", { type: "checkbox" });
  const formats = [
    ["html", t("Report to read and print (HTML)"), t("Charts and timelines, for A4. Print it to get a PDF.")],
    ["xlsx", t("Excel workbook"), t("All findings and units, with filters.")],
    ["csv", "CSV", t("All findings in one table.")],
    ["json", "JSON", t("For other programs.")],
  ];

  async function download(format) {
    const hidden = pseudonymise.checked;
    const name = [
      t("audit"), ...audit.regulations.map(({ region }) => region),
      audit.input.first.slice(0, 10), audit.input.last.slice(0, 10), hidden && t("pseudonymised"),
    ];
    fill(status, meter(t("Writing the report …")));
    try {
      const response = await request(`v1/audits/${audit.id}/report${query({ format, pseudonymise: hidden })}`);
      save(await response.blob(), `${name.filter(Boolean).join("_")}.${format}`);
      fill(status);
    } catch (error) {
      fill(status, problem(error));
    }
  }

  return panel(t("Download"),
    note(t("With the review so far: {confirmed} findings confirmed, {dismissed} dismissed, {undecided} undecided.",
      audit.review)),
    h("div", { class: "boxes" }, h("label", null, pseudonymise, h("b", null, t("Pseudonymise"))),
      h("small", null, t(
        "Replaces call signs, incident numbers, file names and reviewers, and leaves out free text and reasons. " +
          "Whoever has the log can still tell a unit by its times.",
      ))),
    h("div", { class: "examples" },
      formats.map(([format, label, text]) => button([label, h("small", null, text)], () => download(format)))),
    status);
}

function method({ input, regulations, ontology, parameters, options }) {
  const changed = (p) => (p.seconds === p.default ? "" : t("(default: {duration})", { duration: duration(p.default) }));
  const columns = Object.entries(options.columns ?? {}).map((pair) => pair.join(" = "));
  return panel(t("Method"), facts([
    [t("Regulation"), regulations.map((regulation) => regulation.title).join("; ")],
    [t("Ontology version"), [h("code", null, ontology),
      h("small", null, t("The rules are model-labelled from the regulations. No issuing authority has reviewed them."))]],
    ...input.files.map((file) => ["SHA-256", [h("code", null, file.sha256), h("small", null, file.name)]]),
    [word("period"), `${moment(input.first)} – ${moment(input.last)} (${input.timezone})`],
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
      bullets(parameters.map((p) => `${p.label}: ${duration(p.seconds)} ${changed(p)}`))],
  ]));
}
