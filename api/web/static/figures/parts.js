// What the views of figures share.

import { h } from "../dom.js";
import { lang, t } from "../words.js";

/** Rounded to the nearest, unlike compliance. */
export const portion = (share) =>
  `${(share * 100).toLocaleString(lang, { minimumFractionDigits: 1, maximumFractionDigits: 1 })}\u00a0%`;

export const standsOut = () => h("span", { class: "badge breach" }, `▲ ${t("stands out")}`);

export const foldedPanel = (title, ...content) => h("details", { class: "panel" }, h("summary", null, title), content);

export const groupings = () => ({
  station: t("Station"),
  unit_type: t("Unit type"),
  mission: t("Mission"),
  quarter: t("Quarter"),
  month: t("Month"),
  weekday: t("Weekday"),
  time_of_day: t("Time of day"),
  hour: t("Hour"),
  unit: t("Unit"),
});

export const go = (address) => (location.hash = address);
