// One case: the timeline above, the prompts below, and the verdicts once the answers are saved.

import { badges } from "../audit/finding.js";
import { dottedNote, field, fill, h, note, panel, problem } from "../dom.js";
import { lasting } from "../memory.js";
import { get, post } from "../server.js";
import { clock, localMoment, t, word } from "../words.js";
import { factOf, isOpen, promptRow } from "./prompt.js";
import { sampleLink } from "./results.js";
import { extent, timeline } from "./timeline.js";

const drafts = new Map(); // answers that are not saved yet outlast a change of view

/** `place` has the case's `path`, and its `sample` or else a `findingId`. */
export async function caseView(audit, { path, sample, findingId }) {
  const [item, picked] = await Promise.all([
    get(audit.url(sample ? path : `${path}/case`)), !sample && get(audit.url(path)),
  ]);
  const answers = drafts.get(audit.url(path)) ?? answersOf(item);
  const heard = () => [...answers.values()].flatMap((answer) => answer.heard);
  const [lanes, verdicts, status] = [h("div", null, timeline(item, heard())), h("div"), h("div")];
  const name = h("input", { id: "auditor", maxlength: 200, required: true, pattern: ".*\\S.*", value: lasting.get("reviewer") });
  const submit = h("button", { class: "primary" }, t("Save and judge"));
  const desk = {
    item,
    labels: new Map(audit.rules.map((rule) => [rule.id, rule.label])),
    changed() {
      drafts.set(audit.url(path), answers);
      fill(lanes, timeline(item, heard()));
      fill(status, note(t("Not saved yet.")));
    },
    move(by, from) {
      const place = Math.max(rows.findIndex((row) => row.element === from) + by, 0);
      (rows[place] ?? (name.value ? submit : name)).focus();
    },
  };
  // For a single finding, what its rule needs comes first.
  const serves = (prompt) => Number(prompt.rules.includes(picked?.finding?.rule));
  const prompts = [...item.prompts].sort((one, other) => serves(other) - serves(one));
  const rows = prompts.map((prompt) => promptRow(prompt, answers.get(prompt.id), desk));
  const next = sample && [...sample.open.filter((id) => Number(id) > Number(item.id)), ...sample.open].find((id) => id !== item.id);
  const onwards = h("a", { class: "button primary", href: sample ? sampleLink(audit, sample, next) : audit.link("findings", { finding: findingId }) },
    next ? t("Listen to case {id}", { id: next }) : sample ? t("To the results") : t("Back to the finding"));

  async function save(event) {
    event.preventDefault();
    const unfinished = rows.find((row) => row.unfinished());
    if (unfinished) {
      fill(status, problem(new Error(t("One answer is only half entered. Finish it, or clear it."))));
      return unfinished.focus();
    }
    submit.disabled = true;
    try {
      const judged = await post(audit.url(`${path}/facts`), { name: name.value, ...entryOf(item, answers) });
      lasting.set("reviewer", name.value);
      drafts.delete(audit.url(path));
      fill(status);
      fill(verdicts, verdictPanel(judged, picked, onwards));
      onwards.focus();
      verdicts.scrollIntoView({ block: "nearest" });
    } catch (error) {
      fill(status, problem(error));
    }
    submit.disabled = false;
  }

  if (item.entries.length) fill(verdicts, verdictPanel(item, picked, onwards));
  setTimeout(() => rows[0]?.focus()); // once the view is in the page
  const title = sample ? t("Case {id} of {total}", { id: item.id, total: sample.cases.length }) : t("Hand-picked case");
  return [
    h("section", { class: "panel case" },
      h("div", { class: "line" },
        h("h2", null, title, item.incident && ` · ${word("incident")} ${item.incident}`), extent(item),
        sample && h("a", { href: sampleLink(audit, sample) }, t("To the results"))),
      picked && h("p", { class: "sentence" }, badges(picked.finding), picked.finding.message),
      lanes),
    h("section", { class: "panel" },
      h("ol", { class: "prompts" }, rows.map((row) => row.element)),
      h("datalist", { id: "talkgroups" }, item.talkgroups.map((value) => h("option", { value }))),
      shortcuts(),
      h("form", { class: "signing", onsubmit: save, onkeydown: ({ key }) => key === "ArrowUp" && rows.at(-1)?.focus() },
        field(t("Your name"), name), submit, note(t("A question without an answer counts as “cannot tell”.")), status)),
    verdicts,
  ];
}

/** From the latest entry. A fact that no prompt offers, which the API allows, goes with the last one. */
function answersOf({ prompts, entries }) {
  const { events = [], records = [], cannot_tell: open = [] } = entries.at(-1) ?? {};
  const sibling = (channel) => prompts.some((other) => open.includes(other.id) && other.channels.includes(channel));
  const markOf = ({ id, channels }) =>
    open.includes(id) ? "unclear" : channels.some((channel) => records.includes(channel) || sibling(channel)) ? "absent" : null;
  const answers = new Map(prompts.map((prompt) => [prompt.id, { heard: [], mark: markOf(prompt) }]));
  for (const fact of events) {
    const [value, amount] = (fact.value ?? "").split("=");
    const offers = (c) => (fact.event ? c.event === fact.event && (c.asks_for === "group" || (c.value ?? "") === value)
      : ["flags", "unit_type", "mission"].some((column) => c[column] && c[column] === fact[column]));
    const prompt = prompts.find(({ id, choices }) => id.includes("=") && offers(choices[0])) ??
      prompts.findLast(({ choices }) => choices.some(offers)) ?? prompts.at(-1);
    const choice = prompt?.choices.find(offers);
    const label = choice ? factOf(choice, amount ?? value).label : [fact.event, fact.value, fact.flags].filter(Boolean).join(" ");
    const answer = answers.get(prompt?.id);
    if (!answer) continue;
    answer.heard.push({ ...fact, label });
    if (answer.mark === "absent") answer.mark = null;
    else if (!answer.mark && prompt.channels.length) answer.mark = "unclear";
  }
  return answers;
}

function entryOf({ prompts }, answers) {
  const open = prompts.filter((prompt) => isOpen(answers.get(prompt.id)));
  const unsure = new Set(open.flatMap((prompt) => prompt.channels));
  return {
    events: [...answers.values()].flatMap((answer) => answer.heard).map(({ label, ...fact }) => fact),
    records: [...new Set(prompts.flatMap((prompt) => prompt.channels))].filter((channel) => !unsure.has(channel)),
    cannot_tell: open.map((prompt) => prompt.id),
  };
}

function verdictPanel({ entries, findings, finding: now }, picked, onwards) {
  const { events } = entries.at(-1);
  const cited = (fact) => [fact.time?.slice(11, 19).replace(/[+-].*/, ""), fact.event, fact.value, fact.flags, fact.unit_type, fact.mission].filter(Boolean).join(" ");
  const shown = (finding) => h("li", null, badges(finding), h("b", null, finding.label), h("div", null, finding.message),
    dottedNote(finding.unit, clock(finding.time),
      finding.rows.length > 0 && t("Rows of the log: {rows}", { rows: finding.rows.join(", ") }),
      finding.facts.length > 0 && t("Facts: {facts}", { facts: finding.facts.map((n) => cited(events[n - 1])).join(", ") })));
  const others = findings.filter((finding) => !now || finding.rule !== now.rule || finding.event !== now.event);
  const list = (outcomes) => outcomes.flatMap((outcome) => others.filter((finding) => finding.outcome === outcome));
  const [open, met] = [list(["violated", "unknown", "pending"]), list(["met"])];
  return panel(t("Verdicts"),
    picked && [
      now ? h("ul", { class: "verdicts" }, shown(now)) : h("p", { class: "prompt" }, t("With these facts, the rule gives no finding here.")),
      h("h3", null, t("The rest of the incident")),
    ],
    open.length ? h("ul", { class: "verdicts" }, open.map(shown)) : h("p", null, t("No breach, and nothing unsettled.")),
    met.length > 0 && h("details", null, h("summary", null, t("Met: {count}", { count: met.length })), h("ul", { class: "verdicts" }, met.map(shown))),
    h("p", { class: "actions" }, onwards),
    h("ol", { class: "history" }, [...entries].reverse().map((entry, age) =>
      h("li", null, `${entry.name} · ${localMoment(entry.time)}`, age > 0 && ` · ${t("superseded")}`,
        age > 0 && h("small", null, entry.events.map(cited).join(", "))))));
}

const shortcuts = () =>
  h("p", { class: "note keys" }, [
    [["101432", "↵"], t("heard at 10:14:32")],
    [["35", "↵"], t("at second 35, next to your last time")],
    [["N"], t("not on the recording")],
    [["?"], t("cannot tell")],
    [["↵", "↓", "↑"], t("next, previous")],
    [["Tab"], t("something without a time")],
    [[t("Del")], t("remove the last")],
  ].map(([keys, meaning]) => h("span", null, keys.map((key) => h("kbd", null, key)), meaning)));
