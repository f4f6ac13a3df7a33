// A saved audit: its heading, and the views that it shares with a series.

import { dottedNote, h, tabs } from "../dom.js";
import { concentrations } from "../figures/concentrations.js";
import { intervals } from "../figures/intervals.js";
import { resultBanner } from "../result.js";
import { samples } from "../samples/samples.js";
import { seriesAddress } from "../series/address.js";
import { lang, languageName, localMoment, period, t } from "../words.js";
import { findings } from "./findings.js";
import { overview } from "./overview.js";
import { report } from "./report.js";
import { savedAudit } from "./subject.js";

/** Each is [name, label, view]. A view gets the subject and the context. */
export const sharedViews = () => [
  ["overview", t("Overview"), overview],
  ["where", t("Where and when"), concentrations],
  ["times", t("Times"), intervals],
  ["findings", t("Findings"), findings],
  ["report", t("Report"), report],
];

export async function audit(context) {
  const saved = await savedAudit(context.path[0]);
  const { input, memberOf } = saved;
  const views = sharedViews();
  views.splice(-1, 0, ["samples", t("Spot checks"), samples]);
  return framed(saved, context, views, h("div", null,
    h("h1", null, input.files.map((file) => file.name).join(", ")),
    dottedNote(
      saved.regulations.map((regulation) => regulation.label).join(", "),
      period(input.first, input.last),
      t("checked on {time}", { time: localMoment(saved.created) }),
      memberOf && h("a", { href: seriesAddress(memberOf) }, t("part of the series “{name}”", { name: memberOf })),
      saved.lang !== lang && t("Language of its sentences and reports: {language}", { language: languageName(saved.lang, lang) }))));
}

/** The view that the address names, below `heading` and the tabs. */
export async function framed(subject, context, views, heading) {
  const [name, , view] = views.find(([own]) => own === context.path[1]) ?? views[0];
  return [
    h("div", { class: "heading" }, heading,
      tabs(t("Audit"), views.map(([own, label]) => [own, subject.link(own), label]), name)),
    (name === "overview" || subject.partial) && resultBanner(subject, name !== "overview"),
    await view(subject, context),
  ];
}
