// Reviewing without a mouse.

import { h } from "../dom.js";
import { t, translations } from "../words.js";

// Translators: the keys that confirm and dismiss a finding; J and K are taken.
const rulingKeys = () => t("C D").split(" ");
// Every language's keys work, whichever is shown.
const rulingOf = (key) =>
  translations("C D").map((keys) => ["confirmed", "dismissed"][keys.split(" ").indexOf(key)]).find(Boolean);
const STEPS = { j: 1, k: -1 };
const ARROWS = { ArrowDown: 1, ArrowUp: -1 };

export const shortcuts = () =>
  h("p", { class: "note keys" }, [
    [["J", "K"], t("next, previous")],
    [[rulingKeys()[0]], t("confirm")],
    [[rulingKeys()[1]], t("dismiss")],
    [["/"], t("search")],
    [["Esc"], t("to the list")],
  ].map(([keys, meaning]) => h("span", null, keys.map((key) => h("kbd", null, key)), meaning)));

export function listenToKeys(list, detail, step, signal) {
  let awaited = null; // a ruling that was typed before its finding had arrived
  new MutationObserver(() => {
    if (awaited && !detail.inert) choose(detail.querySelector("form"), awaited);
    awaited = null;
  }).observe(detail, { childList: true });
  addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || document.querySelector("dialog")) return;
    if (event.key === "Escape") return list.querySelector("[aria-current]")?.focus();
    if (event.target.matches("select, textarea, input:not([type=radio])")) return;
    if (awaited) return event.preventDefault(); // the letters of a reason must not act as shortcuts
    const key = event.key.toLowerCase();
    const by = STEPS[key] ?? (list.contains(event.target) && ARROWS[event.key]);
    const ruling = rulingOf(key.toUpperCase());
    if (by) step(by);
    else if (key === "/") document.getElementById("filter-text").focus();
    else if (ruling && detail.inert) awaited = ruling;
    else if (ruling) choose(detail.querySelector("form"), ruling);
    else return;
    event.preventDefault();
  }, { signal });
}

function choose(form, ruling) {
  if (!form) return;
  const { decision, reviewer, reason } = form.elements;
  decision.value = ruling;
  (reviewer.value ? reason : reviewer).focus();
}
