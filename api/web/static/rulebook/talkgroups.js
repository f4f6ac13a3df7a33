// A region's talkgroups: what each is for, who may use it and who assigns it.

import { field, h, note, panel, select } from "../dom.js";
import { typeChoice } from "../reading/settings.js";
import { getOnce, query } from "../server.js";
import { table } from "../table.js";
import { sections, t } from "../words.js";

export async function talkgroups({ region, regionField, params, go }) {
  const { unit_type } = params;
  const [groups, vocabulary] = await Promise.all([
    getOnce(`v1/regions/${region.id}/talkgroups${query({ unit_type })}`), getOnce("v1/vocabulary"),
  ]);
  const titles = { TMO: t("Network groups (TMO)"), DMO: t("Direct-mode groups (DMO)"), analog: t("Analogue channels") };
  const lines = (names) => names.map((name) => h("div", null, name));
  const listing = (mode) => panel(titles[mode] ?? t("Talkgroups"), table([
    { title: t("Name"), head: true, cell: ({ names, pattern }) => (names.length ? h("b", null, names.join(", ")) : pattern ? h("code", null, pattern) : "–") },
    { title: t("Purpose"), cell: (group) => [group.label, h("small", null, [group.centre, ...group.purposes].filter(Boolean).join(" · "))] },
    { title: t("May be used by"), cell: (group) => lines(group.users) },
    { title: t("Assigned by"), cell: (group) => lines(group.assigned_by) },
    { title: t("Section"), cell: (group) => group.sections.length > 0 && sections(group.sections) },
  ], groups.filter((group) => group.mode === mode), { kind: "talkgroups" }));
  const types = [["", t("all")], ...vocabulary.unit_types.map(typeChoice)];
  return [
    h("div", { class: "filters" }, regionField,
      field(t("Open to unit type"), select(types, unit_type, (value) => go({ unit_type: value }), { id: "unit_type" }))),
    groups.length ? [...new Set(groups.map((group) => group.mode))].map(listing) : note(t("The regulation names no such talkgroup.")),
  ];
}
