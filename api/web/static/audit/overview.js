// Compliance with its denominators and, beside it, what the log could not show.

import { button, h, note, panel, picture } from "../dom.js";
import { ruleName } from "../rulebook/explanation.js";
import { get, getOnce, getText, query } from "../server.js";
import { table } from "../table.js";
import { duration, month, number, t, word } from "../words.js";
import { gaps, withoutVerdict } from "./gaps.js";
import { count, hasOccasions, legend, tallyColumns } from "./tally.js";

export async function overview(audit) {
  const oneMonth = audit.input.first.slice(0, 7) === audit.input.last.slice(0, 7);
  const [figures, chart, { channels }] = await Promise.all([
    get(`v1/audits/${audit.id}/statistics`),
    oneMonth ? "" : getText(`v1/page/audits/${audit.id}/months`),
    getOnce("v1/vocabulary"),
  ]);
  const rules = new Map(audit.rules.map((rule) => [rule.id, rule]));
  const link = (filters) => `#/audits/${audit.id}/findings${query(filters)}`;
  const tallies = (own, sortable) =>
    tallyColumns((row, filters) => link({ ...own(row), ...filters }), { dismissed: figures.total.dismissed, sortable });
  const named = { title: word("rule"), head: true, cell: (row) => ruleName(audit, rules.get(row.rule)) };
  const party = { title: word("responsible"), head: true, cell: (row) => word(row.responsible) };
  const parties = figures.parties.filter(hasOccasions);
  const unjudged = [...new Set(audit.rules.map((rule) => rule.responsible))]
    .filter((name) => !parties.some(({ responsible }) => responsible === name)).map(word).join(", ");
  const byBreaches = (rows) => [...rows].sort((a, b) => count(b.tally, "breaches") - count(a.tally, "breaches"));
  const hints = figures.rules.filter((row) => row.tally.hints);
  const details = withoutVerdict(audit, figures);

  return [
    cards(audit, figures.total, link, details),
    h("div", { class: "columns overview" },
      h("div", null,
        panel(t("Compliance"),
          parties.length > 0 && [table([party, ...tallies(({ responsible }) => ({ responsible }))], parties), legend()],
          unjudged && h("p", null, t("Without a verdict in this log: {parties}.", { parties: unjudged })),
          note(t(
            "Judged are the cases that were met and the breaches. Unknown and pending cases, hints and dismissed breaches count on neither side.",
          ))),
        parties.map(({ responsible }) =>
          panel(t("By rule: {party}", { party: word(responsible) }), table(
            [named, ...tallies(({ rule }) => ({ rule }), true)],
            byBreaches(figures.rules.filter((row) => hasOccasions(row) && rules.get(row.rule).responsible === responsible)),
            { most: 10, kind: "by-rule" },
          ))),
        parties.length > 0 && panel(t("By month"),
          chart !== "" && picture(chart, t("Chart of the table below")),
          table(
            [party, { title: word("month"), cell: (row) => month(row.month) },
              ...tallies((row) => ({ month: row.month, responsible: row.responsible }))],
            parties.flatMap((p) => figures.months.filter((row) => hasOccasions(row) && row.responsible === p.responsible)),
          ))),
      h("div", null,
        gaps(audit, channels),
        turnout(figures.turnout),
        hints.length > 0 && panel(t("Hints (not breaches)"), table([
          { ...named, title: t("What would be usual") },
          { title: word("hints"), numeric: true,
            cell: ({ rule, tally }) => h("a", { href: link({ rule, result: "hint" }) }, number(tally.hints)) },
        ], hints, { most: 10 })))),
    panel(t("By unit"),
      note(t("Only the crew's own duties count here.")),
      table([
        { title: word("unit"), head: true, cell: (row) => row.unit, sort: (row) => row.unit },
        { title: word("type"), cell: (row) => row.unit_types.join(", ") || "–", sort: (row) => row.unit_types.join() },
        { title: t("Alarms"), numeric: true, cell: (row) => number(row.alarms), sort: (row) => row.alarms },
        ...tallies(({ unit }) => ({ unit, responsible: "crew" }), true),
      ], byBreaches(figures.units), { most: 15 })),
    details,
  ];
}

function cards(audit, total, link, details) {
  const content = (value, title, text) => [h("b", null, number(value)), title, h("small", null, text)];
  const card = (result, ...parts) => h("a", { class: `card ${result}`, href: link({ result }) }, content(...parts));
  const { judged, dismissed } = total;
  const among = dismissed
    ? t("in {judged} judged cases; {dismissed} more dismissed", { judged, dismissed })
    : t("in {judged} judged cases", { judged });
  const rules = audit.rules.length;
  return h("div", { class: "cards" },
    card("breach", count(total, "breaches"), word("breaches"), among),
    card("unknown", total.unknown, word("unknown"), t("the log cannot tell")),
    button(content(audit.rules.filter((rule) => !rule.checkable).length, word("uncheckable"), t("of {rules} rules", { rules })),
      () => details.focus(), { class: "card gap" }),
    card("pending", total.pending, word("pending"), t("the log ends too early")),
    card("hint", total.hints, word("hints"), t("not breaches")));
}

function turnout(rows) {
  const longest = Math.max(1, ...rows.map((row) => row.p90_seconds ?? 0));
  const range = (row) => {
    const [median, rest] = [h("i", { class: "median" }), h("i", { class: "whisker" })];
    median.style.width = `${(100 * row.median_seconds) / longest}%`;
    rest.style.width = `${(100 * (row.p90_seconds - row.median_seconds)) / longest}%`;
    return h("span", { class: "range", "aria-hidden": "true" }, median, rest);
  };
  return rows.length > 0 && panel(t("Turnout"),
    note(t("From the first alarm until the crew accepts it.")),
    table([
      { title: word("type"), head: true, cell: (row) => [row.unit_type ?? word("untyped"), row.measured > 0 && range(row)] },
      { title: t("Measured of alarms"), numeric: true,
        cell: (row) => `${number(row.measured)} / ${number(row.alarms)}` },
      { title: t("Median"), numeric: true, cell: (row) => duration(row.median_seconds) },
      { title: t("90th percentile"), numeric: true, cell: (row) => duration(row.p90_seconds) },
    ], rows, { most: 15 }));
}
