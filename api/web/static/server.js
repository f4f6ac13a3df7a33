// Talks to the API. Asks for the token when the server wants one.

import { ask, field, h } from "./dom.js";
import { forThisTab } from "./memory.js";
import { lang, t, word } from "./words.js";

let asking = null;

async function askForToken(refused) {
  const input = h("input", { type: "password", required: true, pattern: "[ -~]+", autocomplete: "off" });
  const help = refused ? t("That token was not accepted.") : t("Whoever runs this server has it.");
  const title = t("This server needs a token");
  const given = await ask(title, field(t("Token"), input, help), t("Sign in"), word("cancel"));
  if (given) forThisTab.set("token", input.value.trim());
  return given;
}

/** Throws an Error with the members of the server's problem details. */
export async function request(path, options = {}) {
  const token = forThisTab.get("token");
  const headers = {
    "Accept-Language": lang, "Funkaudit-Wording": "page", ...(token && { Authorization: `Bearer ${token}` }), ...options.headers,
  };
  const response = await fetch(path, { ...options, headers }).catch(() => {
    throw new Error(t(
      "The server does not answer, or a chosen file has changed. Check that the server is running, and try again.",
    ));
  });
  if (response.ok) return response;
  if (response.status === 401) {
    const renewed = forThisTab.get("token") !== token;
    if (renewed || (await (asking ??= askForToken(Boolean(token)).finally(() => (asking = null))))) {
      return request(path, options);
    }
    throw new Error(t("Reload the page to enter the token."));
  }
  const details = await response.json().catch(() => ({}));
  throw Object.assign(new Error(details.detail ?? `HTTP ${response.status}`), details);
}

export const get = async (path) => (await request(path)).json();
export const getText = async (path) => (await request(path)).text();

export async function post(path, body) {
  const headers = { "Content-Type": "application/json" };
  const options = body instanceof FormData ? { body } : { body: JSON.stringify(body), headers };
  return (await request(path, { method: "POST", ...options })).json();
}

const known = new Map();

/** For what does not change while the server runs. */
export function getOnce(path) {
  const key = `${lang} ${path}`;
  if (!known.has(key)) {
    known.set(key, get(path));
    known.get(key).catch(() => known.delete(key));
  }
  return known.get(key);
}

/** A value may be a list; empty ones are left out. */
export function query(values) {
  const pairs = Object.entries(values).flatMap(([name, value]) => [value].flat().map((one) => [name, one]));
  const text = new URLSearchParams(pairs.filter(([, value]) => value)).toString();
  return text && `?${text}`;
}
