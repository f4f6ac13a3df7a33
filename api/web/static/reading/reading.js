// Shows how a log is read, and reads it again after every correction.

import { button, fill, h, note, panel, problem } from "../dom.js";
import { get, getOnce, post } from "../server.js";
import { t, word } from "../words.js";
import { account, caveats } from "./account.js";
import { fieldPanel } from "./columns.js";
import { draft } from "./draft.js";
import { previewPanel } from "./preview.js";
import { check, meter } from "./progress.js";
import { seriesChoice } from "./series.js";
import { settingsPanel } from "./settings.js";
import { unitTypes } from "./units.js";

export async function reading({ signal, refresh }) {
  if (!draft) {
    location.replace("#/");
    return [];
  }
  const own = draft;
  const [{ series }, regions, vocabulary, parameters] = await Promise.all(
    [get("v1/series"), ...["v1/regions", "v1/vocabulary", "v1/page/parameters"].map(getOnce)]);
  const [status, lead, result, units] = [h("div", { class: "status" }), h("div"), h("div"), h("div")];
  const submit = button(t("Check now"), run, { class: "primary", disabled: true });
  const settings = settingsPanel(own, { regions, parameters, ...vocabulary }, inspect);
  const [preview, fields] = [previewPanel(own, inspect), fieldPanel(own, inspect)];
  const controls = [h("fieldset", null, preview.element), h("fieldset", null, settings.element, units, fields.element)];
  const disable = (disabled) => [...controls, submit].forEach((control) => (control.disabled = disabled));
  let [busy, stale] = [false, false];

  // One request at a time: each sends the whole log.
  async function inspect() {
    stale = true;
    if (busy) return;
    busy = submit.disabled = true;
    fill(status, meter(t("Reading the log …")));
    let answer;
    while (stale && !signal.aborted) {
      stale = false;
      answer = await post("v1/page/reading", own.form()).catch((error) => error);
    }
    busy = false;
    if (signal.aborted) return;
    fill(status);
    if (answer instanceof Error) return refused(answer);
    // What a mapping file declares unwanted stays so when the user adds to it.
    answer.tables.flatMap((table) => table.columns).forEach(({ use, header }) => use === "unwanted" && own.unwanted.add(header));
    preview.update(answer);
    fields.update(answer);
    if (answer.problem) refused({ ...answer.problem, message: answer.problem.detail });
    else accepted(answer.inspection);
  }

  function accepted(inspection) {
    own.units = inspection.units;
    settings.update(inspection);
    fill(lead, caveats(inspection));
    fill(units, unitTypes(own, inspection, vocabulary.unit_types, inspect));
    fill(result, account(inspection, regions, vocabulary));
    submit.disabled = false;
  }

  function refused(error) {
    fill(result, note(t("Not yet: see the message above.")));
    const needsRegion = error.field === "region" && !own.options.region;
    const prompt = t("The log does not say which regulation applies. Please choose the region.");
    fill(lead, needsRegion
      ? h("p", { class: "prompt", role: "alert" }, prompt)
      : [problem(error), !error.status && button(t("Try again"), inspect)]);
  }

  async function run() {
    disable(true);
    await check(own, status, signal).catch((error) => fill(status, problem(error)));
    disable(false);
  }

  inspect();
  return [
    h("div", { class: "heading staying" }, h("h1", null, own.logs.map((file) => file.name).join(", ")),
      h("div", { class: "actions" }, status, seriesChoice(own, series, refresh), h("a", { href: "#/" }, word("cancel")), submit)),
    lead,
    controls[0],
    h("div", { class: "columns reading" }, controls[1], panel(t("How the log was read"), result)),
  ];
}
