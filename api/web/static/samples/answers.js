// Between a case's answers and an entry of facts. An answer is {heard, mark}: the facts, each with a
// `label`, and "absent" or "unclear" for whatever else the prompt asks.

import { t } from "../words.js";

const isOpen = ({ heard, mark }) => mark === "unclear" || (!mark && !heard.length);

/** It asks for one particular message, which is its first choice. */
export const isParticular = (prompt) => prompt.id.includes("=");

/** The words for answering in the negative, if it can be. That a key was not heard says nothing. */
export function denialOf({ channels, rules_out: doubt }) {
  if (channels.includes("voice")) return t("Not on the recording");
  return (doubt || channels.length > 0) && t("No");
}

export const allPrompts = (item) => [...item.prompts, ...item.follow_ups];

/** `detail` is the talkgroup or the amount, if the choice asks for one. */
export function factOf({ label, asks_for: wanted, ...row }, detail) {
  if (!wanted) return { ...row, label };
  return { ...row, value: wanted === "amount" ? `${row.value}=${detail}` : detail, label: `${label} ${detail}` };
}

/** A stored fact's prompt and words. One that no prompt offers, which the API allows, goes with the last. */
export function placeOf(prompts, fact) {
  const [value, amount] = (fact.value ?? "").split("=");
  const offers = (choice) => choice.corrects === fact.corrects && choice.outside === fact.outside && (fact.event
    ? choice.event === fact.event && (choice.asks_for === "group" || (choice.value ?? "") === value)
    : ["flags", "unit_type", "mission", "corrects"].some((column) => column in choice && choice[column] === fact[column]));
  const prompt = prompts.find((one) => isParticular(one) && offers(one.choices[0])) ??
    prompts.findLast(({ choices }) => choices.some(offers)) ?? prompts.at(-1);
  const choice = prompt?.choices.find(offers);
  const raw = [fact.event, fact.value, fact.flags, fact.unit_type, fact.mission].filter(Boolean).join(" ");
  return { prompt, label: choice ? factOf(choice, amount ?? value).label : raw };
}

/** By the id of each prompt, from the latest entry. */
export function answersOf(prompts, { events = [], records = [], cannot_tell: open = [], ruled_out: groundless = [] } = {}) {
  const sibling = (channel) => prompts.some((other) => open.includes(other.id) && other.channels.includes(channel));
  const denied = ({ id, channels }) => groundless.includes(id) || channels.some((channel) => records.includes(channel) || sibling(channel));
  const markOf = (prompt) => (open.includes(prompt.id) ? "unclear" : denied(prompt) ? "absent" : null);
  const answers = new Map(prompts.map((prompt) => [prompt.id, { heard: [], mark: markOf(prompt) }]));
  for (const fact of prompts.length ? events : []) {
    const { prompt, label } = placeOf(prompts, fact);
    const answer = answers.get(prompt.id);
    answer.heard.push({ ...fact, label });
    if (answer.mark === "absent" && !prompt.rules_out) answer.mark = null;
    else if (!answer.mark && prompt.channels.length) answer.mark = "unclear";
  }
  return answers;
}

/** The page shows all that is known, so its entry replaces the earlier ones. */
export function entryOf({ prompts, follow_ups: further }, answers) {
  const open = prompts.filter((prompt) => isOpen(answers.get(prompt.id)));
  const unsure = new Set(open.flatMap((prompt) => prompt.channels));
  return {
    events: [...answers.values()].flatMap((answer) => answer.heard).map(({ label, ...fact }) => fact),
    records: [...new Set(prompts.flatMap((prompt) => prompt.channels))].filter((channel) => !unsure.has(channel)),
    cannot_tell: open.map((prompt) => prompt.id),
    ruled_out: further.filter(({ id, rules_out: doubt }) => doubt && answers.get(id).mark === "absent").map((prompt) => prompt.rules_out),
    replaces: true,
  };
}
