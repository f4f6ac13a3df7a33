// Downloads, and what every report states about its method.

import { bullets, button, facts, fill, h, note, panel, problem, save } from "../dom.js";
import { meter } from "../reading/progress.js";
import { query, request } from "../server.js";
import { duration, moment, number, t, word } from "../words.js";

export async function report(audit) {
  return h("div", { class: "columns" }, downloads(audit), method(audit));
}

function downloads(audit) {
  const status = h("div");
  const pseudonymise = h("input", { type: "checkbox" });
  const formats = [
    ["html", t("Report to read and print (HTML)", "Bericht zum Lesen und Drucken (HTML)"),
      t("Charts and timelines, for A4. Print it to get a PDF.", "Mit Diagrammen und Zeitleisten, für A4. Über „Drucken“ auch als PDF.")],
    ["xlsx", t("Excel workbook", "Excel-Arbeitsmappe"), t("All findings and units, with filters.", "Alle Feststellungen und Einheiten, mit Filtern.")],
    ["csv", "CSV", t("All findings in one table.", "Alle Feststellungen in einer Tabelle.")],
    ["json", "JSON", t("For other programs.", "Für andere Programme.")],
  ];

  async function download(format) {
    const hidden = pseudonymise.checked;
    const name = [
      t("audit", "pruefbericht"), ...audit.regulations.map(({ region }) => region),
      audit.input.first.slice(0, 10), audit.input.last.slice(0, 10), hidden && t("pseudonymised", "pseudonymisiert"),
    ];
    fill(status, meter(t("Writing the report …", "Bericht wird erstellt …")));
    try {
      const response = await request(`v1/audits/${audit.id}/report${query({ format, pseudonymise: hidden })}`);
      save(await response.blob(), `${name.filter(Boolean).join("_")}.${format}`);
      fill(status);
    } catch (error) {
      fill(status, problem(error));
    }
  }

  const [confirmed, dismissed, undecided] = ["confirmed", "dismissed", "undecided"].map((key) => number(audit.review[key]));
  return panel(t("Download", "Herunterladen"),
    note(t(
      `With the review so far: ${confirmed} findings confirmed, ${dismissed} dismissed, ${undecided} undecided.`,
      `Mit dem Stand der Durchsicht: ${confirmed} bestätigt, ${dismissed} verworfen, ${undecided} nicht entschieden.`,
    )),
    h("div", { class: "boxes" }, h("label", null, pseudonymise, h("b", null, t("Pseudonymise", "Pseudonymisieren"))),
      h("small", null, t(
        "Replaces call signs, incident numbers, file names and reviewers, and leaves out free text and reasons. " +
          "Whoever has the log can still tell a unit by its times.",
        "Ersetzt Rufnamen, Einsatznummern, Dateinamen und Prüfende und lässt Freitext und Begründungen aus. " +
          "Wer das Protokoll hat, kann eine Einheit weiterhin an ihren Zeiten erkennen.",
      ))),
    h("div", { class: "examples" },
      formats.map(([format, label, text]) => button([label, h("small", null, text)], () => download(format)))),
    status);
}

function method({ input, regulations, ontology, parameters, options }) {
  const changed = (p) => (p.seconds === p.default ? "" : ` (${t("default", "Vorgabe")}: ${duration(p.default)})`);
  const columns = Object.entries(options.columns ?? {}).map((pair) => pair.join(" = "));
  return panel(t("Method", "Methode"), facts([
    [t("Regulation", "Vorschrift"), regulations.map((regulation) => regulation.title).join("; ")],
    [t("Ontology version", "Ontologie-Version"), [h("code", null, ontology), h("small", null, t(
      "The rules are model-labelled from the regulations. No issuing authority has reviewed them.",
      "Die Regeln hat ein Sprachmodell aus den Vorschriften erstellt. Keine herausgebende Stelle hat sie geprüft.",
    ))]],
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
    [t("Parameters", "Parameter"), parameters.length > 0 &&
      bullets(parameters.map((p) => `${p.label}: ${duration(p.seconds)}${changed(p)}`))],
  ]));
}
