// The choices that a file leaves open.

import { button, choicesOf, field, fill, h, note, panel, save, select } from "../dom.js";
import { t, word } from "../words.js";
import { runsToLeaveOut } from "./ignored.js";
import { fileZones, periodsToLeaveOut, zoneChoices } from "./periods.js";

/** `changed` is called after each correction; `update` shows what the reader made of them. */
export function settingsPanel(draft, known, changed) {
  const { options } = draft;
  const set = (name) => (value) => {
    options[name] = value;
    changed();
  };
  const label = (name) => word(name.replace("_", "-"));
  const choice = (name, none, choices, help) =>
    field(label(name), select([["", none], ...choices], options[name], set(name), { id: name }), help);
  const typed = (name, attributes, help) =>
    field(label(name), h("input", {
      id: name, value: options[name], onchange: (event) => set(name)(event.target.value.trim()), ...attributes,
    }), help);
  const [automatic, none] = [t("automatic"), t("none")];
  const zones = fileZones(draft, changed);
  const ignored = runsToLeaveOut(draft, known.missions, changed);
  const records = recordBoxes(draft, known.channels, changed);
  const parameters = h("div", { class: "fields pairs" });
  const saving = h("p", { class: "actions", hidden: true },
    button(t("Save these settings"), () => save(draft.mappingFile())),
    h("small", null, t("Next time, drop that file with the log.")));

  const element = panel(t("Settings"),
    h("div", { class: "fields pairs" },
      choice("region", t("as the log says"), choicesOf(known.regions), t("Whose regulation applies.")),
      choice("timezone", t("the region's"), zoneChoices(), t("Of times without an offset.")),
      choice("unit_type", none, known.unit_types.map(typeChoice), t("Only for units without a known type.")),
      choice("mission", none, choicesOf(known.missions), t("Only for runs without a known kind."))),
    records.element,
    periodsToLeaveOut(draft, changed),
    ignored.element,
    zones.element,
    h("details", null, h("summary", null, t("More settings and files")),
      h("div", { class: "fields" },
        typed("until", { type: "datetime-local", step: 1 }, t("Default: its last event.")),
        choice("date_order", automatic, [["dmy", t("day first")], ["mdy", t("month first")]]),
        choice("precision", automatic, [["seconds", t("seconds")], ["minutes", t("minutes")]]),
        typed("sheet", { placeholder: automatic }),
        typed("encoding", { placeholder: automatic })),
      ["fleet", "mapping", "phrases"].map((name) => attachment(draft, name, changed))),
    h("details", null, h("summary", null, word("set")),
      note(t("Figures that the regulation leaves open.")), parameters),
    saving);

  let shownRegions = null;
  function update(inspection) {
    records.update(inspection);
    ignored.update(inspection);
    zones.update(inspection.files.map((file) => file.name));
    // A series remembers them itself, and the saved file would lack what an attached one says.
    saving.hidden = Boolean(draft.series || draft.attached.mapping);
    const regions = ["core", ...inspection.regions.map((entry) => entry.region)];
    if (shownRegions === regions.join()) return;
    shownRegions = regions.join();
    const applies = ({ id }) => regions.includes(id.split("/")[0]);
    known.parameters.filter((p) => !applies(p)).forEach(({ id }) => delete draft.parameters[id]);
    fill(parameters, known.parameters.filter(applies).map(({ id, label: text, seconds }) =>
      field(text, h("input", {
        type: "number", min: 0, placeholder: seconds, value: draft.parameters[id],
        onchange: ({ target }) => (draft.parameters[id] = target.value && Number(target.value)),
      }))));
  }
  return { element, update };
}

export const typeChoice = ({ id, label }) => [id, id === label ? id : `${id} – ${label}`];

function recordBoxes(draft, channels, changed) {
  const state = h("small");
  const boxes = channels.map(({ id }) => h("input", { type: "checkbox", value: id, onchange: stated }));
  function stated() {
    draft.options.records = boxes.filter((box) => box.checked).map((box) => box.value).join(",");
    changed();
  }
  function update({ regions }) {
    element.hidden = false;
    const recorded = draft.options.records?.split(",").filter((id) => id && id !== "all") ?? [];
    const shown = recorded.length ? recorded : regions.flatMap((region) => region.records);
    boxes.forEach((box) => (box.checked = shown.includes(box.value)));
    fill(state, regions.some((region) => region.assumed) && [t("Assumed from the file."), " "],
      t("Tick only what is recorded without gaps: there, a missing entry counts as an omission."));
  }
  const element = h("fieldset", { class: "boxes", hidden: true }, h("legend", null, word("records")),
    channels.map((channel, place) => h("label", null, boxes[place], channel.label)), state);
  return { element, update };
}

function attachment(draft, name, changed) {
  const row = h("p", { class: "actions" });
  const attach = (file) => {
    draft.attached[name] = file;
    draw();
    changed();
  };
  const input = h("input", { type: "file", id: `${name}-file`, "aria-label": word(name), onchange: () => attach(input.files[0]) });
  function draw() {
    const file = draft.attached[name];
    input.value = "";
    fill(row, h("b", { class: "attachment" }, word(name)), file
      ? [button(file.name, () => save(file), { class: "quiet", title: t("Download") }), button(t("Remove"), () => attach(undefined), { id: input.id, class: "quiet" })]
      : h("label", { class: "button" }, t("Choose a file"), input));
  }
  draw();
  return row;
}
