// A saved audit: its heading and its three views.

import { dottedNote, h, tabs } from "../dom.js";
import { resultBanner } from "../result.js";
import { get, query } from "../server.js";
import { lang, languageName, localMoment, period, t } from "../words.js";
import { findings } from "./findings.js";
import { overview } from "./overview.js";
import { report } from "./report.js";

const VIEWS = new Map([["overview", overview], ["findings", findings], ["report", report]]);

export async function audit(context) {
  const [id, wanted] = context.path;
  const name = VIEWS.has(wanted) ? wanted : "overview";
  const saved = await get(`v1/audits/${encodeURIComponent(id)}`);
  const { input } = saved;
  const base = `#/audits/${saved.id}`;
  saved.url = (path, params) => `v1/audits/${saved.id}${path}${query({ ...params })}`;
  saved.link = (tab, params) => `${base}/${tab}${query({ ...params })}`;
  return [
    h("div", { class: "heading" },
      h("div", null,
        h("h1", null, input.files.map((file) => file.name).join(", ")),
        dottedNote(
          saved.regulations.map((regulation) => regulation.label).join(", "),
          period(input.first, input.last),
          t("checked on {time}", { time: localMoment(saved.created) }),
          saved.lang !== lang && t("Language of its sentences and reports: {language}", { language: languageName(saved.lang, lang) }))),
      tabs(t("Audit"), [
        ["overview", base, t("Overview")],
        ["findings", `${base}/findings`, t("Findings")],
        ["report", `${base}/report`, t("Report")],
      ], name)),
    (name === "overview" || saved.partial) && resultBanner(saved),
    await VIEWS.get(name)(saved, context),
  ];
}
