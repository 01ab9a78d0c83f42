// Builds elements. Strings only ever go in as text.

/** @param {Content} content @returns {(Node | string)[]} */
function nodes(content) {
  if (Array.isArray(content)) return content.flatMap(nodes);
  if (content instanceof Node) return [content];
  return typeof content === "string" || typeof content === "number" ? [String(content)] : [];
}

/** @template {Element} E @param {E} element @param {Attributes} attributes @param {Content} content */
function equip(element, attributes, content) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (value === true) element.setAttribute(name, "");
    else if (value !== false && value != null) element.setAttribute(name, String(value));
  }
  for (const node of nodes(content)) element.append(node);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag @param {Attributes} attributes @param {Content[]} content
 */
export function el(tag, attributes = {}, ...content) {
  return equip(document.createElement(tag), attributes, content);
}

/** @param {string} tag @param {Attributes} attributes @param {Content[]} content */
export function shape(tag, attributes = {}, ...content) {
  return equip(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, content);
}

/** @param {Element} parent @param {Content[]} content */
export function fill(parent, ...content) {
  parent.replaceChildren();
  equip(parent, {}, content);
}

/**
 * Leaves alone what would look the same, so that no focus and no click is lost.
 * @param {Element} parent @param {Content[]} content
 */
export function refill(parent, ...content) {
  const twin = /** @type {Element} */ (parent.cloneNode());
  fill(twin, content);
  if (!twin.isEqualNode(parent)) fill(parent, [...twin.childNodes]);
}

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @template T @param {number} count @param {(index: number) => T} make */
export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** @param {Content} text @param {() => unknown} onclick @param {Attributes} attributes */
export const button = (text, onclick, attributes = {}) =>
  el("button", { type: "button", onclick, ...attributes }, text);

/** @param {Content} text @param {Element} input */
export const field = (text, input) => el("label", { class: "field" }, el("span", {}, text), input);

/** @param {Content} text */
export const quiet = (text) => el("p", { class: "quiet" }, text);

/** @param {string} title @param {Content[]} content */
export const card = (title, ...content) => el("section", { class: "card" }, el("h2", {}, title), content);

/** @param {Content[][]} rows The first has the headings. */
export function table([headings, ...rows]) {
  /** @param {"th" | "td"} tag @param {Content[]} cells */
  const row = (tag, cells) =>
    el(
      "tr",
      {},
      cells.map((cell) => el(tag, {}, cell)),
    );
  const body = rows.map((cells) => row("td", cells));
  return el("div", { class: "wide" }, el("table", {}, row("th", headings), body));
}

/** Opens a modal form, which stays if `submit` fails. */
export function dialog(
  /** @type {string} */ title,
  /** @type {Content} */ content,
  /** @type {string} */ action,
  /** @type {() => unknown} */ submit,
) {
  const problem = el("p", { class: "problem", role: "alert" });
  const onsubmit = async (/** @type {Event} */ event) => {
    event.preventDefault();
    try {
      await submit();
      box.close();
    } catch (error) {
      problem.textContent = /** @type {Error} */ (error).message;
    }
  };
  const buttons = [el("button", { class: "primary" }, action), button("Close", () => box.close())];
  const form = el("form", { onsubmit }, el("h2", {}, title), content, problem);
  form.append(el("p", { class: "row" }, buttons));
  /** @type {HTMLDialogElement} */
  const box = el("dialog", { onclose: () => box.remove(), "aria-label": title }, form);
  document.body.append(box);
  box.showModal();
}

/** @param {number} ms */
export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
