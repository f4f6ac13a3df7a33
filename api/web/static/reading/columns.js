// Which column holds which field.

import { field, fill, h, note, panel, select } from "../dom.js";
import { t, word } from "../words.js";

const groups = () => ({
  common: [null, {
    unit: t("Call sign", "Funkrufname"),
    incident: t("Incident number", "Einsatznummer"),
    unit_type: t("Unit type", "Fahrzeugtyp"),
    mission: t("Kind of mission", "Einsatzart"),
    keyword: t("Alarm keyword", "Stichwort"),
    date: t("Date, if apart", "Datum, falls getrennt"),
  }],
  wide_table: [t("One row per run", "Je Einsatzablauf eine Zeile"), {
    alarm: "Alarm",
    ...Object.fromEntries([3, 4, 7, 8, 1, 2].map((key) => [`status${key}`, `Status ${key}`])),
  }],
  event_log: [t("One row per event", "Je Ereignis eine Zeile"), {
    time: t("Time", "Zeit"),
    event: t("Event", "Ereignis"),
    value: t("Value or status", "Wert oder Status"),
    text: t("Free text", "Freitext"),
    region: t("Recording centre", "Erfassende Leitstelle"),
    radio: t("Radio system", "Funkart"),
    flags: t("Flags", "Merkmale"),
  }],
});

/** The lists are updated in place, so that one that is open stays open. */
export function columnPanel(draft, changed) {
  const [lists, layouts] = [new Map(), new Map()];
  const parts = Object.entries(groups()).map(([layout, [title, fields]]) => {
    const grid = h("div", { class: "fields" }, Object.entries(fields).map(([name, label]) => {
      lists.set(name, select([["", ""]], "", (header) => {
        draft.columns[name] = header;
        changed();
      }, { id: `column-${name}` }));
      return field(label, lists.get(name));
    }));
    if (title) layouts.set(layout, h("details", null, h("summary", null, title), grid));
    return layouts.get(layout) ?? grid;
  });
  const element = panel(word("column"),
    note(t("Other columns are not read or stored.", "Andere Spalten werden weder gelesen noch gespeichert.")), parts);
  element.hidden = true;
  let offered = "";

  /** `inspection` is null if the log could not be read. */
  function update(inspection) {
    const headers = [...new Set(draft.headers)].filter(Boolean);
    const files = inspection?.files ?? [];
    const found = Object.assign({}, ...files.map((file) => file.columns));
    for (const [name, list] of lists) {
      if (offered !== headers.join()) {
        fill(list, list.options[0], headers.map((header) => h("option", { value: header }, header)));
        list.value = draft.columns[name] ?? "";
      }
      const recognised = !draft.columns[name] && found[name];
      list.options[0].textContent = recognised
        ? `${recognised} (${t("recognised", "erkannt")})`
        : inspection && !draft.columns[name] ? "–" : t("automatic", "automatisch");
    }
    const inUse = (layout) => (inspection ? files.some((file) => file.layout === layout) : headers.length > 0);
    layouts.forEach((part, layout) => (part.open ||= inUse(layout)));
    offered = headers.join();
    element.hidden = !headers.length;
  }
  return { element, update };
}
