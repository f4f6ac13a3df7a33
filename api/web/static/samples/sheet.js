// The open cases of a sample on paper, one to a page, for a recorder in another room.

import { button, h, note } from "../dom.js";
import { get } from "../server.js";
import { t, word } from "../words.js";
import { denialOf, isParticular } from "./answers.js";
import { sampleLink } from "./results.js";
import { extent, occasions, timeline } from "./timeline.js";

const [AT_ONCE, LINES, MOST_CHOICES] = [20, 15, 45];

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
    h("ol", { class: "prompts" }, item.prompts.map((prompt, place) => asked(item, prompt, place + 1))),
    // One table for all prompts, since the recording plays in order of time.
    h("table", { class: "blank" },
      h("thead", null, h("tr", null, [t("Time (hh:mm:ss)"), t("Question"), t("What?"), word("unit")].map((title) => h("th", null, title)))),
      h("tbody", null, Array.from({ length: LINES }, () => h("tr", null, [1, 2, 3, 4].map(() => h("td")))))),
    h("p", { class: "signature" }, h("span", null, t("Your name")), h("span", null, t("Date"))));
}

function asked(item, prompt, number) {
  const denial = denialOf(prompt);
  const ticks = [denial && t("Yes"), denial, t("Cannot tell")].filter(Boolean);
  const choices = prompt.choices.length > 1 && prompt.choices.length <= MOST_CHOICES && !isParticular(prompt);
  return h("li", null,
    h("p", { class: "ticks" }, ticks.map((tick) => h("span", null, tick))),
    h("b", null, `${number}. ${prompt.question}`), occasions(item, prompt),
    choices && h("small", null, prompt.choices.map((choice) => choice.label).join(" · ")));
}
