// Tic-tac-toe of each size, and Othello.

import { times } from "../dom.js";
import { animated, at, blackOrWhite, disc, dropped, label, numbered, path, plate, playing } from "./shapes.js";

const LETTERS = "abcdefgh";

/** @param {number} side */
const coordinates = (side, size = 0.26) =>
  times(side, (n) => [
    at(n, -0.5 - size, label(LETTERS[n], size, "faint")),
    at(-0.5 - size, n, label(n + 1, size, "faint")),
  ]);

/** @param {number} seat */
function mark(seat) {
  const stroke = (/** @type {number} */ y) =>
    path("cross", [
      [-0.26, -y],
      [0.26, y],
    ]);
  return seat ? disc("nought", 0.28) : [stroke(0.26), stroke(-0.26)];
}

/** The cells of a full line through this one, for marking a win. */
function fullLine(/** @type {string} */ marks, /** @type {number} */ cell, /** @type {number} */ side) {
  const place = times(3, (axis) => Math.floor(cell / side ** axis) % side);
  const lines = times(27, (heading) => {
    const ways = times(3, (axis) => Math.floor(heading / 3 ** axis) % 3);
    const along = (/** @type {number} */ n) =>
      ways.reduce((sum, way, axis) => sum + [place[axis], n, side - 1 - n][way] * side ** axis, 0);
    return times(side, along);
  });
  return lines.slice(1).find((line) => line.includes(cell) && line.every((n) => marks[n] === marks[cell]));
}

/** @param {number} side @param {number} layers @returns {Board} */
export function lineGame(side, layers) {
  const [columns, pitch] = [layers === 4 ? 2 : layers, side + 0.7];
  const size = layers > 1 ? 0.28 : 0.14;
  /** @param {number} cell */
  const nameOf = (cell) =>
    `${layers > 1 ? Math.floor(cell / side ** 2) + 1 : ""}${LETTERS[cell % side]}${(Math.floor(cell / side) % side) + 1}`;
  /** @param {Scene} scene */
  function draw(scene) {
    const marks = scene.now.position;
    const last = times(marks.length, nameOf).indexOf(scene.now.move ?? "");
    const won = last < 0 ? undefined : fullLine(marks, last, side);
    const square = (/** @type {number} */ cell) => {
      const piece = marks[cell] !== "-" && mark("XO".indexOf(marks[cell]));
      const look = won?.includes(cell) ? "square won" : cell === last ? "square last" : "square";
      const free = playing(scene, nameOf(cell), [plate("area", 0.93), disc("dot", 0.05)]);
      const content = [plate(look, 0.93), cell === last ? dropped(scene, piece) : piece, free];
      return at(cell % side, Math.floor(cell / side) % side, content);
    };
    const layer = (/** @type {number} */ n) => [
      coordinates(side, size),
      layers > 1 && at(-0.8, -0.8, label(n + 1, 0.42, "strong")),
      times(side ** 2, (cell) => square(n * side ** 2 + cell)),
    ];
    const edge = 0.5 + 2 * size;
    const length = (/** @type {number} */ count) => count * pitch - 1.2 + edge;
    return {
      box: [-edge, -edge, length(columns), length(layers / columns)],
      shapes: times(layers, (n) => at((n % columns) * pitch, Math.floor(n / columns) * pitch, layer(n))),
    };
  }
  return { draw, piece: mark };
}

/** @param {number} seat @param {number} players */
const othelloDisc = (seat, players) => (players === 2 ? blackOrWhite(seat) : numbered(seat));

/** @param {string} mark */
const ownerOf = (mark) => Math.max("XO".indexOf(mark), "012345".indexOf(mark));

/** @param {Scene} scene @param {number} cell */
function othelloSquare(scene, cell) {
  const name = LETTERS[cell % 8] + (Math.floor(cell / 8) + 1);
  const [owner, earlier] = [scene.now, scene.before ?? scene.now].map((f) => ownerOf(f.position[cell]));
  const piece = (/** @type {number} */ seat) => othelloDisc(seat, scene.game.players);
  const turned = (/** @type {number[]} */ widths) => widths.map((x) => ({ transform: `scaleX(${x})` }));
  if (owner < 0) return playing(scene, name, [plate("area", 0.96), disc("dot on-felt", 0.13)]);
  if (name === scene.now.move) return dropped(scene, [piece(owner), disc("ring", 0.45)]);
  if (earlier < 0 || earlier === owner || !scene.isFresh) return piece(owner);
  const back = animated(scene, piece(earlier), turned([1, 0, 0]), 320);
  back.setAttribute("transform", "scale(0)");
  return [back, animated(scene, piece(owner), turned([0, 0, 1]), 320)];
}

/** @type {Board} */
export const othello = {
  draw: (scene) => ({
    box: [-1, -1, 8.6, 8.6],
    shapes: [
      at(3.5, 3.5, plate("felt-edge", 8.1)),
      coordinates(8, 0.27),
      times(64, (n) => at(n % 8, n >> 3, plate("felt", 0.96, 0.96, 0.03), othelloSquare(scene, n))),
    ],
  }),
  piece: othelloDisc,
  tally: (line, seat) =>
    String([...line[line.length - 1].position.slice(0, 64)].filter((m) => ownerOf(m) === seat).length),
};
