// A region's roles, with their powers.

import { bullets, h, note, panel } from "../dom.js";
import { getOnce } from "../server.js";
import { table } from "../table.js";
import { sections, t, word } from "../words.js";

export async function roles({ region, regionField }) {
  const entries = await getOnce(`v1/regions/${region.id}/roles`);
  return [
    h("div", { class: "filters" }, regionField),
    entries.length === 0 ? note(t("The regulation names no role.")) : panel(t("Roles"), table([
      { title: t("Role"), head: true,
        cell: (role) => [h("b", null, role.label), role.acts_as && h("small", null, t("Counts as: {side}", { side: word(role.acts_as) }))] },
      { title: t("Powers"), cell: (role) => bullets(role.powers.map((power) => power.label)) },
      { title: t("In detail"), cell: (role) => role.decides },
      { title: t("Section"), cell: (role) => role.sections.length > 0 && sections(role.sections) },
    ], entries, { kind: "roles" })),
  ];
}
