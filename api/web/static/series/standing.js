// Makes, lists and ends standing dismissals.

import { grounds } from "../audit/grounds.js";
import { announce, ask, button, field, h, note, select } from "../dom.js";
import { get, post, query } from "../server.js";
import { table } from "../table.js";
import { labelOf, localMoment, number, t, word } from "../words.js";
import { seriesAddress, seriesUrl } from "./address.js";
import { periodFields, periodInWords } from "./periods.js";

const UNMET = ["violated", "unknown", "pending"];

/** Starts from one finding. Resolves to whether it was made. */
export async function beginDismissal(name, finding, ruleLabel, causes) {
  const { rule, unit, station } = finding;
  const which = select([[rule, ruleLabel], ["", t("All rules")]], rule, recount);
  const whose = select([
    ["unit", unit], station && ["station", t("All units of {station}", { station })], ["", t("All units")],
  ].filter(Boolean), "unit", recount);
  const [days, why, count] = [periodFields({ since: finding.time }, recount), grounds(causes), h("p", { class: "prompt", role: "status" })];
  const terms = () => ({ rule: which.value || null, ...(whose.value && { [whose.value]: finding[whose.value] }), ...days.read() });
  let turn = 0;

  async function recount() {
    const own = ++turn;
    const wanted = query({ ...terms(), outcome: UNMET, decision: "undecided", limit: "0" });
    const said = await get(`${seriesUrl(name)}/findings${wanted}`).then(
      ({ total }) => t("Undecided findings that it dismisses now: {total}. Later exports follow by themselves.", { total }),
      (error) => error.message);
    if (own === turn) count.textContent = said;
  }

  async function begin() {
    const { dismissed } = await post(`${seriesUrl(name)}/dismissals`, { ...terms(), ...why.read() });
    announce(`${word("dismissed")}: ${number(dismissed)}`);
  }

  await recount();
  return ask(t("Standing dismissal"), [field(word("rule"), which), field(t("For"), whose), days.element, count, why.fields],
    t("Make it standing"), word("cancel"), begin);
}

export function dismissalTable(series, dismissals, causes, refresh) {
  async function end({ id, dismissed }) {
    const [why, reopen] = [grounds(), h("input", { type: "checkbox" })];
    const content = [
      note(t("It stays on record, and dismisses nothing in later exports.")),
      why.fields,
      dismissed > 0 && h("p", { class: "boxes" }, h("label", null, reopen, t("Also take back what it has dismissed ({dismissed})", { dismissed }))),
    ];
    const act = () => post(`${seriesUrl(series.name)}/dismissals/${id}/end`, { ...why.read(), reopen: reopen.checked });
    if (await ask(t("End this standing dismissal?"), content, t("End it"), word("cancel"), act)) refresh();
  }
  const signed = ({ name, time }) => h("small", null, `${name} · ${localMoment(time)}`);
  const findings = ({ id, dismissed }) => h("a", { href: `${seriesAddress(series.name)}/findings?standing=${id}` }, number(dismissed));
  return table([
    { title: word("rule"), head: true, cell: ({ rule }) => (rule ? labelOf(series.rules, rule) : t("All rules")) },
    { title: t("For"), cell: ({ unit, station }) => [unit, station].filter(Boolean).join(", ") || t("All units") },
    { title: word("period"), cell: ({ since, before }) => periodInWords(since, before) },
    { title: t("Reason"), cell: (one) => [one.cause && [h("i", null, labelOf(causes, one.cause)), ": "], one.reason, signed(one)] },
    { title: word("dismissed"), numeric: true, cell: (one) => (one.dismissed ? findings(one) : "–") },
    { title: t("State"), cell: (one) => (one.ended
      ? [t("Ended: {reason}", one.ended), signed(one.ended)]
      : [t("In force"), " ", button(t("End …"), () => end(one), { class: "quiet" })]) },
  ], [...dismissals].reverse(), { most: 25 });
}
