// Shows how a log is read, and reads it again after every correction.

import { button, fill, h, panel, problem } from "../dom.js";
import { getOnce, post } from "../server.js";
import { t, word } from "../words.js";
import { account } from "./account.js";
import { columnPanel } from "./columns.js";
import { draft } from "./draft.js";
import { check, meter } from "./progress.js";
import { settingsPanel } from "./settings.js";
import { unitTypes } from "./units.js";

export async function reading({ signal }) {
  if (!draft) {
    location.replace("#/");
    return [];
  }
  const own = draft;
  const [regions, vocabulary, parameters] = await Promise.all(
    ["v1/regions", "v1/vocabulary", "v1/page/parameters"].map(getOnce));
  const [status, result, units] = [h("div", { class: "status" }), h("div"), h("div")];
  const submit = button(t("Check now", "Jetzt prüfen"), run, { class: "primary", disabled: true });
  const settings = settingsPanel(own, { regions, parameters, ...vocabulary }, inspect);
  const columns = columnPanel(own, inspect);
  const controls = h("fieldset", null, settings.element, columns.element, units);
  let [busy, stale] = [false, false];

  // One request at a time: each sends the whole log.
  async function inspect() {
    stale = true;
    if (busy) return;
    busy = submit.disabled = true;
    fill(status, meter(t("Reading the log …", "Protokoll wird gelesen …")));
    let answer;
    while (stale && !signal.aborted) {
      stale = false;
      answer = await post("v1/inspect", own.form()).catch((error) => error);
    }
    busy = false;
    if (signal.aborted) return;
    fill(status);
    if (answer instanceof Error) refused(answer);
    else accepted(answer);
  }

  function accepted(inspection) {
    own.headers = inspection.files.flatMap((file) => [...Object.values(file.columns), ...file.ignored_columns]);
    own.units = inspection.units;
    settings.update(inspection);
    columns.update(inspection);
    fill(units, unitTypes(own, inspection, vocabulary.unit_types, inspect));
    fill(result, account(inspection, regions, vocabulary));
    submit.disabled = false;
  }

  function refused(error) {
    if (error.headers) own.headers = error.headers;
    columns.update(null);
    const needsRegion = error.field === "region" && !own.options.region;
    const prompt = t(
      "The log does not say which regulation applies. Please choose the region.",
      "Das Protokoll sagt nicht, welche Vorschrift gilt. Bitte wählen Sie die Region.",
    );
    fill(result, needsRegion
      ? h("p", { class: "prompt", role: "alert" }, prompt)
      : [problem(error), !error.status && button(t("Try again", "Erneut versuchen"), inspect)]);
  }

  async function run() {
    controls.disabled = submit.disabled = true;
    await check(own, status, signal).catch((error) => fill(status, problem(error)));
    controls.disabled = submit.disabled = false;
  }

  inspect();
  return [
    h("h1", null, own.logs.map((file) => file.name).join(", ")),
    h("div", { class: "columns reading" }, controls,
      panel(t("How the log was read", "So wurde das Protokoll gelesen"),
        h("div", { class: "actions" }, submit, h("a", { href: "#/" }, word("cancel")), status), result)),
  ];
}
