// The engine's opinion of a finished game: a chart, and the worst moves.

import { button, card, el, fill, quiet, shape } from "../dom.js";
import { payoffText, rounded, seatName } from "../words.js";

export class Review {
  element = el("div", { class: "review" });
  /** @type {Verdict[]} */
  verdicts = [];
  #goTo;

  /** @param {(ply: number) => void} goTo */
  constructor(goTo) {
    this.#goTo = goTo;
  }

  /** @param {number} ply @param {number} plies */
  showProgress(ply, plies) {
    fill(
      this.element,
      card("Review", el("progress", { value: ply, max: plies }), quiet(`Move ${Math.min(ply + 1, plies)} of ${plies}`)),
    );
  }

  /** @param {State} state @param {Frame[]} frames @param {Verdict[]} verdicts */
  show({ players, you, cost: puzzleCost, result }, frames, verdicts) {
    this.verdicts = verdicts;
    const [isPuzzle, isForPayoff] = [puzzleCost !== null, result?.objective === "payoff"];
    const mistake = (/** @type {Verdict} */ { seat, best, mistake, loss }, /** @type {number} */ ply) => {
      const harm = loss === null ? " No solution is left." : ` It is worse by ${rounded(loss)}.`;
      const cost = isPuzzle ? harm : isForPayoff ? ` It loses ${payoffText(loss ?? 0, 4)}.` : "";
      const text = `${ply + 1}. ${seatName(players, seat, you)} played ${frames[ply + 1].move}; ${best} was better.${cost}`;
      return (
        mistake &&
        el(
          "li",
          {},
          button(text, () => this.#goTo(ply), { class: "plain" }),
        )
      );
    };
    const mistakes = verdicts.map(mistake).filter(Boolean);
    const [{ worth, best }] = verdicts;
    const side = players.length > 2 || you.length === 1 ? (you[0] ?? 0) : 0;
    const name = seatName(players, side, you);
    const who = name === "You" ? "you" : name;
    const summary = isPuzzle
      ? el(
          "p",
          {},
          best === null
            ? "No solution was found, even from the start."
            : `The best solution found from the start comes to ${rounded(worth)}.`,
        )
      : isForPayoff
        ? this.#payoffs(side, who)
        : [this.#chart(side, players.length === 2), quiet(`Above the line is good for ${who}.`)];
    const list = mistakes.length ? el("ul", { class: "entries" }, mistakes) : quiet("No clear mistake was found.");
    fill(this.element, card("Review", summary, list));
  }

  /** A search tells a seat's payoff only at its own turns. @param {number} side @param {string} who */
  #payoffs(side, who) {
    const own = this.verdicts.filter(({ seat }) => seat === side).map(({ worth }) => worth);
    if (!own.length) return null;
    const [low, high] = [Math.min(...own), Math.max(...own)];
    const range = `from ${payoffText(low, 4)} to ${payoffText(high, 4)}`;
    const chart = this.#chart(side, false, [Math.min(low, 0), Math.max(high, 0)]);
    return [chart, quiet(`The payoff that ${who} could expect, ${range}. The line is at 0.`)];
  }

  /** @param {number} side @param {boolean} isZeroSum @param {number[]} range From the bottom to the top. */
  #chart(side, isZeroSum, [low, high] = [-1, 1]) {
    const y = (/** @type {number} */ worth) => 40 - (80 * (worth - low)) / (high - low || 1);
    const x = (/** @type {number} */ ply) => 4 + (292 * ply) / Math.max(this.verdicts.length - 1, 1);
    const points = this.verdicts.flatMap(({ seat, worth, mistake }, ply) =>
      seat === side || isZeroSum ? [{ x: x(ply), y: y(seat === side ? worth : -worth), mistake }] : [],
    );
    const onclick = (/** @type {MouseEvent} */ event) => {
      const { left, width } = /** @type {Element} */ (event.currentTarget).getBoundingClientRect();
      this.#goTo(Math.round(((event.clientX - left) / width) * (this.verdicts.length - 1)));
    };
    return shape(
      "svg",
      { class: "chart", viewBox: "0 -45 300 90", role: "img", "aria-label": "Who was ahead", onclick },
      [
        shape("line", { x1: 0, x2: 300, y1: y(0), y2: y(0) }),
        shape("polyline", { points: points.map(({ x, y }) => `${x},${y}`).join(" ") }),
        points.map(({ x, y, mistake }) => mistake && shape("circle", { cx: x, cy: y, r: 3 })),
      ],
    );
  }
}
