// The list of moves, and the buttons and keys that step through it.

import { button, el, fill } from "../dom.js";
import { moveWords, seatIcon } from "./boards.js";

const MOST_LISTED = 400;

export class Stepper {
  /** @param {(ply: number) => void} goTo */
  constructor(goTo) {
    this.ply = 0;
    this.last = 0;
    this.goTo = (/** @type {number} */ ply) => goTo(Math.max(0, Math.min(ply, this.last)));
    /** @type {[string, string, string, () => number][]} */
    this.steps = [
      ["Home", "«", "The start", () => 0],
      ["ArrowLeft", "‹", "Previous move", () => this.ply - 1],
      ["ArrowRight", "›", "Next move", () => this.ply + 1],
      ["End", "»", "The latest move", () => this.last],
    ];
    const buttons = this.steps.map(([, sign, name, ply]) =>
      button(sign, () => this.goTo(ply()), { "aria-label": name, title: name }),
    );
    this.list = el("ol", { class: "moves", "aria-label": "Moves" });
    this.element = el("div", { class: "stepper" }, this.list, el("div", { class: "steps" }, buttons));
  }

  /** @param {Description} game @param {Frame[]} frames @param {number} ply @param {Verdict[]} verdicts */
  show(game, frames, ply, verdicts = []) {
    [this.ply, this.last] = [ply, frames.length - 1];
    const first = 1 + 2 * Math.floor(Math.max(ply - MOST_LISTED / 2, 0) / 2);
    const item = (/** @type {Frame} */ frame) => {
      const words = moveWords(game, frame, frames[frame.ply - 1]) + (verdicts[frame.ply - 1]?.mistake ? " ?" : "");
      const content = [el("small", {}, frame.ply), seatIcon(game, frame.seat ?? 0), el("span", {}, words)];
      return el(
        "li",
        {},
        button(content, () => this.goTo(frame.ply), { "aria-current": frame.ply === ply && "step", tabindex: -1 }),
      );
    };
    fill(this.list, frames.slice(first, first + MOST_LISTED).map(item));
    const current = /** @type {HTMLElement | null} */ (this.list.querySelector("[aria-current]"));
    this.list.scrollTop = (current?.offsetTop ?? 0) - this.list.clientHeight / 2;
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const step = this.steps.find(([key]) => key === event.key);
    const isTyping = /** @type {Element} */ (event.target).closest("input, textarea, dialog");
    if (!step || isTyping || event.defaultPrevented || event.altKey || event.metaKey) return;
    event.preventDefault();
    this.goTo(step[3]());
  }
}
