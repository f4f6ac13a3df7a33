// A series: the views of an audit over a chosen period, and a view of its exports.

import { framed, sharedViews } from "../audit/audit.js";
import { savedSeries } from "../audit/subject.js";
import { dottedNote, h } from "../dom.js";
import { get, query } from "../server.js";
import { period, t } from "../words.js";
import { addExport } from "./adding.js";
import { seriesAddress } from "./address.js";
import { exports } from "./exports.js";
import { periodChoice } from "./periods.js";

export async function series(context) {
  const { path, params, signal } = context;
  const name = decodeURIComponent(path[0]);
  const current = { since: params.since, before: params.before };
  const [saved, listed] = await Promise.all([savedSeries(name, current), get("v1/series")]);
  const span = listed.series.find((one) => one.name === saved.name);
  const status = h("div");

  function show(chosen) {
    // The list keeps its filters, and starts anew.
    const { finding, of, offset, month, ...kept } = Object.fromEntries(new URLSearchParams(location.hash.split("?")[1]));
    location.hash = `${seriesAddress(name)}/${path[1] ?? "overview"}${query({ ...kept, ...chosen })}`;
  }

  return framed(saved, context, [...sharedViews(), ["exports", t("Exports"), exports]], [
    h("div", null,
      h("h1", null, saved.name),
      dottedNote(saved.regulations.map(({ label }) => label).join(", "), t("series of {period}", { period: period(span.first, span.last) }))),
    h("div", { class: "actions scope" }, status, periodChoice(span, current, show), addExport(name, status, signal, { anywhere: true })),
  ]);
}
