// An audit's spot checks: drawing a sample, and the way to its results, cases and sheets.

import { choicesOf, field, fill, h, note, panel, problem, select } from "../dom.js";
import { get, getOnce, post } from "../server.js";
import { table } from "../table.js";
import { localMoment, moment, number, t, word } from "../words.js";
import { caseView } from "./case.js";
import { reachPanel, sampleLink, sampleView, verdictWord } from "./results.js";
import { sheets } from "./sheet.js";

export async function samples(audit, context) {
  const [id, part] = context.path.slice(2).map((name) => name && encodeURIComponent(name));
  if (!id) return listing(audit);
  if (id === "finding") return caseView(audit, { path: `/findings/${part}`, findingId: part });
  const sample = await get(audit.url(`/samples/${id}`));
  if (part === "sheet") return sheets(audit, sample, context);
  return part ? caseView(audit, { path: `/samples/${id}/cases/${part}`, sample }) : sampleView(audit, sample, await getOnce("v1/vocabulary"));
}

async function listing(audit) {
  const [checks, filters, { missions }] = await Promise.all([
    get(audit.url("/samples")), get(`v1/page/audits/${audit.id}/sample-filters`), getOnce("v1/vocabulary"),
  ]);
  const present = choicesOf(missions.filter(({ id }) => filters.mission.includes(id)));
  return h("div", { class: "columns" },
    h("div", null,
      checks.samples.length > 0 && panel(t("Samples"), table([
        { title: t("Drawn"), head: true, cell: (s) => h("a", { href: sampleLink(audit, s) }, localMoment(s.created)) },
        { title: t("Within"), cell: (s) => [new Map(present).get(s.mission), s.station].filter(Boolean).join(", ") || t("all") },
        { title: t("Seed"), numeric: true, cell: (s) => String(s.seed) },
        { title: t("Cases"), numeric: true, cell: (s) => number(s.cases.length) },
        { title: t("Still open"), numeric: true, cell: (s) => number(s.open.length) },
      ], checks.samples)),
      drawForm(audit, present, filters.station)),
    h("div", null, reachPanel(audit, checks.reach), checks.picked.length > 0 && picked(audit, checks.picked)));
}

function drawForm(audit, missions, stations) {
  const size = h("input", { type: "number", id: "sample-size", min: 1, max: 10000, value: 20, required: true });
  const seed = h("input", { type: "number", min: 0, max: Number.MAX_SAFE_INTEGER });
  const any = (choices) => select([["", t("all")], ...choices], "", () => {});
  const [mission, station] = [any(missions), any(stations.map((name) => [name, name]))];
  const [submit, status] = [h("button", { class: "primary" }, t("Draw the sample")), h("div")];

  async function draw(event) {
    event.preventDefault();
    submit.disabled = true;
    try {
      const sample = await post(audit.url("/samples"), {
        size: Number(size.value), seed: seed.value ? Number(seed.value) : null,
        mission: mission.value || null, station: station.value || null,
      });
      location.hash = sampleLink(audit, sample);
    } catch (error) {
      fill(status, problem(error));
      submit.disabled = false;
    }
  }

  return panel(t("New sample"),
    h("p", null, t(
      "Most rules are about what was said, which no export shows. Draw some incidents, listen to their recordings, and note what you hear. The same rules then judge it.",
    )),
    h("form", { onsubmit: draw },
      h("div", { class: "fields" },
        field(t("Incidents"), size, t("20 show a share to within about 20 points, 100 to within 10.")),
        field(t("Seed"), seed, t("The same seed draws the same incidents. Empty: a random one.")),
        missions.length > 1 && field(t("Mission"), mission),
        stations.length > 1 && field(t("Station"), station)),
      h("p", { class: "actions" }, submit), status));
}

const picked = (audit, cases) =>
  panel(t("Hand-picked cases"),
    note(t("Facts were supplied for these findings by choice, so they count in no estimate.")),
    table([
      { title: word("rule"), head: true, cell: (c) => [
        h("a", { href: `#/audits/${audit.id}/samples/finding/${c.finding}` }, c.label),
        h("small", null, `${c.unit} · ${moment(c.time)}`),
      ] },
      { title: t("On the log alone"), cell: (c) => verdictWord(c.before) },
      { title: t("With the facts"), cell: (c) => verdictWord(c.after) },
    ], cases, { most: 20 }));
