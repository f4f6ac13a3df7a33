// Where and when breaches gather, and how late the late answers are.

import { field, fill, h, note, panel, picture, problem, select } from "../dom.js";
import { headline } from "../result.js";
import { labelIn } from "../rulebook/explanation.js";
import { get } from "../server.js";
import { table } from "../table.js";
import { duration, number, t, word } from "../words.js";
import { foldedPanel, go, groupings, portion, standsOut } from "./parts.js";

const FEW_RUNS = 20; // their wide interval does not set the scale

export async function concentrations(audit, { params }) {
  const breached = audit.rules.filter((rule) => rule.violated && rule.severity !== "hint").sort((a, b) => b.violated - a.violated);
  if (!breached.length) return panel(t("Where breaches gather"), h("p", null, headline(audit)));
  const parties = [...new Set(breached.map((rule) => rule.responsible))];
  const rule = breached.find(({ id }) => id === params.rule);
  const responsible = rule?.responsible ?? (parties.includes(params.responsible) ? params.responsible : parties[0]);
  const duties = rule ? { rule: rule.id } : { responsible };
  const { rows, charts, deadlines } = await get(audit.pageUrl("/where", duties));
  const of = (by) => rows.filter((row) => row.by === by);
  const shares = (own) => sharesTable(audit, own, duties);
  const charted = (by) => charts[by] && [
    picture(charts[by], t("Chart of the table below")),
    h("details", null, h("summary", null, t("As a table")), shares(of(by))),
  ];
  const choose = (value) => go(audit.link("where", parties.includes(value) ? { responsible: value } : { rule: value }));

  return h("div", { class: "figures" },
    h("div", { class: "filters" }, field(t("Breaches of"), select([
      ...parties.map((party) => [party, t("All duties: {party}", { party: word(party) })]),
      ...breached.map((own) => [own.id, `${labelIn(audit, own)} (${number(own.violated)})`]),
    ], rule?.id ?? responsible, choose, { id: "where-duties" }))),
    note(t(
      "▲ marks more runs with a breach than chance explains. Dot and bar: the share and its 95 % interval. Stroke: what runs of the same unit types and missions lead one to expect.",
    ), audit.review.dismissed > 0 && ` ${t("Hollow dot: before dismissals.")}`),
    responsible === "crew" && panel(t("By station"),
      of("station").length ? shares(of("station")) : note(t("The log names no stations. A fleet list can give each unit its own.")),
      crews(audit, duties)),
    panel(t("By time"), shares(of("time_of_day")), charted("hour"), charted("weekday")),
    of("mission").length > 1 && panel(t("By mission"), shares(of("mission"))),
    deadlines.map(([spread, chart], place) => (place ? foldedPanel : panel)(
      `${t("Times around the limit")}: ${labelIn(audit, breached.find(({ id }) => id === spread.rule))}`,
      picture(chart, t("Times around the limit")),
      note(t("Cases by the time that they took. Light: met. Dark: breaches. Outlined: dismissed."),
        spread.late > 1 && ` ${t("Half of the late answers were at most {excess} late.", { excess: duration(spread.median_excess_seconds) })}`,
        spread.unanswered > 0 && ` ${t("Breaches without a late answer, which are not drawn: {count}.", { count: spread.unanswered })}`))));
}

/** Not even fetched until somebody unfolds it. */
function crews(audit, duties) {
  const content = h("div");
  const load = async () => {
    try {
      fill(content, sharesTable(audit, await get(audit.url("/concentrations", { ...duties, by: "unit" })), duties));
    } catch (error) {
      fill(content, problem(error));
    }
  };
  return h("details", { ontoggle: (event) => event.target.open && load() }, h("summary", null, t("Single crews")), content);
}

function sharesTable(audit, rows, duties) {
  if (!rows.length) return null;
  const [{ by }] = rows;
  const judged = rows.map((row) => row.after_dismissals).filter(Boolean);
  const telling = judged.filter(({ runs }) => runs >= FEW_RUNS);
  const scale = Math.max(...(telling.length ? telling : judged).map(({ high }) => high));
  const after = (cell) => (row) => (row.after_dismissals ? cell(row.after_dismissals) : "–");
  const name = (row) => (row.group === null || by === "time_of_day" || !row.before_dismissals.breached ? row.label
    : h("a", { href: audit.link("findings", { ...duties, result: "breach", [by]: String(row.group) }) }, row.label));
  return table([
    { title: groupings()[by], head: true, cell: (row) => [name(row), " ", row.after_dismissals?.stands_out && standsOut()] },
    { title: t("Runs with a breach"), numeric: true, cell: after((own) => `${number(own.breached)} / ${number(own.runs)}`) },
    { title: t("Share"), numeric: true, cell: after((own) => h("b", null, portion(own.share))) },
    { title: t("95 % interval"), numeric: true, cell: after((own) => `${portion(own.low)} – ${portion(own.high)}`) },
    { title: "", cell: after((own) => range(own, scale)) },
    { title: t("Expected"), numeric: true, cell: after((own) => portion(own.expected)) },
    audit.review.dismissed > 0 && { title: t("Before dismissals"), numeric: true,
      cell: ({ before_dismissals: own }) => portion(own.share) + (own.stands_out ? " ▲" : "") },
  ], rows, { most: by === "hour" ? 24 : 12, kind: "shares" });
}

function range(own, scale) {
  const part = (kind, from, to = from) => {
    const [start, end] = [from, to].map((share) => 100 * Math.min(1, share / scale));
    const element = h("i", { class: kind });
    Object.assign(element.style, { left: `${start}%`, width: `${end - start}%` });
    return element;
  };
  return h("span", { class: `share ${own.stands_out ? "breach" : "pending"}`, "aria-hidden": "true" },
    part("reach", own.low, own.high), part("point", own.share), part("expected", own.expected));
}
