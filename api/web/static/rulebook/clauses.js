// The clause ledger: each duty of a regulation, with the rules that check it or the reason why none can.

import { dottedNote, field, h, note, panel, select } from "../dom.js";
import { getOnce } from "../server.js";
import { table } from "../table.js";
import { day, labelOf, sections, t, word } from "../words.js";
import { readings, ruleAddress } from "./explanation.js";

export async function clauses({ regions, region, regionField, params, go }) {
  const [ledger, rules] = await Promise.all(["clauses", "rules"].map((part) => getOnce(`v1/regions/${region.id}/${part}`)));
  const kinds = { checked: t("Checked"), unobservable: t("No log can show it"), informative: t("Informs only") };
  const signs = { checked: "✓", unobservable: "∅", informative: "i" };
  const rows = ledger.clauses.flatMap((clause) =>
    clause.duties.filter((duty) => !params.coverage || duty.coverage === params.coverage)
      .filter((duty) => !params.responsible || duty.responsible.includes(params.responsible))
      .map((duty, place) => ({ clause, duty, first: place === 0 })));
  const ruleLink = (id) => h("div", null, h("a", { href: ruleAddress({ id, region: region.id }) }, labelOf(rules, id)));
  const choices = [["", t("all")], ...Object.entries(kinds).map(([kind, label]) => [kind, `${label} (${ledger[kind]})`])];
  const sides = [["", t("all")], ...["crew", "centre", "commander"].map((side) => [side, word(side)])];
  return [
    h("div", { class: "filters" }, regionField,
      field(t("Entries"), select(choices, params.coverage, (coverage) => go({ coverage }), { id: "coverage" })),
      field(word("responsible"), select(sides, params.responsible, (responsible) => go({ responsible }), { id: "responsible" }))),
    panel(ledger.title,
      dottedNote(
        ledger.valid_from && t("In force from {day}", { day: day(ledger.valid_from) }),
        ledger.valid_until && t("No longer in force from {day}", { day: day(ledger.valid_until) }),
        ledger.successors.length > 0 && `${t("Successor")}: ${ledger.successors.map((id) => labelOf(regions, id)).join(", ")}`,
        ...Object.entries(kinds).map(([kind, label]) => `${label}: ${ledger[kind]}`),
        ledger.gaps.length > 0 && t("Without an entry: {sections}", { sections: ledger.gaps.join(", ") })),
      ledger.remark && note(ledger.remark),
      ledger.amendments.map((a) => note(t("Amended on {day}:", { day: day(a.valid_from) }), ` ${a.label} (${sections(a.sections)})`)),
      readings(ledger.readings),
      table([
        { title: t("Section"), head: true,
          cell: ({ clause, first }) => first && [h("b", null, sections([clause.section])), h("small", null, clause.label)] },
        { title: t("Content"), cell: ({ duty }) => [duty.text, duty.summary && h("small", null, duty.summary)] },
        { title: t("Coverage"), cell: ({ duty }) =>
          h("span", { class: `badge ${duty.coverage}` }, h("i", { "aria-hidden": "true" }, signs[duty.coverage]), kinds[duty.coverage]) },
        { title: t("Rules, or why there is none"), cell: ({ duty }) => [duty.rules.map(ruleLink), duty.reason] },
      ], rows, { kind: "ledger", mark: ({ first }) => !first && "continued" })),
  ];
}
