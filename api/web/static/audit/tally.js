// The columns that every table of compliance has. Its rows hold a `tally`.

import { h } from "../dom.js";
import { number, percent, t, word } from "../words.js";

const KINDS = ["met", "breaches", "unknown", "pending"];

export const count = (tally, kind) => (kind === "breaches" ? tally.violated - tally.dismissed : tally[kind]);
export const hasOccasions = ({ tally }) => tally.met + tally.violated + tally.unknown + tally.pending > 0;

export const legend = () =>
  h("p", { class: "legend" }, KINDS.map((kind) => h("span", null, h("i", { class: `fill-${kind}` }), word(kind))));

function bar(tally) {
  const parts = KINDS.filter((kind) => count(tally, kind)).map((kind) => {
    const part = h("i", { class: `fill-${kind}` });
    part.style.flexGrow = count(tally, kind);
    return part;
  });
  return h("span", { class: "bar", "aria-hidden": "true" }, parts);
}

/** `link(row, filters)` is the address of the row's findings, if they have one. */
export function tallyColumns(link, { dismissed, sortable = false }) {
  const counted = (kind, filters) => ({
    title: word(kind),
    numeric: true,
    sort: sortable && ((row) => count(row.tally, kind)),
    cell: (row) => (count(row.tally, kind) ? h("a", { href: link(row, filters) }, number(count(row.tally, kind))) : "–"),
  });
  return [
    { title: t("Rate"), numeric: true, sort: sortable && ((row) => row.tally.compliance),
      cell: (row) => h("b", null, percent(row.tally)) },
    { title: t("Met of judged"), numeric: true, sort: sortable && ((row) => row.tally.judged),
      cell: ({ tally }) => `${number(tally.met)} / ${number(tally.judged)}` },
    { title: "", cell: (row) => bar(row.tally) },
    dismissed > 0 && { title: t("Before dismissals"), numeric: true, sort: sortable && ((row) => row.tally.compliance_before_dismissals),
      cell: ({ tally }) => percent({ met: tally.met, judged: tally.met + tally.violated }) },
    counted("breaches", { result: "breach" }),
    dismissed > 0 && counted("dismissed", { result: "breach", decision: "dismissed" }),
    counted("unknown", { result: "unknown" }),
    counted("pending", { result: "pending" }),
  ];
}
