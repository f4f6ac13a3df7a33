// Adds an export to a series. It is checked at once, unless its reading needs a look.

import { fill, h, problem } from "../dom.js";
import { Draft, setDraft } from "../reading/draft.js";
import { check, meter } from "../reading/progress.js";
import { post } from "../server.js";
import { t } from "../words.js";

/** A button. Files may be dropped on it or, with `anywhere`, on the whole page. */
export function addExport(name, status, signal, { anywhere = false } = {}) {
  const input = h("input", { type: "file", multiple: true, onchange: () => add([...input.files]) });
  const label = h("label", { class: anywhere ? "button add" : "button add primary" }, t("Add the next export"), input);

  async function add(files) {
    if (!files.length || input.disabled) return;
    input.disabled = true;
    try {
      fill(status, meter(t("Reading the log …")));
      const draft = new Draft(files);
      await draft.inherit(name);
      const read = await post("v1/page/reading", draft.form());
      if (signal.aborted) return;
      if (read.problem || read.inspection.notes.some((note) => note.partial)) {
        setDraft(draft);
        location.hash = "#/new";
      } else await check(draft, status, signal);
    } catch (error) {
      fill(status, problem(error));
    }
    Object.assign(input, { disabled: false, value: "" });
  }

  (anywhere ? window : label).addEventListener("drop", (event) => add([...event.dataTransfer.files]), { signal });
  return label;
}
