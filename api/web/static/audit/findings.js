// The findings, a page at a time, beside the one that is open.

import { announce, button, fill, h, note, problem } from "../dom.js";
import { get, getOnce } from "../server.js";
import { moment, number, t, word } from "../words.js";
import { decideAll } from "./bulk.js";
import { asQuery, filterBar, FILTERS } from "./filters.js";
import { badges, findingDetail } from "./finding.js";
import { listenToKeys, shortcuts } from "./keys.js";
import { savedAudit } from "./subject.js";

const PAGE = 50;

export async function findings(audit, { params, signal }) {
  const labels = new Map(audit.rules.map((rule) => [rule.id, rule.label]));
  const filters = Object.fromEntries(FILTERS.map((name) => [name, params[name] ?? ""]));
  const [list, pager, detail] = [h("ol"), h("div", { class: "pager" }), h("div", { class: "detail" })];
  const all = button("", async () => (await decideAll(audit, filters, bar.inWords())) && reload(), { id: "decide-all", class: "all" });
  const exports = new Map([[params.finding, params.of]]); // in a series: the audit that has each finding
  let page = { findings: [], total: 0, offset: 0 };
  let [openId, listing, opening] = [null, 0, 0];

  const address = (finding) => audit.link("findings", { ...filters, offset: page.offset, finding, of: exports.get(finding) });
  const place = () => page.findings.findIndex((finding) => finding.id === openId);
  const failed = (error) => fill(detail, problem(error));
  const reload = () => load(page.offset, (found) => (found.find(({ id }) => id === openId) ?? found[0])?.id).catch(failed);
  const detailOf = async (id) => findingDetail(audit.series ? await savedAudit(exports.get(id), getOnce) : audit, id, decided, reload);

  /** Loads a page, and opens the finding that `pick` gives. An answer that has been overtaken is dropped. */
  async function load(offset, pick = (found) => found[0]?.id) {
    const turn = ++listing;
    const answer = await get(audit.url("/findings", { ...asQuery(filters), offset, limit: PAGE }));
    if (turn !== listing || signal.aborted) return;
    if (!answer.findings.length && offset > 0) return load(Math.max(0, Math.floor((answer.total - 1) / PAGE) * PAGE), pick);
    page = answer;
    page.findings.forEach((finding) => exports.set(finding.id, finding.audit));
    all.hidden = page.total < 2;
    all.textContent = t("Decide all {count} …", { count: page.total });
    fill(list, page.findings.map(entry));
    drawPager();
    await open(pick(page.findings));
  }

  async function open(id) {
    const turn = ++opening;
    openId = id;
    history.replaceState(null, "", address(id));
    list.querySelector("[aria-current]")?.removeAttribute("aria-current");
    const link = list.children[place()]?.firstChild;
    link?.setAttribute("aria-current", "true");
    if (link) reveal(link);
    // Until the next finding is there, the last one must not be decided by mistake.
    detail.inert = true;
    const content = id ? await detailOf(id).catch(problem) : note(t("No finding matches."));
    if (turn !== opening) return;
    fill(detail, content);
    detail.inert = false;
  }

  function reveal(link) {
    const [top, bottom] = [link.offsetTop, link.offsetTop + link.offsetHeight - list.clientHeight];
    list.scrollTop = Math.min(top, Math.max(bottom, list.scrollTop));
    if (!document.activeElement.closest(".filters, .pager")) link.focus({ preventScroll: true });
  }

  async function step(by) {
    const target = page.offset + place() + by;
    if (target < 0 || target >= page.total) return;
    const neighbour = page.findings[place() + by];
    await (neighbour ? open(neighbour.id) : load(Math.max(0, page.offset + by * PAGE), (found) => found.at(by > 0 ? 0 : -1)?.id));
  }

  async function decided(finding, ruling) {
    announce(`${word(ruling)}: ${finding.unit}, ${moment(finding.time)}`);
    const before = place();
    if (openId !== finding.id || before < 0) return load(page.offset, () => openId).catch(failed);
    // Under a filter by decision, the next finding moves into this one's place.
    const stays = !filters.decision || filters.decision === ruling;
    const next = Math.min(page.offset + before + (stays ? 1 : 0), page.total - 1);
    const offset = next - page.offset >= PAGE ? page.offset + PAGE : page.offset;
    await load(offset, (found) => (found[next - offset] ?? found.at(-1))?.id).catch(failed);
  }

  function entry(finding) {
    const onclick = (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      open(finding.id);
    };
    return h("li", null, h("a", { href: address(finding.id), onclick, class: finding.decision },
      h("span", { class: "line" }, h("b", null, finding.unit), h("small", null, moment(finding.time))),
      h("span", null, badges(finding), labels.get(finding.rule))));
  }

  function drawPager() {
    const { offset, total } = page;
    const turn = (id, sign, label, to, possible) =>
      button(sign, () => load(to).catch(failed), { id, disabled: !possible, "aria-label": label, title: label });
    const range = `${number(offset + 1)}–${number(offset + page.findings.length)}`;
    fill(pager,
      turn("first", "«", t("First page"), 0, offset > 0),
      turn("previous", "‹", t("Previous page"), Math.max(0, offset - PAGE), offset > 0),
      h("span", { role: "status" }, total ? t("{shown} of {total}", { shown: range, total }) : "0"),
      turn("next", "›", t("Next page"), offset + PAGE, offset + PAGE < total),
      turn("last", "»", t("Last page"), Math.floor((total - 1) / PAGE) * PAGE, offset + PAGE < total));
  }

  const [bar] = await Promise.all([
    filterBar(audit, filters, () => load(0).catch(failed)),
    load(Number(params.offset) || 0, (found) => params.finding ?? found[0]?.id),
  ]);
  requestAnimationFrame(() => place() >= 0 && reveal(list.children[place()].firstChild));
  listenToKeys(list, detail, (by) => step(by).catch(failed), signal);
  return [
    bar.element,
    h("div", { class: "review" },
      h("nav", { class: "list", "aria-label": t("Findings") }, pager, all, list, shortcuts()), detail),
  ];
}
