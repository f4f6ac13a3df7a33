// The settings for time: periods to leave out, and a zone for each file.

import { button, field, fill, h, select } from "../dom.js";
import { t, word } from "../words.js";

export const zoneChoices = () => [...new Set(["UTC", ...Intl.supportedValuesOf("timeZone")])].map((zone) => [zone, zone]);

/** A period counts once it has both ends. */
export function periodsToLeaveOut(draft, changed) {
  const rows = h("div");
  const end = (period, place, side, label) => field(label, h("input", {
    type: "datetime-local", id: `exclude-${place}-${side}`, value: period[side], required: true,
    onchange: ({ target }) => {
      period[side] = target.value;
      changed();
    },
  }));
  const draw = () => fill(rows, draft.periods.map((period, place) => h("div", { class: "period" },
    end(period, place, "from", t("From")), end(period, place, "to", t("To")),
    button(t("Remove"), () => {
      draft.periods.splice(place, 1);
      draw();
      changed();
    }, { class: "quiet" }))));
  const add = () => {
    draft.periods.push({ from: "", to: "" });
    draw();
    document.getElementById(`exclude-${draft.periods.length - 1}-from`).focus();
  };
  draw();
  return h("details", { open: draft.periods.length > 0 }, h("summary", null, word("exclude")),
    h("small", null, t("Such as an outage of the radio. Runs that reach into one are counted, but not judged.")),
    rows, h("p", { class: "actions" }, button(t("Add a period"), add)));
}

/** Only for several files, which may be those of one archive. */
export function fileZones(draft, changed) {
  const grid = h("div", { class: "fields" });
  const element = h("details", { open: draft.zones.size > 0 }, h("summary", null, word("file-timezone")), grid);
  let shown = "";
  function update(names) {
    element.hidden = names.length < 2;
    if (shown === names.join()) return;
    shown = names.join();
    fill(grid, names.map((name) => field(name,
      select([["", t("as above")], ...zoneChoices()], draft.zones.get(name), (zone) => {
        draft.zones.set(name, zone);
        changed();
      }))));
  }
  update(draft.logs.map((file) => file.name));
  return { element, update };
}
