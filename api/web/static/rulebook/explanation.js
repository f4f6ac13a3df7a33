// A rule in words.

import { bullets, dottedNote, facts, h, panel } from "../dom.js";
import { query } from "../server.js";
import { day, duration, labelOf, sections, t, word } from "../words.js";
import { examples } from "./examples.js";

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

const fine = (content) => h("div", { class: "note fine" }, content);
const outline = ({ text, points }) => [text, points.length > 0 && bullets(points.map(outline))];

// Audits that were saved without outlines and terms have the plain text.
export const logic = (explanation) => explanation.logic.map((line) => [line.heading, line.outline ? outline(line.outline) : line.text]);

export const terms = (explanation) =>
  folded(t("What the terms mean"), (explanation.terms ?? []).map((term) => [term.heading, fine(outline(term.outline))]));

export const exceptions = (explanation) =>
  folded(t("Exceptions"), explanation.exceptions.map((exception) =>
    [`${exception.label} (${sections(exception.sections)})`, fine(exception.outline ? outline(exception.outline) : exception.when)]));

export const readings = (entries) =>
  folded(t("Where the text is unclear, and how it is read"), entries.map((entry) =>
    [h("b", null, sections(entry.sections)), ` ${entry.flaw} `, h("em", null, entry.reading)]));

export function explanationPanel(explanation, vocabulary) {
  const { rule } = explanation;
  const binding = ({ scope, inside, unknown }, name) => !scope ? t("all") : [
    scope,
    inside.length > 0 && h("small", null, t("These are: {names}", { names: inside.map(name).join(", ") })),
    unknown.length > 0 && h("small", null, t("Not decidable for: {names}", { names: unknown.map(name).join(", ") })),
  ];
  const element = panel(rule.label,
    dottedNote(citation(rule), word(rule.responsible), explanation.regulation, rule.id),
    explanation.definition && h("p", null, explanation.definition),
    bullets(explanation.sources.flatMap((source) =>
      source.duties.map((duty) => [h("b", null, sections([source.section])), ` ${duty}`]))),
    facts([
      ...logic(explanation),
      [t("Unit types"), binding(explanation.unit_types, String)],
      [t("Missions"), binding(explanation.missions, (id) => labelOf(vocabulary.missions, id))],
      [t("In force from"), rule.valid_from && day(rule.valid_from)],
      [t("No longer in force from"), rule.valid_until && day(rule.valid_until)],
      [t("Successor"), rule.successors?.length > 0 &&
        rule.successors.map((id) => h("div", null, h("a", { href: ruleAddress({ id, region: id.split("/")[0] }) }, id)))],
      [t("Yields to"), explanation.yields_to.length > 0 &&
        explanation.yields_to.map((id, place) =>
          h("div", null, h("a", { href: ruleAddress({ id, region: rule.region }) }, explanation.yields_to_labels[place])))],
      ...explanation.parameters.map((p) => [t("Set by funkaudit"), `${p.label}: ${duration(p.seconds)}`]),
    ]),
    exceptions(explanation),
    readings(explanation.readings),
    explanation.examples.length > 0 && [h("h3", null, t("Examples")), examples(explanation)]);
  element.querySelectorAll("details").forEach((part) => (part.open = true));
  element.querySelector("dl").after(terms(explanation) || "");
  return element;
}
