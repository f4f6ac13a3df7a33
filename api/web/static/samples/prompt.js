// One prompt of a case, and the keys that answer it.

import { button, bullets, fill, h, problem, select } from "../dom.js";
import { t } from "../words.js";
import { denialOf, factOf, isParticular } from "./answers.js";
import { clockOf, typedTime } from "./clock.js";
import { occasions } from "./timeline.js";

const ALL = "";

/** `desk` has the case's `item`, whether it is `picked`, the rules' `labels`, all `rows`, the `last` fact, `changed()` and `move(by)`. */
export function promptRow(prompt, answer, desk) {
  const { item } = desk;
  const { choices } = prompt;
  const timed = choices.some((choice) => choice.event);
  // In an open question, a default would pass for an answer.
  const preset = timed && (choices.length === 1 || isParticular(prompt)) ? "0" : "";
  const time = h("input", { class: "time", inputmode: "numeric", autocomplete: "off", placeholder: "hhmmss", "aria-label": t("Time"), hidden: !timed });
  const kind = select([["", t("What?")], ...choices.map((choice, place) => [place, choice.label])], preset, adapt,
    { "aria-label": t("What?"), hidden: choices.length === Number(timed) });
  const detail = h("input", { autocomplete: "off", maxlength: 100, "aria-label": t("Talkgroup or amount") });
  const unit = select([[ALL, t("All units")], ...item.units.map(({ unit: name }, place) => [name, `${place + 1}: ${name}`])],
    prompt.units[0], () => {}, { class: "who", "aria-label": t("Unit") });
  const [said, fault] = [h("ul", { class: "said" }), h("div")];
  const denial = denialOf(prompt);
  const marks = [["absent", denial], ["unclear", t("Cannot tell")]].filter(([, label]) => label);
  const buttons = marks.map(([mark, label]) => button(label, () => settle(mark), { tabindex: -1, "data-mark": mark }));
  const first = timed ? time : choices.length ? kind : buttons[0];
  first.tabIndex = 0;
  const chosen = () => choices[kind.value];

  function adapt() {
    const choice = chosen();
    detail.hidden = !choice?.asks_for;
    detail.placeholder = choice?.asks_for === "group" ? t("Talkgroup") : t("Amount");
    detail.toggleAttribute("list", false);
    if (choice?.asks_for === "group") detail.setAttribute("list", "talkgroups");
    const forAll = Boolean(choice?.flags || choice?.mission);
    unit.hidden = item.units.length === 1 || choices.every((one) => "corrects" in one);
    unit.options[0].hidden = unit.options[0].disabled = !forAll;
    unit.value = forAll ? ALL : unit.value || prompt.units[0];
  }

  function draw() {
    const words = (fact) => [fact.time && clockOf(fact.time), item.units.length > 1 && fact.unit, fact.label].filter(Boolean).join(" · ");
    fill(said, answer.heard.map((fact) =>
      h("li", null, words(fact), button("×", () => remove(fact), { class: "quiet", tabindex: -1, "aria-label": t("Remove") }))));
    buttons.forEach((one) => one.setAttribute("aria-pressed", one.dataset.mark === answer.mark));
    element.dataset.answer = answer.mark ?? (answer.heard.length ? "heard" : "");
  }

  function update(changes) {
    Object.assign(answer, changes);
    fill(fault);
    draw();
    desk.changed();
  }

  function remove(fact) {
    update({ heard: answer.heard.filter((other) => other !== fact) });
    first.focus();
  }

  function settle(mark) {
    time.value = "";
    update({ mark: mark === "absent" && answer.heard.length && !prompt.rules_out ? null : mark });
    desk.move(1, element);
  }

  function complain(error, control) {
    fill(fault, problem(error));
    control.focus();
    control.select?.();
  }

  function add() {
    const choice = chosen();
    if (!choice) return kind.focus();
    if (choice.asks_for === "amount" && !/^-?\d+([.,]\d+)?$/.test(detail.value.trim())) return complain(new Error(t("Type a number.")), detail);
    const who = item.timeline.find(({ id }) => id === choice.corrects)?.unit ?? unit.value;
    const fact = { ...factOf(choice, detail.value.trim()), ...(who && { unit: who }) };
    try {
      if (choice.event) fact.time = typed(choice.outside ? prompt : stretchOf(who));
    } catch (error) {
      return complain(error, time);
    }
    [time.value, detail.value, kind.value] = ["", "", preset];
    adapt();
    if (fact.time) desk.last = fact;
    take(fact);
    first.focus();
  }

  function take(fact) {
    // A run has one type and one mission.
    const stays = (other) => timed || "corrects" in fact || (fact.unit && other.unit !== fact.unit);
    // Whoever supplies one fact for a finding has not said that there were no others.
    const partly = timed && prompt.channels.length && (answer.mark === "unclear" || (desk.picked && !answer.heard.length));
    update({ heard: [...answer.heard.filter(stays), fact], mark: partly ? "unclear" : null });
  }

  /** `25+5`: key 5 came at second 25, before the last fact and of its unit. It goes to the prompt that asks for that key. */
  function addKey(key) {
    const offers = desk.rows.flatMap((row) => row.keys.map((choice) => ({ row, choice })));
    const offer = [key, key.toUpperCase()].map((value) => offers.find(({ choice }) => choice.value === value)).find(Boolean);
    try {
      if (!offer) throw new Error(t("No question asks for the key {key}.", { key }));
      if (!desk.last) throw new Error(t("Enter the message first, and then a key with its second, like 25+5."));
      const { unit: who } = desk.last;
      const at = typedTime(time.value.slice(0, -1), stretchOf(who), desk.last.time, { before: true });
      offer.row.take({ ...factOf(offer.choice), unit: who, time: at });
    } catch (error) {
      return complain(error, time);
    }
    time.value = "";
    fill(fault);
  }

  const stretchOf = (name) => item.units.find((own) => own.unit === name);
  const typed = (within) => typedTime(time.value.trim(), within, desk.last?.time);

  /** To the next control that needs an answer; after the last one, the fact is added. */
  function onwards(from) {
    if (from === time) {
      let at;
      try {
        at = typed(choices[0].outside ? prompt : item);
      } catch (error) {
        return complain(error, time);
      }
      const due = prompt.occasions.filter((o) => o.since.slice(0, 19) <= at && at <= o.until.slice(0, 19)).map((o) => o.unit);
      const likely = due.length && !due.includes(desk.last?.unit) ? due[0] : desk.last?.unit;
      if (likely) unit.value = likely;
    }
    if (from === kind && !chosen()) return;
    const controls = [time, kind, detail, unit].filter((control) => control === from || !(control.hidden || (control === kind && preset)));
    const next = controls[controls.indexOf(from) + 1];
    return next ? next.focus() : add();
  }

  function onkeydown(event) {
    const { key, target } = event;
    if (event.ctrlKey || event.metaKey || event.altKey || !(target === first || target.matches("input, select"))) return;
    const idle = target === first && !first.value;
    // A status, a letter or a unit's number is chosen by its own key.
    const keyed = [...target.options ?? []].find((option) => option.text.startsWith(`${key}: `));
    if (target === time && time.value.endsWith("+") && key.length === 1) addKey(key);
    else if (key === "Enter" && idle) desk.move(answer.heard.length || answer.mark ? 1 : 0, element);
    else if (key === "Enter") onwards(target);
    else if (keyed) {
      keyed.selected = true;
      if (target === kind) adapt();
      onwards(target);
    } else if (key === "Escape") first.focus();
    else if (!target.options && target === first && (key === "ArrowDown" || key === "ArrowUp")) desk.move(key === "ArrowUp" ? -1 : 1, element);
    else if (idle && denial && key.toLowerCase() === "n") event.repeat || settle("absent");
    else if (idle && key === "?") event.repeat || settle(answer.mark === "unclear" && answer.heard.length ? null : "unclear");
    else if (idle && key === "Delete") event.repeat || remove(answer.heard.at(-1));
    else return;
    event.preventDefault();
  }

  const element = h("li", { class: "asked", role: "group", "aria-label": prompt.question, onkeydown },
    h("div", null, h("b", null, prompt.question), occasions(item, prompt),
      h("details", null, h("summary", { tabindex: -1 }, t("Rules: {count}", { count: prompt.rules.length })),
        bullets(prompt.rules.map((id) => desk.labels.get(id) ?? id)))),
    h("div", null,
      choices.length > 0 && h("p", { class: "controls" }, time, kind, detail, unit, button(prompt.channels.includes("voice") ? t("Heard") : t("Take this"), add, { tabindex: -1 })),
      said, fault),
    h("div", { class: "marks" }, buttons));
  adapt();
  draw();
  const keys = prompt.channels.length ? choices.filter(({ event }) => event === "status" || event === "instruction") : [];
  return { element, keys, take, focus: () => first.focus(), unfinished: () => Boolean(time.value.trim()) || kind.value !== preset };
}
