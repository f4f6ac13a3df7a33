// A rule in words.

import { bullets, facts, h, panel } from "../dom.js";
import { query } from "../server.js";
import { table } from "../table.js";
import { day, duration, resultOf, sections, t, word } from "../words.js";

export const ruleAddress = ({ id, region }) => `#/rulebook/rules${query({ region, rule: id })}`;
export const citation = (rule) => (rule.region === null ? "" : `${sections(rule.sections)} · `) + word(rule.severity);

/** A rule's label, with its region where an audit has several. */
export function labelIn({ regulations }, rule) {
  const regulation = regulations.length > 1 && regulations.find(({ region }) => region === rule.region);
  return regulation ? `${regulation.label}: ${rule.label}` : rule.label;
}

export const ruleName = (audit, rule) =>
  [h("a", { href: ruleAddress(rule), class: "plain" }, labelIn(audit, rule)), h("small", null, citation(rule))];

const folded = (title, items) => items.length > 0 && h("details", null, h("summary", null, `${title} (${items.length})`), bullets(items));

export const exceptions = (explanation) =>
  folded(t("Exceptions"), explanation.exceptions.map((exception) =>
    [exception.label, h("small", null, `${sections(exception.sections)} · ${exception.when}`)]));

export const readings = (entries) =>
  folded(t("Where the text is unclear, and how it is read"), entries.map((entry) =>
    [h("b", null, sections(entry.sections)), ` ${entry.flaw} `, h("em", null, entry.reading)]));

export function explanationPanel(explanation, vocabulary) {
  const { rule } = explanation;
  const mission = (id) => vocabulary.missions.find((entry) => entry.id === id)?.label ?? id;
  const binding = ({ scope, inside, unknown }, name) => !scope ? t("all") : [
    scope,
    inside.length > 0 && h("small", null, t("These are: {names}", { names: inside.map(name).join(", ") })),
    unknown.length > 0 && h("small", null, t("Not decidable for: {names}", { names: unknown.map(name).join(", ") })),
  ];
  const outcome = (example) => example.outcome === "inapplicable"
    ? t("No finding")
    : word(resultOf({ outcome: example.outcome, severity: rule.severity }));
  const element = panel(rule.label,
    h("p", { class: "note" }, [citation(rule), word(rule.responsible), explanation.regulation, rule.id].filter(Boolean).join(" · ")),
    explanation.definition && h("p", null, explanation.definition),
    bullets(explanation.sources.flatMap((source) =>
      source.duties.map((duty) => [h("b", null, sections([source.section])), ` ${duty}`]))),
    facts([
      ...explanation.logic.map((line) => [line.heading, line.text]),
      [t("Unit types"), binding(explanation.unit_types, String)],
      [t("Missions"), binding(explanation.missions, mission)],
      [t("In force from"), rule.valid_from && day(rule.valid_from)],
      [t("Yields to"), explanation.yields_to.length > 0 &&
        explanation.yields_to.map((id) => h("div", null, h("a", { href: ruleAddress({ id, region: rule.region }) }, id)))],
      ...explanation.parameters.map((p) => [t("Parameter"), `${p.label}: ${duration(p.seconds)}`]),
    ]),
    exceptions(explanation),
    readings(explanation.readings),
    explanation.examples.length > 0 && [h("h3", null, t("Examples")), table([
      { title: t("Case"), head: true, cell: (example) => example.label },
      { title: t("Course (minutes:seconds)"),
        cell: (example) => example.timelines.map((line, place) => h("div", null, h("code", null, line),
          example.withdrawn[place].length > 0 && h("small", null, `${word("withdrawn")}: ${example.withdrawn[place].join(", ")}`))) },
      { title: t("Result"), cell: outcome },
    ], explanation.examples)]);
  element.querySelectorAll("details").forEach((part) => (part.open = true));
  return element;
}
