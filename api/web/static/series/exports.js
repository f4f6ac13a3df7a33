// What a series is made of: its exports, its standing dismissals and its settings.

import { auditTable, damagedList, deleteButton } from "../audit/saved.js";
import { bullets, facts, h, note, panel } from "../dom.js";
import { get, getOnce, query } from "../server.js";
import { duration, labelOf, moment, t, word } from "../words.js";
import { seriesUrl } from "./address.js";
import { dismissalTable } from "./standing.js";

export async function exports(series, { refresh }) {
  const { name } = series;
  const [saved, dismissals, causes, regions, { missions, channels }, parameters] = await Promise.all([
    get(`v1/audits${query({ series: name, limit: 1000 })}`),
    get(`${seriesUrl(name)}/dismissals`),
    ...["v1/causes", "v1/regions", "v1/vocabulary", "v1/page/parameters"].map(getOnce),
  ]);
  const leave = () => (location.hash = "#/");
  const removed = saved.total > 1 ? refresh : leave;
  const { changes } = series.scope;
  return [
    panel(t("Exports"),
      note(t("Where exports overlap, a run counts once, from the export that shows most of it. So these rows may add up to more than the series.")),
      damagedList(saved.damaged, removed),
      auditTable(saved.audits.sort((a, b) => b.first.localeCompare(a.first)), removed),
      changes.length > 0 && [h("h3", null, t("Figures do not compare across these changes")),
        bullets(changes.map(({ time, message }) => `${moment(time)}: ${message}`))]),
    panel(t("Standing dismissals"), dismissals.length
      ? dismissalTable(series, dismissals, causes, refresh)
      : note(t("None. To make one, open a finding and choose “Always dismiss such findings”."))),
    panel(t("Settings for the next export"),
      settings(series.remembered, { region: regions, mission: missions, ignore: missions, records: channels, parameters }),
      note(t("They are those of the export that was added last. To change them, drop the next one on the start page and choose this series."))),
    h("p", { class: "actions" }, deleteButton(t("Delete this series"), seriesUrl(name), t("Delete this series?"),
      t("All audits of “{name}”, their decisions and its settings will be gone for good.", { name }), leave)),
  ];
}

/** `known` has the labels of some options' values. */
function settings({ parameters = {}, columns = {}, ignore_columns: unread = [], ...others }, known) {
  const said = (option, value) => value.name ?? (option === "records" ? String(value).split(",") : [value].flat())
    .map((id) => labelOf(known[option] ?? [], id)).join(", ");
  return facts([
    ...Object.entries(others).map(([option, value]) => [word(option.replace("_", "-")), said(option, value)]),
    [word("column"), Object.entries(columns).map((pair) => pair.join(" = ")).join(", ")],
    [word("ignore-column"), unread.join(", ")],
    [t("Parameters"), Object.entries(parameters).map(([id, seconds]) => `${labelOf(known.parameters, id)}: ${duration(seconds)}`).join("; ")],
  ]);
}
