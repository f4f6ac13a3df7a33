// The frame, and the way from an address to a view. A view gets its path, query and `signal`, which
// aborts when it is left, and resolves to its content.

import { audit } from "./audit/audit.js";
import { button, fill, h, problem } from "./dom.js";
import { reading } from "./reading/reading.js";
import { rulebook } from "./rulebook/rulebook.js";
import { series } from "./series/series.js";
import { start } from "./start.js";
import { lang, languageName, LANGUAGES, setLanguage, t } from "./words.js";

const VIEWS = new Map([["new", reading], ["audits", audit], ["series", series], ["rulebook", rulebook]]);
const main = document.getElementById("view");
let current = null;

function frame(section) {
  const link = (href, label, active) => h("a", { href, "aria-current": active && "page" }, label);
  const language = (code) =>
    button(languageName(code), () => {
      setLanguage(code);
      show();
    }, { id: `lang-${code}`, lang: code, "aria-pressed": String(code === lang) });
  document.documentElement.lang = lang;
  fill(document.getElementById("top"),
    button(t("Skip to the content"), () => main.focus(), { class: "skip" }),
    h("b", null, "funkaudit"),
    h("nav", { "aria-label": t("Main") },
      link("#/", t("Audits"), section !== "rulebook"),
      link("#/rulebook", t("Rule book"), section === "rulebook"),
      h("a", { href: "anleitung", hreflang: "de", target: "guide" }, t("Guide (in German)"))),
    h("span", { class: "languages" }, LANGUAGES.map(language)));
}

async function show(navigation) {
  current?.abort();
  const { signal } = (current = new AbortController());
  const [address, search] = location.hash.replace(/^#\/?/, "").split("?");
  const [section, ...path] = address.split("/");
  frame(section);
  main.setAttribute("aria-busy", "true");
  const context = { path, params: Object.fromEntries(new URLSearchParams(search)), signal, refresh: () => show() };
  const content = await (VIEWS.get(section) ?? start)(context).catch((error) => [
    problem(error),
    h("p", { class: "actions" }, button(t("Try again"), () => show())),
  ]);
  if (signal.aborted) return;
  if (navigation) main.focus({ preventScroll: true });
  fill(main, content);
  main.removeAttribute("aria-busy");
  document.title = [main.querySelector("h1")?.textContent, "funkaudit"].filter(Boolean).join(" · ");
  if (navigation) scrollTo(0, 0);
}

// A file dropped beside the drop zone must not replace the page.
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => event.dataTransfer.files.length && event.preventDefault());
addEventListener("hashchange", show);
show();
