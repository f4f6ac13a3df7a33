// How far the SPARQL index has come. Shows nothing while all is well.

import { fill, h, problem } from "../dom.js";
import { meter } from "../reading/progress.js";
import { get } from "../server.js";
import { t } from "../words.js";

const POLL_MS = { indexing: 1000, otherwise: 5000 };

/** An element that keeps itself up to date for as long as it is on the page. */
export async function indexing() {
  const element = h("div", { id: "indexing" });
  let shown;
  async function look() {
    const index = (await get("healthz").catch(() => null))?.index;
    if (index && shown !== JSON.stringify(index)) fill(element, describe(index));
    shown = JSON.stringify(index);
    setTimeout(() => element.isConnected && look(), POLL_MS[index?.state] ?? POLL_MS.otherwise);
  }
  await look();
  return element;
}

function describe({ state, done, total, percent, skipped }) {
  const progress = t(
    "Audits are being prepared for SPARQL: {done} of {total} done, {percent} %. Questions about them wait until then.",
    { done, total, percent },
  );
  const failed = t("The audits could not be prepared for SPARQL. A question about them tries again, and names the cause.");
  return [
    state === "indexing" && meter(progress, { value: percent, max: 100 }),
    state === "failed" && problem({ message: failed }),
    skipped.length > 0 && problem({ message: t("SPARQL leaves out these damaged audits: {ids}", { ids: skipped.join(", ") }) }),
  ];
}
