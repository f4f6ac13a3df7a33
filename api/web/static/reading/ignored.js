// The runs to leave out, by their mission or their keyword.

import { field, fill, h } from "../dom.js";
import { t, word } from "../words.js";

export function runsToLeaveOut(draft, missions, changed) {
  const boxes = h("div", { class: "boxes" });
  const box = ({ id, label }) => h("label", null, h("input", {
    type: "checkbox", id: `ignore-${id}`, checked: draft.ignoredMissions.has(id),
    onchange: ({ target }) => {
      draft.ignoredMissions[target.checked ? "add" : "delete"](id);
      changed();
    },
  }), label);
  const keywords = h("textarea", {
    id: "ignore-keywords", rows: 2,
    onchange: () => {
      draft.ignoredKeywords = keywords.value.split("\n").map((line) => line.trim()).filter(Boolean);
      changed();
    },
  }, draft.ignoredKeywords.join("\n"));
  const element = h("details", { open: draft.ignoredMissions.size + draft.ignoredKeywords.length > 0 },
    h("summary", null, word("ignore")),
    h("small", null, t("They are counted, but not judged. Test alarms are left out in any case.")),
    boxes,
    field(t("Alarm keywords"), keywords, t("One on each line. * stands for any text, as in Workshop*.")));

  let shown = "";
  function update(inspection) {
    const offered = missions.filter(({ id }) => draft.ignoredMissions.has(id) || inspection.missions.some(({ mission }) => mission === id));
    if (shown !== JSON.stringify(offered)) fill(boxes, offered.map(box));
    shown = JSON.stringify(offered);
  }
  return { element, update };
}
