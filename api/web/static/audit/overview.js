// What matters, compliance with its denominators and, beside it, what the log could not show.

import { button, h, note, panel, picture } from "../dom.js";
import { foldedPanel, standsOut } from "../figures/parts.js";
import { keyFindings } from "../figures/summary.js";
import { ruleName } from "../rulebook/explanation.js";
import { sampleReach } from "../samples/links.js";
import { get, getOnce } from "../server.js";
import { table } from "../table.js";
import { day, month, number, t, word } from "../words.js";
import { gaps, withoutVerdict } from "./gaps.js";
import { count, hasOccasions, legend, tallyColumns } from "./tally.js";

const byBreaches = (rows) => [...rows].sort((a, b) => count(b.tally, "breaches") - count(a.tally, "breaches"));

export async function overview(audit) {
  const [{ statistics: figures, summary, charts }, { channels }, reach] = await Promise.all([
    get(audit.pageUrl("/overview")),
    getOnce("v1/vocabulary"),
    !audit.series && sampleReach(audit),
  ]);
  const rules = new Map(audit.rules.map((rule) => [rule.id, rule]));
  const link = (filters) => audit.link("findings", filters);
  const tallies = (own, sortable) =>
    tallyColumns((row, filters) => own(row) && link({ ...own(row), ...filters }), { dismissed: figures.total.dismissed, sortable });
  const named = { title: word("rule"), head: true, cell: (row) => ruleName(audit, rules.get(row.rule)) };
  const party = { title: word("responsible"), head: true, cell: (row) => word(row.responsible) };
  const parties = figures.parties.filter(hasOccasions);
  const unjudged = [...new Set(audit.rules.map((rule) => rule.responsible))]
    .filter((name) => !parties.some(({ responsible }) => responsible === name)).map(word).join(", ");
  const ruleTable = (rows) => table([named, ...tallies(({ rule }) => ({ rule }), true)], byBreaches(rows), { most: 10, kind: "by-rule" });
  const breached = figures.rules.filter((row) => row.tally.violated);
  const kept = figures.rules.filter((row) => hasOccasions(row) && !row.tally.violated);
  const hints = figures.rules.filter((row) => row.tally.hints);
  const unchecked = withoutVerdict(audit, figures);
  const folded = foldedPanel(t("Rules without a verdict"), unchecked);

  return [
    cards(audit, figures.total, link, () => {
      folded.open = true;
      unchecked.focus();
    }),
    h("div", { class: "columns overview" },
      audit.result !== "nothing_judged" && h("div", null,
        keyFindings(audit, summary, figures.total),
        (charts.length > 0 || audit.series?.changes.length > 0) && panel(t("Trend"), trend(audit, charts))),
      h("div", null, gaps(audit, channels), reach)),
    panel(t("Compliance"),
      parties.length > 0 && [table([party, ...tallies(({ responsible }) => ({ responsible }))], parties), legend()],
      unjudged && h("p", null, t("Without a verdict in this log: {parties}.", { parties: unjudged })),
      note(t(
        "Judged are the cases that were met and the breaches. Unknown and pending cases, hints and dismissed breaches count on neither side.",
      )),
      parties.length > 0 && h("details", null, h("summary", null, t("By month")), table(
        [party, { title: word("month"), cell: (row) => month(row.month) },
          ...tallies((row) => ({ month: row.month, responsible: row.responsible }))],
        parties.flatMap((p) => figures.months.filter((row) => hasOccasions(row) && row.responsible === p.responsible)),
      ))),
    figures.units.length > 0 && stations(figures, summary, tallies),
    parties.filter(({ tally }) => tally.violated).map(({ responsible }) => panel(
      t("By rule: {party}", { party: word(responsible) }),
      ruleTable(breached.filter((row) => rules.get(row.rule).responsible === responsible)))),
    kept.length > 0 && foldedPanel(`${t("Rules without a breach")} (${kept.length})`, ruleTable(kept)),
    hints.length > 0 && foldedPanel(t("Hints (not breaches)"), table([
      { ...named, title: t("What would be usual") },
      { title: word("hints"), numeric: true,
        cell: ({ rule, tally }) => h("a", { href: link({ rule, result: "hint" }) }, number(tally.hints)) },
    ], hints, { most: 10 })),
    folded,
  ];
}

const trend = (audit, charts) => [
  charts.map((chart) => picture(chart, t("Trend"))),
  charts.length > 0 && note(t("The scale need not begin at 0. A hollow point rests on few cases, and may lie off the scale.")),
  audit.series?.changes.map(({ time, message }) => note(`${day(time)}: ${message}`)),
];

/** Single crews are one click further, since a works council may restrict who sees them. */
function stations(figures, summary, tallies) {
  const marked = new Set(summary.stations.map(({ group }) => group));
  const alarms = { title: t("Alarms"), numeric: true, cell: (row) => number(row.alarms), sort: (row) => row.alarms };
  const listed = (title, key) => ({ title, cell: (row) => row[key].join(", ") || "–", sort: (row) => row[key].join() });
  const any = figures.stations.length > 0;
  return panel(t("By station"),
    note(any ? t("Only the crew's own duties count here.") : t("The log names no stations. A fleet list can give each unit its own.")),
    any && table([
      { title: t("Station"), head: true, sort: (row) => row.station,
        cell: ({ station }) => [station ?? t("not known"), " ", marked.has(station) && standsOut()] },
      alarms,
      ...tallies(({ station }) => station && { station, responsible: "crew" }, true),
    ], byBreaches(figures.stations).sort((a, b) => marked.has(b.station) - marked.has(a.station)), { most: 10 }),
    h("details", null, h("summary", null, t("Single crews")), table([
      { title: word("unit"), head: true, cell: (row) => row.unit, sort: (row) => row.unit },
      any && listed(t("Station"), "stations"),
      listed(word("type"), "unit_types"),
      alarms,
      ...tallies(({ unit }) => ({ unit, responsible: "crew" }), true),
    ], byBreaches(figures.units), { most: 15 })));
}

function cards(audit, total, link, unfold) {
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
      unfold, { class: "card gap" }),
    card("pending", total.pending, word("pending"), t("the log ends too early")),
    card("hint", total.hints, word("hints"), t("do not count as breaches")));
}
