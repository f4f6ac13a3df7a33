// Builds elements. A string always becomes a text node: nothing here can parse markup.

const isGiven = (value) => value !== null && value !== undefined && value !== false;

export function h(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (isGiven(value)) element.setAttribute(name, value === true ? "" : value);
  }
  return fill(element, children);
}

/** Replaces the content. An element with an id keeps the focus. */
export function fill(element, ...children) {
  const focused = element.contains(document.activeElement) && document.activeElement.id;
  element.replaceChildren(...children.flat(Infinity).filter(isGiven));
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  return element;
}

export const button = (label, onclick, attributes) => h("button", { type: "button", onclick, ...attributes }, label);
export const note = (...text) => h("p", { class: "note" }, text);
export const dottedNote = (...parts) => note(parts.filter(Boolean).map((part, place) => [place > 0 && " · ", part]));
export const panel = (title, ...content) => h("section", { class: "panel" }, h("h2", null, title), content);
export const bullets = (items) => h("ul", null, items.map((item) => h("li", null, item)));
export const problem = (error) => h("p", { class: "problem", role: "alert" }, error.message);

/** `pairs` are [term, description]; those without a description are left out. */
export const facts = (pairs) =>
  h("dl", null, pairs.filter((pair) => pair?.[1]).map(([term, text]) => [h("dt", null, term), h("dd", null, text)]));

let fields = 0;

export function field(label, control, help) {
  control.id ||= `field-${++fields}`;
  if (help) control.setAttribute("aria-describedby", `${control.id}-help`);
  return h("div", { class: "field" },
    h("label", { for: control.id }, label), control, help && h("small", { id: `${control.id}-help` }, help));
}

export const choicesOf = (entries) => entries.map(({ id, label }) => [id, label]);

/** `choices` are [value, label]. */
export function select(choices, value, onchange, attributes) {
  const element = h("select", { onchange: () => onchange(element.value), ...attributes },
    choices.map(([choice, label]) => h("option", { value: choice }, label)));
  element.value = value ?? "";
  return element;
}

export const tabs = (label, links, current) =>
  h("nav", { class: "tabs", "aria-label": label },
    links.map(([name, href, text]) => h("a", { href, "aria-current": name === current && "page" }, text)));

/** As an image, a drawing can neither run a script nor load anything. */
export const picture = (svg, description) =>
  h("img", { class: "drawing", alt: description, src: `data:image/svg+xml,${encodeURIComponent(svg)}` });

export function save(content, name = content.name) {
  const href = URL.createObjectURL(content);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

let noticeTimer;

export function announce(text) {
  const notice = document.getElementById("notice");
  notice.textContent = text;
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => (notice.textContent = ""), 6000);
}

/** Resolves to whether the form was submitted rather than cancelled. If `act` throws, the dialog stays and says why.
 * `yes` is a label, or a button that the caller keeps up to date. */
export function ask(title, content, yes, no, act = () => {}) {
  return new Promise((resolve) => {
    const status = h("div");
    const submit = async (event) => {
      event.preventDefault();
      if (dialog.ariaBusy) return;
      dialog.ariaBusy = "true";
      try {
        await act();
        dialog.close("yes");
      } catch (error) {
        fill(status, problem(error));
      }
      dialog.ariaBusy = null;
    };
    const dialog = h("dialog", { "aria-label": title, oncancel: (event) => dialog.ariaBusy && event.preventDefault() },
      h("form", { onsubmit: submit }, h("h2", null, title), content, status,
        h("p", { class: "actions" },
          button(no, () => dialog.ariaBusy || dialog.close()),
          yes instanceof Node ? yes : h("button", { class: "primary" }, yes))));
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    });
    document.body.append(dialog);
    dialog.showModal();
  });
}
