// Chinese Checkers. A piece is picked up, and then put down.

import { shape, times } from "../dom.js";
import { at, disc, label, numbered, path, playing, target, travelled } from "./shapes.js";

const ROWS = [1, 2, 3, 4, 13, 12, 11, 10, 9, 10, 11, 12, 13, 4, 3, 2, 1];
const HOLES = ROWS.flatMap((count, row) =>
  times(count, (n) => ({
    name: String.fromCharCode(97 + row) + (n + 1),
    x: n - (count - 1) / 2,
    y: ((row - 8) * Math.sqrt(3)) / 2,
  })),
);
const NAMES = HOLES.map((hole) => hole.name);
/** Each seat's corner, clockwise from the top. */
const HOMES = ["", "", "03", "024", "0134", "01234", "012345"];

/** @param {number} x @param {number} y @param {number} sixths Clockwise. */
function turned(x, y, sixths) {
  const [sin, cos] = [Math.sin((sixths * Math.PI) / 3), Math.cos((sixths * Math.PI) / 3)];
  return [x * cos - y * sin, x * sin + y * cos];
}

/** A move names only its ends, so this finds the fewest hops between them. */
function hops(/** @type {string} */ marks, /** @type {number} */ start, /** @type {number} */ end) {
  const holeAt = (/** @type {number} */ x, /** @type {number} */ y) =>
    HOLES.findIndex((hole) => Math.hypot(hole.x - x, hole.y - y) < 0.1);
  const [ways, seen] = [[[start]], new Set([start, -1])];
  for (const way of ways) {
    const { x, y } = HOLES[way[way.length - 1]];
    if (way.includes(end)) return way;
    for (const [dx, dy] of times(6, (n) => turned(1, 0, n))) {
      const [over, onto] = [holeAt(x + dx, y + dy), holeAt(x + 2 * dx, y + 2 * dy)];
      if (!seen.has(onto) && marks[over] !== "-" && marks[onto] === "-") {
        seen.add(onto);
        ways.push([...way, onto]);
      }
    }
  }
  return [start, end];
}

/** @param {Scene} scene */
function draw(scene) {
  const [marks, [lifted]] = [scene.now.position, scene.picks];
  const homes = [...HOMES[scene.game.players]].map(Number);
  const turn = 3 - homes[scene.side];
  const places = HOLES.map(({ x, y }) => turned(x, y, turn));
  const [start, end] = (scene.now.move ?? "").split("-").map((name) => NAMES.indexOf(name));
  const way = start < 0 ? [] : scene.before ? hops(scene.before.position, start, end) : [start, end];
  const trail = way.map((hole) => places[hole]);
  const goal = (/** @type {number} */ home, /** @type {number} */ seat) => {
    const corners = [
      [0, 6.93],
      [1.5, 4.33],
      [-1.5, 4.33],
    ].map(([x, y]) => turned(x, y, home + turn));
    return shape("polygon", { class: `goal seat-${seat}`, points: corners.join(" ") });
  };
  const hole = (/** @type {string} */ name, /** @type {number} */ n) => {
    const piece = marks[n] !== "-" && numbered(Number(marks[n]), 0.4);
    const shown = piece || [disc("hole", 0.32), label(name, 0.26, "faint")];
    return n === end ? null : at(places[n][0], places[n][1], shown);
  };
  const choice = (/** @type {string} */ name, /** @type {number} */ n) => {
    const canMove = scene.legal.some((move) => move.startsWith(`${name}-`));
    const area = [disc("area", 0.5), disc(n === lifted ? "ring lifted" : "ring able", 0.46)];
    const made = canMove
      ? target(`Pick up ${name}`, () => scene.pick(n === lifted ? [] : [n]), area)
      : playing(scene, `${NAMES[lifted]}-${name}`, [disc("area", 0.5), disc("dot landing", 0.24)]);
    return made && at(places[n][0], places[n][1], made);
  };
  const moved = way.length > 0 && [numbered(Number(marks[end]), 0.4), disc("ring", 0.45)];
  return {
    box: [-6.7, -7.6, 13.4, 15.2],
    shapes: [
      homes.map(goal),
      path("trail", trail),
      NAMES.map(hole),
      moved && travelled(scene, moved, trail),
      NAMES.map(choice),
    ],
  };
}

/** @type {Board} */
export const star = { draw };
