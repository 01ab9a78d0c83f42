// Messages above the page.

import { button, byId, el, fill } from "./dom.js";
import { Lost } from "./link.js";
import { capitalised } from "./words.js";

/** @param {Content} text @param {Content[]} buttons */
export const banner = (text, ...buttons) => el("div", { class: "banner" }, el("span", {}, text), buttons);

/** @type {(text?: string) => void} Nothing takes the notice away. */
export const notify = (text = "") =>
  fill(
    byId("notice"),
    text !== "" &&
      banner(
        text,
        button("×", () => notify(), { "aria-label": "Dismiss" }),
      ),
  );

/** A lost connection has a banner of its own. @param {Error} error */
export function complain(error) {
  if (!(error instanceof Lost)) notify(capitalised(error.message));
}
