// What other views of an audit show of its spot checks.

import { h } from "../dom.js";
import { get } from "../server.js";
import { t } from "../words.js";
import { reachPanel } from "./results.js";

export const sampleReach = async (audit) => reachPanel(audit, (await get(`v1/audits/${audit.id}/samples`)).reach, true);

export const settleLink = (audit, finding) =>
  h("p", null, h("a", { href: `#/audits/${audit.id}/samples/finding/${finding.id}` },
    finding.outcome === "unknown" ? t("Supply the missing fact") : t("Supply facts from the recordings")));
