// The one table of drawings. A game that is not in it is shown by its own text.

import { el, shape } from "../dom.js";
import { backgammon } from "./backgammon.js";
import { nim, pig } from "./counting.js";
import { grid, route, tour } from "./maps.js";
import { coins, knapsack, tiles } from "./puzzles.js";
import { numbered } from "./shapes.js";
import { lineGame, othello } from "./squares.js";
import { star } from "./star.js";

/** @type {Record<string, Board>} */
const BOARDS = {
  tictactoe: lineGame(3, 1),
  tictactoe3d: lineGame(3, 3),
  qubic: lineGame(4, 4),
  nim,
  othello,
  "chinese-checkers": star,
  backgammon,
  pig,
  tiles,
  route,
  grid,
  coins,
  knapsack,
  tsp: tour,
};

/** @param {Description} game @returns {Board | undefined} */
export const boardOf = (game) => BOARDS[game.board ?? ""];

/**
 * Without a drawing, it is a `pre` that has the frame's text, if the frame has that.
 * @param {Description} game @param {Frame[]} line @param {Partial<Scene>} more
 */
export function drawn(game, line, more = {}) {
  const [now, before] = [line[line.length - 1], line[line.length - 2]];
  const still = { legal: [], side: 0, picks: [], isFresh: false, wasPicked: false, play() {}, pick() {} };
  const picture = boardOf(game)?.draw({ game, line, now, before, ...still, ...more });
  if (!picture)
    return el(
      "pre",
      { class: now.drawing?.includes("\n") ? "picture" : "picture one-line" },
      now.drawing ?? now.position,
    );
  const attributes = { class: "picture", viewBox: picture.box.join(" "), role: "group", "aria-label": "The board" };
  return shape("svg", attributes, picture.shapes);
}

/** @param {Description} game @param {number} seat */
export function seatIcon(game, seat) {
  const piece = boardOf(game)?.piece?.(seat, game.players) ?? numbered(seat);
  return (
    game.players > 1 && shape("svg", { class: "picture icon", viewBox: "-.5 -.5 1 1", "aria-hidden": "true" }, piece)
  );
}

/** @param {Description} game @param {Frame} frame @param {Frame} before */
export function moveWords(game, frame, before) {
  const rolls = frame.rolls?.length ? `, then a roll of ${frame.rolls.join(" and ")}` : "";
  const words = boardOf(game)?.words?.(frame, before) ?? `${frame.move}${rolls}`;
  return frame.generated ? `${words} (generated)` : words;
}

/** @param {Description} game @param {Frame[]} line @param {number} seat */
export function tallyOf(game, line, seat) {
  const { cost } = line[line.length - 1];
  const own = game.board || game.seats[seat] === `seat ${seat}` ? "" : game.seats[seat];
  return boardOf(game)?.tally?.(line, seat) ?? (cost == null ? own : `cost ${cost}`);
}
