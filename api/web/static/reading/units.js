// Corrects unit types: for one of the log's own words, or for a single unit.

import { button, h, note, panel, save, select } from "../dom.js";
import { table } from "../table.js";
import { t, word } from "../words.js";
import { typeChoice } from "./settings.js";

const MOST_UNITS = 12;

export function unitTypes(draft, inspection, types, changed) {
  const known = new Set(types.map((type) => type.id));
  const hasColumn = inspection.files.some((file) => file.columns.unit_type);
  for (const { unit_type: type } of inspection.units) {
    if (type && !known.has(type) && !draft.typeWords.has(type)) draft.typeWords.set(type, "");
  }
  const chooser = (answers, key, id) =>
    select([["", "–"], ...types.map(typeChoice)], answers.get(key), (type) => {
      answers.set(key, type);
      changed();
    }, { id, "aria-label": `${word("type")}: ${key}` });
  // A type that the log names, and that we know, wins over a fleet list.
  const correctable = (unit) =>
    !hasColumn || unit.inferred || !known.has(unit.unit_type) || draft.unitTypes.has(unit.unit) ||
    unit.unit_type === draft.options.unit_type;
  const units = inspection.units.map((unit, place) => ({ ...unit, place }));
  const untyped = units.filter((unit) => !known.has(unit.unit_type));
  const urgency = (unit) => (draft.unitTypes.has(unit.unit) || !known.has(unit.unit_type) ? 0 : unit.inferred ? 1 : 2);
  const ordered = units.sort((a, b) => urgency(a) - urgency(b));
  const lastCorrected = ordered.findLastIndex((unit) => draft.unitTypes.has(unit.unit));

  return panel(t("Unit types"),
    note(!untyped.length ? t("Every unit has a known type.") : t(
      "Without a known type: {untyped} of {units} units. Rules for certain types cannot judge those.",
      { untyped: untyped.length, units: units.length },
    )),
    draft.typeWords.size > 0 && !draft.attached.mapping && table([
      { title: t("The log's word"), head: true, cell: ([, own]) => own },
      { title: t("Means"), cell: ([place, own]) => chooser(draft.typeWords, own, `word-${place}`) },
    ], [...[...draft.typeWords.keys()].entries()], { most: 50 }),
    h("h3", null, t("Single units")),
    table([
      { title: word("unit"), head: true, cell: (unit) => unit.unit, sort: (unit) => unit.unit },
      { title: t("Read as"), sort: (unit) => unit.unit_type, cell: (unit) => [
        unit.unit_type,
        !known.has(unit.unit_type) && h("span", { class: "note" }, " ", t("(not known)")),
        unit.inferred && h("span", { class: "note" }, " ", t("(from the call sign)")),
      ] },
      !draft.attached.fleet && { title: t("Correction"), cell: (unit) => correctable(unit)
        ? chooser(draft.unitTypes, unit.unit, `unit-${unit.place}`)
        : h("small", null, t("named by the log")) },
    ], ordered, { most: MOST_UNITS + lastCorrected + 1 }),
    draft.unitTypes.size > 0 && button(t("Save as a fleet list"), () => save(draft.fleetFile())));
}
