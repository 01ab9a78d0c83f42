// The board that is played on: what has been picked, the hint, and the keyboard.

import { drawn } from "../boards/boards.js";
import { button, el, fill } from "../dom.js";

const MOST_BUTTONS = 300;
/** @type {Record<string, number[]>} */
const HEADINGS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @param {string} move */
const arrowOf = (move) => Object.keys(HEADINGS).find((key) => key.toLowerCase() === `arrow${move.toLowerCase()}`);

/** @param {Element} element */
function centreOf(element) {
  const { x, y, width, height } = element.getBoundingClientRect();
  return [x + width / 2, y + height / 2];
}

/** @typedef {{game: Description, line: Frame[], legal: string[], side: number, hint?: string | null,
 *   isLive?: boolean}} Showing */

export class BoardView {
  #picture = el("div", { class: "board" });
  /** For the moves that the picture has no one place for. */
  #buttons = el("div", { class: "legal", role: "group", "aria-label": "Legal moves" });
  element = el(
    "section",
    { class: "card stage", tabindex: 0, "aria-label": "Board", onkeydown: (event) => this.#press(event) },
    this.#picture,
    this.#buttons,
  );
  /** @type {Showing | undefined} */
  #showing;
  /** @type {number[]} */
  #picks = [];
  #pickedPly = -1;
  /** @type {number[] | undefined} */
  #cursor;
  #usesKeys = false;
  /** Whether the arrows make the moves of their names. */
  #isSteered = false;
  #play;

  /** @param {(move: string) => void} play */
  constructor(play) {
    this.#play = play;
    this.element.addEventListener("pointerdown", () => {
      this.#usesKeys = false;
    });
  }

  /** @param {Showing} showing */
  show(showing) {
    const [now, earlier] = [showing, this.#showing].map((shown) => shown?.line.at(-1));
    const isSame = now?.ply === earlier?.ply && now?.position === earlier?.position;
    if (!isSame) this.#picks = [];
    this.#showing = showing;
    this.#picture.dataset.board = showing.game.board ?? "";
    this.#draw(now?.ply === (earlier?.ply ?? -2) + 1);
  }

  /** Ends with the animations. */
  settled() {
    return Promise.allSettled(this.#picture.getAnimations({ subtree: true }).map(({ finished }) => finished));
  }

  /** Until the answer comes, there is nothing to click. */
  disarm() {
    if (this.element.contains(document.activeElement)) this.element.focus({ preventScroll: true });
    for (const target of this.#picture.querySelectorAll(".target")) target.remove();
    fill(this.#buttons);
  }

  /** @param {boolean} isFresh */
  #draw(isFresh) {
    if (!this.#showing) return;
    const { game, line, legal, side, hint } = this.#showing;
    const hadFocus = this.element.contains(document.activeElement);
    const play = (/** @type {string} */ move) => {
      this.#pickedPly = this.#picks.length ? line.length : -1;
      this.#play(move);
    };
    const pick = (/** @type {number[]} */ picks) => {
      this.#picks = picks;
      this.#draw(false);
    };
    const wasPicked = this.#pickedPly === line.length - 1;
    fill(this.#picture, drawn(game, line, { legal, side, picks: this.#picks, isFresh, wasPicked, play, pick }));
    const onBoard = new Set(
      [...this.#picture.querySelectorAll("[data-move]")].map((target) => target.getAttribute("data-move")),
    );
    const isSteered = game.players === 1 && game.objective === "payoff" && legal.every(arrowOf);
    const keyOf = (/** @type {string} */ move) => isSteered && arrowOf(move);
    if (legal.length) this.#isSteered = isSteered;
    const others = legal.filter((move, n) => !onBoard.has(move) && (n < MOST_BUTTONS || move === hint));
    fill(
      this.#buttons,
      others.map((move) =>
        button(move === "pass" ? "Pass" : move, () => this.#play(move), {
          "data-move": move,
          "data-key": keyOf(move),
          class: "target",
        }),
      ),
    );
    if (legal.length > MOST_BUTTONS) this.#buttons.prepend(this.#entry(legal.length));
    for (const target of this.#targets())
      target.classList.toggle("hinted", Boolean(hint) && target.dataset.move === hint);
    if (hadFocus) this.element.focus({ preventScroll: true });
    if (hadFocus && this.#usesKeys) this.#focusNearest([0, 0]);
  }

  /** @param {number} count */
  #entry(count) {
    const input = el("input", { placeholder: `Type any of ${count} moves`, "aria-label": "Your move" });
    const onsubmit = (/** @type {Event} */ event) => {
      event.preventDefault();
      this.#play(input.value);
    };
    return el("form", { onsubmit }, input);
  }

  #targets() {
    return /** @type {HTMLElement[]} */ ([...this.element.querySelectorAll(".target")]);
  }

  /** Of the targets that lie this way from the cursor; of all, if it is no way. @param {number[]} heading */
  #focusNearest([dx, dy]) {
    const [x, y] = this.#cursor ?? centreOf(this.#picture);
    const distances = this.#targets().map((target) => {
      const [right, down] = centreOf(target).map((at, axis) => at - [x, y][axis]);
      const [along, across] = [right * dx + down * dy, Math.abs(right * dy - down * dx)];
      if (!dx && !dy) return Math.hypot(right, down) * (this.#picture.contains(target) ? 1 : 1000);
      return along > 2 ? along + 2 * across : Infinity;
    });
    const least = Math.min(...distances);
    if (least < Infinity) this.#targets()[distances.indexOf(least)].focus({ preventScroll: !dx && !dy });
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const [focused, targets] = [/** @type {HTMLElement} */ (event.target), this.#targets()];
    const isOnTarget = targets.includes(focused);
    const isPush = isOnTarget && ["Enter", " "].includes(event.key);
    const pushed = isPush ? focused : targets.find(({ dataset }) => dataset.key === event.key);
    const steers = this.#usesKeys || isOnTarget || event.key === "ArrowUp" || event.key === "ArrowDown";
    if (focused.tagName === "INPUT" || event.altKey || event.metaKey) return;
    if (isOnTarget) this.#cursor = centreOf(focused);
    if (pushed) pushed.dispatchEvent(new MouseEvent("click"));
    else if (event.key in HEADINGS && this.#isSteered && this.#showing?.isLive) event.preventDefault();
    else if (event.key in HEADINGS && steers && targets.length)
      this.#focusNearest(isOnTarget ? HEADINGS[event.key] : [0, 0]);
    else return;
    this.#usesKeys = true;
    if (pushed && this.#picks.length) this.#focusNearest([0, 0]);
    event.preventDefault();
  }
}
