// The open cases of a sample on paper, one to a page, for a recorder in another room.

import { button, h, note } from "../dom.js";
import { get } from "../server.js";
import { t, word } from "../words.js";
import { sampleLink } from "./results.js";
import { extent, occasions, timeline } from "./timeline.js";

const AT_ONCE = 20;

export async function sheets(audit, sample, { params, signal }) {
  const start = Math.max(Number.parseInt(params.from, 10) || 0, 0);
  const [ids, items] = [sample.open.slice(start, start + AT_ONCE), []];
  for (const id of ids) {
    if (signal.aborted) return null;
    items.push(await get(audit.url(`/samples/${sample.id}/cases/${id}`)));
  }
  const more = sample.open.length > start + AT_ONCE;
  return h("div", { class: "sheets" },
    h("p", { class: "actions" },
      ids.length > 0 ? button(t("Print"), () => print(), { class: "primary" }) : t("No case is open."),
      more && h("a", { href: `${sampleLink(audit, sample, "sheet")}?from=${start + AT_ONCE}` }, t("The next {count} sheets", { count: AT_ONCE })),
      h("a", { href: sampleLink(audit, sample) }, t("To the results"))),
    items.map((item) => sheet(audit, sample, item)));
}

function sheet(audit, sample, item) {
  const title = t("Case {id} of {total}", { id: item.id, total: sample.cases.length });
  return h("section", { class: "panel sheet" },
    h("div", { class: "line" },
      h("h2", null, title, item.incident && ` · ${word("incident")} ${item.incident}`),
      note(`${audit.input.files[0].name} · ${t("Seed {seed}", { seed: String(sample.seed) })}`)),
    extent(item), timeline(item),
    h("ol", { class: "prompts" }, item.prompts.map((prompt) => asked(item, prompt))),
    h("p", { class: "signature" }, h("span", null, t("Your name")), h("span", null, t("Date"))));
}

function asked(item, prompt) {
  const timed = prompt.choices.some((choice) => choice.event);
  const lines = prompt.id === "voice" ? 3 : Math.min(Math.max(prompt.occasions.length, prompt.id.includes("=") || !timed ? 1 : 2), 6);
  const heading = [timed && t("Time (hh:mm:ss)"), prompt.choices.length > 1 && t("What?"), item.units.length > 1 && word("unit")];
  return h("li", { class: "asked" },
    h("div", null, h("b", null, prompt.question), occasions(item, prompt),
      prompt.choices.length > 1 && h("small", null, prompt.choices.map((choice) => choice.label).join(" · "))),
    h("div", null,
      h("p", { class: "ticks" }, timed && h("span", null, t("Not on the recording")), h("span", null, t("Cannot tell"))),
      h("small", null, timed && `${t("Heard")}: `, heading.filter(Boolean).join(", ")),
      Array.from({ length: lines }, () => h("div", { class: "blank" }))));
}
