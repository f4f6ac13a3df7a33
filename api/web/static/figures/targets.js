// The user's own targets for the intervals. The browser keeps them, and every report gets them.

import { button, choicesOf, field, fill, h, note, panel, problem, select } from "../dom.js";
import { lasting } from "../memory.js";
import { get } from "../server.js";
import { duration, labelOf, number, t } from "../words.js";

export const targets = () => (lasting.get("targets") ?? "").split(" ").filter(Boolean);
const keep = (all) => lasting.set("targets", [...new Set(all)].join(" "));

export function targetLabel({ seconds, percent, mission }, missions) {
  const goal = percent ? t("{time} in {share}", { time: duration(seconds), share: `${number(percent)}\u00a0%` }) : duration(seconds);
  return mission ? `${goal}, ${labelOf(missions, mission)}` : goal;
}

/** `names` are those of the intervals, by id. */
export function targetPanel(audit, names, missions, refresh) {
  const interval = select(Object.entries(names), "response", () => {});
  const minutes = h("input", { type: "number", value: 15, min: 0.1, max: 1440, step: 0.01, required: true });
  const percent = h("input", { type: "number", value: 95, min: 1, max: 100, step: 0.1, required: true });
  const mission = select([["", t("all")], ...choicesOf(missions)], "", () => {});
  const status = h("div");

  async function add(event) {
    event.preventDefault();
    const all = [...targets(), [interval.value, Math.round(minutes.value * 60), percent.valueAsNumber, mission.value].join(":")];
    try {
      await get(audit.url("/intervals", { target: all }));
      keep(all);
      refresh();
    } catch (error) {
      fill(status, problem(error));
    }
  }

  const entry = (written) => {
    const [id, seconds, share, kind] = written.split(":");
    const remove = () => {
      keep(targets().filter((other) => other !== written));
      refresh();
    };
    return h("li", null, `${names[id]}: ${targetLabel({ seconds: Number(seconds), percent: Number(share), mission: kind }, missions)} `,
      button(t("Remove"), remove, { class: "quiet" }));
  };
  return panel(t("Your targets"),
    note(t("The targets are the auditor's own. They count measured cases only, and give no statutory figure.")),
    h("ul", null, targets().map(entry)),
    h("form", { class: "filters", onsubmit: add },
      field(t("Target for"), interval), field(t("Minutes"), minutes), field(t("In % of the cases"), percent),
      field(t("Kind of mission"), mission), h("button", null, t("Set the target"))),
    status);
}
