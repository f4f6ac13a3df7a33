// One finding: its sentence, its timeline, its rows, and why the rule binds this unit.

import { bullets, dottedNote, facts, h, note, panel, picture } from "../dom.js";
import { exceptions, logic, readings, ruleAddress, terms } from "../rulebook/explanation.js";
import { settleLink } from "../samples/links.js";
import { get, getOnce, getText } from "../server.js";
import { table } from "../table.js";
import { clock, day, labelOf, moment, resultOf, sections, t, word } from "../words.js";
import { decisionPanel } from "./decision.js";

const SIGNS = { breach: "!", unknown: "?", pending: "…", hint: "i", met: "✓" };

export function badges(finding) {
  const result = resultOf(finding);
  return [
    h("span", { class: `badge ${result}` }, h("i", { "aria-hidden": "true" }, SIGNS[result]), word(result)),
    finding.decision && h("span", { class: "badge ruling" }, word(finding.decision)),
  ];
}

export async function findingDetail(audit, id, decided, reload) {
  const safeId = encodeURIComponent(id);
  const [detail, timeline, { missions }, causes] = await Promise.all([
    get(`v1/audits/${audit.id}/findings/${safeId}`),
    getText(`v1/page/audits/${audit.id}/timelines/${safeId}`),
    getOnce("v1/vocabulary"),
    getOnce("v1/causes"),
  ]);
  const { finding, explanation } = detail;
  const mission = labelOf(missions, finding.mission);
  const about = [
    finding.unit + (finding.unit_type ? ` (${finding.unit_type})` : ""),
    finding.station,
    finding.incident && `${word("incident")} ${finding.incident}`,
    mission,
    moment(finding.time),
    `${word("responsible")}: ${word(finding.responsible)}`,
  ];
  return [
    h("div", null,
      panel([badges(finding), explanation.rule.label],
        dottedNote(...about),
        h("p", { class: "sentence", lang: audit.lang }, finding.message),
        settleLink(audit, finding),
        picture(timeline, t("Timeline of the rows listed below"))),
      sourceRows(audit, detail)),
    h("div", null, decisionPanel(audit, detail, causes, decided, reload), basis(audit, finding, explanation, mission)),
  ];
}

function sourceRows(audit, { finding, events, events_total: total }) {
  const { files } = audit.input;
  const cited = (event) => finding.evidence.includes(event.id);
  const own = events.filter((event) => cited(event) || event.unit === finding.unit);
  const rows = (shown) => table([
    { title: t("Row"), numeric: true, cell: (e) => [cited(e) && "▸ ", e.row] },
    files.length > 1 && { title: t("File"), cell: (e) => files[e.source].name },
    { title: t("Time"), cell: (e) => (day(e.time) === day(finding.time) ? clock(e.time) : moment(e.time)) },
    { title: word("unit"), cell: (e) => e.unit },
    { title: t("Event"), cell: (e) => [
      e.withdrawn ? [h("s", null, e.label), h("small", null, word("withdrawn"))] : e.label,
      e.left_out && h("small", null, word(`left_out_${e.left_out}`)),
      e.text && h("small", null, e.text),
    ] },
  ], shown, { most: 40, mark: (event) => cited(event) && "cited" });
  return panel(t("Source rows"),
    note(files.length === 1 && `${files[0].name} · `, t("▸ marks what the finding cites.")),
    rows(own.length > 40 ? own.filter((event) => cited(event) || event.withdrawn) : own),
    (own.length < total || own.length > 40) && h("details", null,
      h("summary", null, t("The whole incident ({count} events)", { count: total })),
      rows(events)));
}

function basis(audit, finding, explanation, mission) {
  const { rule } = explanation;
  const audiences = {
    home: t("the region's own units"),
    visitors: t("units from other regions"),
    everyone: t("own and visiting units"),
  };
  const origin = (column) => finding.inferred.includes(column)
    ? t("That was inferred, not logged.")
    : finding[column] && audit.options[column] === finding[column]
      ? t("That may come from this check's default.")
      : "";
  const why = (binding, column, name) => {
    if (!binding.scope) return t("all");
    return `${binding.scope}. ` + (binding.inside.includes(finding[column])
      ? t("“{name}” is among them.", { name }) + ` ${origin(column)}`
      : t("The log does not say whether this case is among them."));
  };
  return panel(t("Basis"),
    explanation.regulation && h("p", null, h("b", null, sections(rule.sections)), ` · ${word(rule.severity)} · ${explanation.regulation}`),
    bullets(explanation.sources.flatMap((source) => source.duties)),
    explanation.definition && h("p", null, explanation.definition),
    h("h3", null, t("Why the rule applies here")),
    facts([
      [t("Unit types"), why(explanation.unit_types, "unit_type", finding.unit_type)],
      [t("Missions"), why(explanation.missions, "mission", mission)],
      [t("Addressed to"), audiences[explanation.audience]],
      ...logic(explanation),
    ]),
    exceptions(explanation),
    terms(explanation),
    readings(explanation.readings),
    h("p", null, h("a", { href: ruleAddress(rule) }, t("Open in the rule book"))));
}
