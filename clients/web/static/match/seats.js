// The players' rows, with how each stands, and their clocks.

import { seatIcon, tallyOf } from "../boards/boards.js";
import { el, fill } from "../dom.js";
import { clockText, payoffText, playerName, rounded } from "../words.js";

const SHORT_MS = 5000;

/** @param {Result} result @param {number} seat */
function standing({ objective, payoffs, ranks, scores }, seat) {
  if (objective === "payoff") return payoffs && payoffText(payoffs[seat], 5);
  return ranks.length > 1 && (ranks.length > 2 ? `#${ranks[seat]}` : rounded(scores[seat]).replace("0.5", "½"));
}

export class Seats {
  element = el("div", { class: "seats" });
  #timer = 0;
  #match;
  #names;

  /** @param {import("./followed.js").Followed} match @param {string[]} names In place of the state's. */
  constructor(match, names = []) {
    this.#match = match;
    this.#names = names;
  }

  /** @param {Description} game @param {State} state @param {Frame[]} line */
  show(game, state, line) {
    const { result, to_move, you, out } = state;
    const row = (/** @type {string | null} */ name, /** @type {number} */ seat) => {
      const isOwn = you.length === 1 && you[0] === seat;
      const shown = isOwn && name?.startsWith("guest-") ? "You" : playerName(this.#names[seat] ?? name);
      const isTwin =
        game.players === 2 && state.players[0] === state.players[1] && name !== null && !this.#names.length;
      const notes = [
        isOwn && shown !== "You" && "you",
        isTwin && (seat ? "second" : "first"),
        game.players > 2 && out.includes(seat) && "out",
      ].filter(Boolean);
      const ending = result && result.reason !== "cancelled" && standing(result, seat);
      return el("div", { class: seat === to_move ? "seat to-move" : "seat" }, [
        seatIcon(game, seat),
        el(
          "span",
          { class: "name" },
          shown,
          notes.length > 0 && el("span", { class: "quiet" }, ` (${notes.join(", ")})`),
        ),
        el("span", { class: "tally" }, tallyOf(game, line, seat)),
        state.clock_ms && el("span", { class: "clock", role: "timer" }),
        ending && el("b", { class: "ending" }, ending),
      ]);
    };
    fill(this.element, state.players.map(row));
    this.#tick();
  }

  #tick() {
    const clocks = this.element.querySelectorAll(".clock");
    clocks.forEach((clock, seat) => {
      clock.textContent = clockText(this.#match.timeLeft(seat));
      clock.classList.toggle("short", this.#match.timeLeft(seat) < SHORT_MS);
    });
    clearTimeout(this.#timer);
    if (clocks.length && this.#match.state?.to_move !== null) {
      this.#timer = setTimeout(() => this.element.isConnected && this.#tick(), 100);
    }
  }
}
