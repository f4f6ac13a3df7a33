// What the views show: a saved audit, or a period of a series. Either has its overview's fields, and
// `url` (in the API), `pageUrl` (among the page's own routes) and `link` (to a tab), which keep the period.

import { get, query } from "../server.js";

function located(overview, place, period = {}) {
  const within = (params) => query({ ...period, ...params });
  return {
    ...overview,
    url: (path, params) => `v1/${place}${path}${within(params)}`,
    pageUrl: (path, params) => `v1/page/${place}${path}${within(params)}`,
    link: (tab, params) => `#/${place}/${tab}${within(params)}`,
  };
}

/** `memberOf` names its series, if it has one. */
export async function savedAudit(id, fetched = get) {
  const place = `audits/${encodeURIComponent(id)}`;
  const { series: memberOf, ...saved } = await fetched(`v1/${place}`);
  return located({ ...saved, memberOf }, place);
}

/** `series` is the period's scope. What is `remembered` for the next export need not have shaped this period. */
export async function savedSeries(name, period) {
  const place = `series/${encodeURIComponent(name)}`;
  const { options: remembered, ...saved } = await get(`v1/${place}${query(period)}`);
  return located({ ...saved, remembered, series: saved.scope }, place, period);
}
