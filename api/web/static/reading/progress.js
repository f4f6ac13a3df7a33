// Sends a draft to be checked, shows how far the server has come, and opens the audit.

import { announce, fill, h } from "../dom.js";
import { seriesAddress } from "../series/address.js";
import { get, post } from "../server.js";
import { period, t } from "../words.js";

const POLL_MS = 400;

function describe({ stage, done, total }) {
  const stages = {
    receiving: t("Sending the log"),
    waiting: t("Waiting for its turn"),
    reading: t("Reading the log"),
    checking: t("Checking rule {done} of {total}", { done, total }),
  };
  return `${stages[stage] ?? t("Saving the audit")} …`;
}

export const meter = (label, attributes) => h("label", { class: "meter", role: "status" }, h("progress", attributes), label);

export async function check(draft, status, signal) {
  const id = crypto.getRandomValues(new Uint32Array(3)).join("-");
  const show = (progress) =>
    fill(status, meter(describe(progress), progress.stage === "checking" ? { value: progress.done, max: progress.total } : {}));
  let running = true;
  const poll = async () => {
    const progress = running && (await get(`v1/progress/${id}`).catch(() => null));
    if (!running) return;
    if (progress) show(progress);
    setTimeout(poll, POLL_MS);
  };
  show({ stage: "receiving" });
  setTimeout(poll, POLL_MS);
  try {
    const audit = await post(`v1/audits?progress=${id}`, draft.formToSave());
    if (audit.series) announce(t("Added to the series: {period}", { period: period(audit.input.first, audit.input.last) }));
    if (signal.aborted) return;
    const address = audit.series ? seriesAddress(audit.series) : `#/audits/${audit.id}`;
    if (location.hash === address) dispatchEvent(new HashChangeEvent("hashchange"));
    else location.hash = address;
  } finally {
    running = false;
  }
}
