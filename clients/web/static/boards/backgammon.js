// The backgammon board, with the viewer's home at the bottom right.

import { shape, times } from "../dom.js";
import { BAR, playSoFar, readPosition, waysOf } from "./checker_play.js";
import { at, blackOrWhite, die, disc, label, path, plate, playing, push, target, travelled } from "./shapes.js";

const [BAR_X, TRAY_X, EDGE] = [6, 13.25, 5];

/** The column of a seat's own point, and 1 or -1 for the lower or the upper half. */
function columnOf(/** @type {number} */ point, /** @type {boolean} */ isNear) {
  const half = isNear ? 1 : -1;
  if (point === 0 || point === BAR) return point ? [BAR_X, -half] : [TRAY_X, half];
  return point > 12 ? [point - 13 + Number(point > 18), -half] : [12 - point + Number(point < 7), half];
}

/** @param {number} point @param {boolean} isNear @param {number} level @param {number} count */
function placeOf(point, isNear, level, count) {
  const [x, half] = columnOf(point, isNear);
  return [x, half * (EDGE - level * Math.min(0.92, 3.7 / (count - 1 || 1)))];
}

function ground() {
  const point = (/** @type {number} */ n) => {
    const [x, half] = columnOf(n + 1, true);
    const corners = [
      [x - 0.5, half * 5.5],
      [x + 0.5, half * 5.5],
      [x, half],
    ];
    const triangle = shape("polygon", { class: `point-${n % 2}`, points: corners.join(" ") });
    return [triangle, at(x, half * 5.8, label(n + 1, 0.34, "on-frame"))];
  };
  const quarters = [2.5, 9.5].map((x) => at(x, 0, plate("baize", 6, 11, 0)));
  return [at(6.6, 0, plate("frame", 14.7, 12.2, 0.2)), quarters, at(TRAY_X, 0, plate("tray", 1, 11)), times(24, point)];
}

/** @param {Scene} scene @param {number} seat @param {number[]} counts */
function checkers(scene, seat, counts) {
  const [isNear, { move, ply }] = [seat === scene.side, scene.now];
  const ways = move && ply % 2 !== seat ? waysOf(move) : [];
  const stack = (/** @type {number} */ count, /** @type {number} */ point) => {
    const arrivals = ways.filter((way) => way[way.length - 1] === point);
    return times(count, (level) => {
      const [place, way] = [placeOf(point, isNear, level, count), arrivals[count - 1 - level]];
      const height = count > 5 && level === count - 1 && label(count, 0.45, seat ? "on-white" : "on-black");
      const checker = [blackOrWhite(seat, 0.45), height, way && disc("ring", 0.36)];
      if (!way || scene.wasPicked) return at(place[0], place[1], checker);
      const stops = way.slice(0, -1).map((stop) => placeOf(stop, isNear, counts[stop], counts[stop] + 1));
      return [path("trail on-baize", [...stops, place]), travelled(scene, checker, [...stops, place], 420)];
    });
  };
  return counts.map(stack);
}

/** @param {Scene} scene @param {ReturnType<typeof playSoFar>} play */
function choices(scene, { steps, move, sides }) {
  const { picks, pick } = scene;
  const made = picks.slice(0, picks.length & ~1);
  const [lifted, isNear] = [picks[made.length], scene.now.ply % 2 === scene.side];
  const nameOf = (/** @type {number} */ point) => (point === BAR ? "the bar" : point || "off");
  const column = (/** @type {number} */ point) => {
    const own = steps.filter(({ start }) => start === point);
    const arrival = steps.findLast(({ start, end }) => start === lifted && end === point);
    const [[x, half], count] = [columnOf(point, isNear), sides[0][point] + Number(Boolean(arrival))];
    const sign = arrival
      ? disc("dot landing", 0.24)
      : disc(point === lifted ? "ring lifted on-checker" : "ring able on-checker", 0.47);
    const area = [at(x, half * 3.1, plate("area", 1, 4.8)), at(x, placeOf(point, isNear, count - 1, count)[1], sign)];
    if (arrival) return target(`To ${nameOf(point)}`, () => pick([...picks, arrival.die]), area);
    const isForced = new Set(own.map(({ end }) => end)).size === 1;
    const next = point === lifted ? [] : isForced ? [point, own[own.length - 1].die] : [point];
    return own.length > 0 && target(`From ${nameOf(point)}`, () => pick([...made, ...next]), area);
  };
  return [
    times(BAR + 1, column),
    move && at(3.8, 0, playing(scene, move, push(move === "pass" ? "Pass" : "Done"))),
    made.length > 0 &&
      at(
        1.2,
        0,
        target("Undo", () => pick(made.slice(0, -2)), push("Undo")),
      ),
  ];
}

/** @type {Board} */
export const backgammon = {
  draw(scene) {
    const play = playSoFar(scene.now.position, scene.legal, scene.picks);
    const dice = play.dice.map((value, n) => at(10.05 + 1.1 * (n - play.dice.length / 2), 0, die(scene, value)));
    const sides = play.sides.map((counts, n) => checkers(scene, (scene.now.ply + n) % 2, counts));
    return { box: [-0.75, -6.1, 14.7, 12.2], shapes: [ground(), sides, dice, choices(scene, play)] };
  },
  piece: (seat) => blackOrWhite(seat),
  tally(line, seat) {
    const { position, ply } = line[line.length - 1];
    const counts = readPosition(position).sides[(ply + seat) % 2];
    return `${counts.reduce((pips, count, point) => pips + count * point, 0)} pips`;
  },
  words: ({ move }, before) => `${before.position.split(" ")[1]}: ${move}`,
};
