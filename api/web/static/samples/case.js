// One case: the timeline above, the prompts below, and the verdicts once the answers are saved.

import { badges } from "../audit/finding.js";
import { field, fill, h, note, panel, problem } from "../dom.js";
import { lasting } from "../memory.js";
import { get, post } from "../server.js";
import { t, word } from "../words.js";
import { allPrompts, answersOf, entryOf } from "./answers.js";
import { promptRow } from "./prompt.js";
import { sampleLink } from "./results.js";
import { extent, timeline } from "./timeline.js";
import { beyondFacts, verdictPanel } from "./verdicts.js";

const drafts = new Map(); // answers that are not saved yet outlast a change of view

/** `place` has the case's `path`, and its `sample` or else a `findingId`. */
export async function caseView(audit, { path, sample, findingId }) {
  const [item, picked] = await Promise.all([
    get(audit.url(sample ? path : `${path}/case`)), !sample && get(audit.url(path)),
  ]);
  const answers = drafts.get(audit.url(path)) ?? answersOf(allPrompts(item), item.entries.at(-1));
  const heard = () => [...answers.values()].flatMap((answer) => answer.heard);
  const [lanes, verdicts, status] = [h("div", null, timeline(item, heard())), h("div"), h("div")];
  const name = h("input", { id: "auditor", maxlength: 200, required: true, pattern: ".*\\S.*", value: lasting.get("reviewer") });
  const submit = h("button", { class: "primary" }, t("Save and judge"));
  const desk = {
    item,
    picked: !sample,
    rows: [],
    labels: new Map(audit.rules.map((rule) => [rule.id, rule.label])),
    changed() {
      drafts.set(audit.url(path), answers);
      fill(lanes, timeline(item, heard()));
      fill(status, note(t("Not saved yet.")));
    },
    move(by, from) {
      const place = Math.max(desk.rows.findIndex((row) => row.element === from) + by, 0);
      (desk.rows[place] ?? (name.value ? submit : name)).focus();
    },
  };
  const list = h("ol", { class: "prompts" });

  /** For a single finding, what its rule needs comes first. */
  function ask() {
    const serves = (prompt) => Number(prompt.rules.includes(picked?.finding?.rule));
    const prompts = picked ? [...item.follow_ups, ...item.prompts].sort((one, other) => serves(other) - serves(one)) : allPrompts(item);
    for (const { id } of prompts) if (!answers.has(id)) answers.set(id, { heard: [], mark: null });
    desk.rows = prompts.map((prompt) => promptRow(prompt, answers.get(prompt.id), desk));
    fill(list, desk.rows.map((row) => row.element));
  }

  const next = sample && [...sample.open.filter((id) => Number(id) > Number(item.id)), ...sample.open].find((id) => id !== item.id);
  const onwards = h("a", { class: "button primary", href: sample ? sampleLink(audit, sample, next) : audit.link("findings", { finding: findingId }) },
    next ? t("Listen to case {id}", { id: next }) : sample ? t("To the results") : t("Back to the finding"));

  async function save(event) {
    event.preventDefault();
    const unfinished = desk.rows.find((row) => row.unfinished());
    if (unfinished) {
      fill(status, problem(new Error(t("One answer is only half entered. Finish it, or clear it."))));
      return unfinished.focus();
    }
    submit.disabled = true;
    try {
      const judged = await post(audit.url(`${path}/facts`), { name: name.value, ...entryOf(item, answers) });
      lasting.set("reviewer", name.value);
      drafts.delete(audit.url(path));
      Object.assign(item, judged);
      ask();
      fill(status);
      fill(verdicts, verdictPanel(item, picked, onwards));
      onwards.focus();
      verdicts.scrollIntoView({ block: "nearest" });
    } catch (error) {
      fill(status, problem(error));
    }
    submit.disabled = false;
  }

  ask();
  if (item.entries.length) fill(verdicts, verdictPanel(item, picked, onwards));
  setTimeout(() => desk.rows[0]?.focus()); // once the view is in the page
  const title = sample ? t("Case {id} of {total}", { id: item.id, total: sample.cases.length }) : t("Hand-picked case");
  return [
    h("section", { class: "panel case" },
      h("div", { class: "line" },
        h("h2", null, title, item.incident && ` · ${word("incident")} ${item.incident}`), extent(item),
        sample && h("a", { href: sampleLink(audit, sample) }, t("To the results"))),
      picked && h("p", { class: "sentence" }, badges(picked.finding), picked.finding.message),
      lanes, shortcuts()),
    h("section", { class: "panel" },
      !item.entries.length && beyondFacts(item),
      note(picked ? t("Answer only what you know. After a fact, N says that there was nothing more of its kind.")
        : t("Enter everything that you hear, from any unit: what is left out of an answer counts as not said.")),
      !desk.rows.length && h("p", null, t("The log already records all that this incident's rules need.")),
      list,
      h("datalist", { id: "talkgroups" }, item.talkgroups.map((value) => h("option", { value }))),
      h("form", { class: "signing", onsubmit: save, onkeydown: ({ key }) => key === "ArrowUp" && desk.rows.at(-1)?.focus() },
        field(t("Your name"), name), submit, note(t("A question without an answer counts as “cannot tell”.")), status)),
    verdicts,
  ];
}

const shortcuts = () =>
  h("p", { class: "note keys" }, [
    [["101432", "↵"], t("heard at 10:14:32")],
    [["35", "↵"], t("at second 35, next to your last time")],
    [["25+5", "28+J"], t("call request and answer before it")],
    [["N"], t("no")],
    [["?"], t("cannot tell")],
    [["↵", "↓", "↑"], t("next, previous")],
    [["Tab"], t("something without a time")],
    [[t("Del")], t("remove the last")],
  ].map(([keys, meaning]) => h("span", null, keys.map((key) => h("kbd", null, key)), meaning)));
