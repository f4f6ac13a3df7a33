// A rule's examples as timelines. They are checked on request, so the rule shows first.

import { fill, h, note, picture, problem } from "../dom.js";
import { getOnce } from "../server.js";
import { resultOf, t, word } from "../words.js";

export function examples({ rule, examples: entries }) {
  const element = h("div");
  getOnce(`v1/page/rules/${rule.id.split("/").map(encodeURIComponent).join("/")}/examples`).then(
    (timelines) => fill(element, timelines.map((timeline, place) => example(rule, entries[place], timeline))),
    (error) => fill(element, problem(error)),
  );
  return element;
}

function example({ severity }, { label, outcome }, timeline) {
  const result = resultOf({ outcome, severity });
  return h("section", { class: "example" },
    h("h4", null, h("span", { class: `badge ${result}` }, outcome === "inapplicable" ? t("No finding") : word(result)), label),
    note(timeline.setting.join(" · ")),
    timeline.drawing && picture(timeline.drawing, t("Timeline of the steps listed below")),
    h("ol", { class: "steps" }, timeline.steps.map((step) => h("li", null,
      h("b", null, step.time), " ", timeline.several_units && step.unit && `${step.unit}: `, step.label))),
    timeline.message && h("p", null, h("em", null, timeline.message)));
}
