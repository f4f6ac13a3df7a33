// What a case shows above its prompts, on the page and on paper.

import { h, note } from "../dom.js";
import { clock, day, status, t } from "../words.js";
import { byTime, clockOf } from "./clock.js";

export const span = ({ since, until }) => `${clock(since)} – ${clock(until)}`;

export const extent = (item) =>
  note(t("Listen from {since} to {until} on {day}.", {
    since: clock(item.since), day: day(item.since),
    until: clock(item.until) + (day(item.until) === day(item.since) ? "" : ` (${day(item.until)})`),
  }));

// Whoever listens knows the keys, and needs the room.
const brief = ({ event, value, label }) => (event === "status" ? status(value) : event === "instruction" ? value : label);

/** A lane for each unit. `heard` are the auditor's facts, each with a `label`. */
export function timeline(item, heard = []) {
  const corrected = new Set(heard.map((fact) => fact.corrects));
  const events = [...item.timeline, ...heard.filter((fact) => fact.time)].sort(byTime);
  const step = (event) =>
    h("li", { class: "id" in event ? null : "heard", title: [event.label, event.text].filter(Boolean).join(" · ") },
      h("b", null, clockOf(event.time)), " ", h(event.withdrawn || ("id" in event && corrected.has(event.id)) ? "s" : "span", null, brief(event)),
      event.event === "alarm" && event.text && h("i", null, ` ${event.text}`));
  return h("dl", { class: "lanes" }, item.units.map((unit) => [
    h("dt", null, h("b", null, unit.unit), h("span", { class: "note" }, ` ${unit.unit_type ?? ""}`),
      span(unit) !== span(item) && h("small", null, t("only {span}", { span: span(unit) }))),
    h("dd", null, h("ol", null, events.filter((event) => event.unit === unit.unit).map(step))),
  ]));
}

export const occasions = (item, prompt) =>
  h("ul", { class: "occasions" },
    prompt.occasions.map((occasion) =>
      h("li", null, h("b", null, span(occasion)), item.units.length > 1 && ` ${occasion.unit}:`, ` ${occasion.what}`)),
    prompt.hint && h("li", { class: "note" }, prompt.hint));
