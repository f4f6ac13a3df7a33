// Chooses the series into which a draft is saved.

import { announce, ask, field, h, note, select } from "../dom.js";
import { t, word } from "../words.js";

const NEW = "/"; // no name has a slash

/** A series that exists hands its settings to the draft, and `redraw` shows them. */
export function seriesChoice(draft, existing, redraw) {
  const names = [...new Set([...existing.map(({ name }) => name), draft.series])].filter(Boolean);

  async function newName() {
    const input = h("input", { required: true, maxlength: 100, pattern: "[^\\/\\\\]*[^\\/\\\\\\s.][^\\/\\\\]*", autocomplete: "off" });
    const content = [
      note(t("A series collects your recurring exports. It remembers these settings, counts each run once and keeps your decisions.")),
      field(t("Name of the series"), input, t("Such as the name of your service. Without slashes.")),
    ];
    return (await ask(t("New series"), content, t("Use this name"), word("cancel"))) ? input.value.trim().normalize() : draft.series;
  }

  async function choose(value) {
    const name = value === NEW ? await newName() : value;
    if (existing.some((one) => one.name === name)) await draft.inherit(name).catch((error) => announce(error.message));
    else Object.assign(draft, { series: name, remembered: {} });
    redraw();
  }

  const choices = [["", t("a single audit")], ...names.map((name) => [name, t("part of “{name}”", { name })]), [NEW, t("a new series …")]];
  return h("label", { class: "saving" }, t("Save as"), " ", select(choices, draft.series, choose, { id: "series" }));
}
