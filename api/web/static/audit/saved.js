// Lists saved audits, and deletes them.

import { ask, button, h } from "../dom.js";
import { resultCell } from "../result.js";
import { request } from "../server.js";
import { table } from "../table.js";
import { localMoment, number, period, t, word } from "../words.js";

/** Asks first, and then calls `removed`. */
export const deleteButton = (label, url, question, warning, removed) =>
  button(label, async () => {
    const remove = () => request(url, { method: "DELETE" });
    if (await ask(question, h("p", null, warning), t("Delete"), word("cancel"), remove)) removed();
  }, { class: "quiet" });

const deleteAudit = (id, warning, removed) => deleteButton(t("Delete"), `v1/audits/${id}`, t("Delete this audit?"), warning, removed);

export const damagedList = (damaged, removed) => damaged.map(({ id, created }) =>
  h("p", { class: "problem" },
    t("The audit {id} of {time} is damaged. Delete it, or restore a backup.", { id, time: created.slice(0, 10) }), " ",
    deleteAudit(id, t("The audit of {files} and its decisions will be gone for good.", { files: id }), removed)));

/** Without `regionName`, they are the exports of one series. */
export function auditTable(audits, removed, regionName) {
  const decided = ({ review }) => review.confirmed + review.dismissed;
  const warning = (audit) => [
    t("The audit of {files} and its decisions will be gone for good.", { files: audit.files.join(", ") }), " ",
    !regionName && (audits.length > 1
      ? t("A decision stays where another export has the same finding.")
      : t("As this is its last export, the series goes too, with its settings and standing dismissals.")),
  ];
  return table([
    { title: t("Log"), head: true, sort: (a) => a.files.join(),
      cell: (a) => h("a", { href: `#/audits/${a.id}` }, a.files.join(", ")) },
    { title: t("Result"), cell: resultCell },
    regionName && { title: word("region"), cell: (a) => a.regions.map(regionName).join(", ") },
    { title: word("period"), cell: (a) => period(a.first, a.last), sort: (a) => a.first },
    { title: t("Checked on"), cell: (a) => localMoment(a.created), sort: (a) => a.created },
    { title: t("Breaches before review"), numeric: true,
      cell: (a) => (a.result === "nothing_judged" ? "–" : number(a.breaches)) },
    { title: word("unknown"), numeric: true, cell: (a) => number(a.summary.unknown) },
    { title: t("Decided"), numeric: true,
      cell: (a) => `${number(decided(a))} / ${number(decided(a) + a.review.undecided)}` },
    { title: "", numeric: true, cell: (a) => deleteAudit(a.id, warning(a), removed) },
  ], audits, { most: 25 });
}
