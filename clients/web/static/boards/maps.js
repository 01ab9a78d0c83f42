// The puzzles that travel: a grid, a road map and a tour.

import { shape, times } from "../dom.js";
import { rounded } from "../words.js";
import { at, disc, label, path, plate, playing, travelled } from "./shapes.js";

/** @type {Record<string, string>} */
const KEYS = { n: "ArrowUp", s: "ArrowDown", w: "ArrowLeft", e: "ArrowRight" };
const MOST_NAMED = 40;

/** @param {Frame[]} line */
const tally = (line) => `length ${rounded(line[line.length - 1].cost ?? 0)}`;

/** The way so far, and the traveller at its end. @param {Scene} scene @param {number[][]} way */
const journey = (scene, way, r = 0.3) => [
  path("trail bold", way),
  travelled(scene, disc("traveller", r), way.slice(-2), 160),
];

/** @param {number} r */
const flag = (r) => [disc("goal-ring", r), disc("goal-ring", r / 2.2)];

/** @type {Board} */
export const grid = {
  draw(scene) {
    const placeIn = (/** @type {string} */ text) => text.split(" ", 1)[0].split(",").map(Number);
    const [here, goal, map] = scene.now.position.split(" ");
    const squares = map.split("/").map((row) => (row.includes(",") ? row.split(",").slice(0, -1) : [...row]));
    const rows = squares.map((row) => row.map((square) => square[0]).join(""));
    const weights = squares.flatMap((row, top) =>
      row.flatMap((square, left) => (/\d/.test(square) ? [at(left, top, label(square, 0.4, "faint"))] : [])),
    );
    const [[x, y], [goalX, goalY]] = [placeIn(here), placeIn(goal)];
    const [width, height] = [rows[0].length, rows.length];
    const walls = rows.flatMap((row, top) =>
      [...row.matchAll(/@+/g)].map((run) => `M${run.index - 0.5} ${top - 0.5}h${run[0].length}v1h-${run[0].length}z`),
    );
    const step = (/** @type {string} */ move) => {
      const along = (/** @type {string} */ ends) => Number(move.includes(ends[1])) - Number(move.includes(ends[0]));
      return at(x + along("we"), y + along("ns"), playing(scene, move, [plate("area"), disc("dot", 0.14)], KEYS[move]));
    };
    return {
      box: [-0.5, -0.5, width, height],
      shapes: [
        at((width - 1) / 2, (height - 1) / 2, plate("square", width, height)),
        shape("path", { class: "wall", d: walls.join("") }),
        weights,
        at(goalX, goalY, flag(0.36)),
        journey(
          scene,
          scene.line.map(({ position }) => placeIn(position)),
        ),
        scene.legal.map(step),
      ],
    };
  },
  tally,
};

/** @param {number[]} from @param {number[]} to @param {string} length */
function road(from, to, length, share = 0.5) {
  const [x, y] = from.map((start, axis) => start + share * (to[axis] - start));
  return [path("road", [from, to]), length && at(x, y, label(length, 0.3, "faint halo"))];
}

/** @type {Board} */
export const route = {
  draw(scene) {
    const { places, roads } = /** @type {RoadMap} */ (scene.game.map);
    const spans = [1, 2].map((axis) => Math.max(...places.map((place) => Number(place[axis]))));
    const scale = 13 / (Math.max(...spans) || 1);
    const points = places.map(([, x, y]) => [scale * x, scale * y]);
    const numberOf = (/** @type {string} */ name) => places.findIndex(([other]) => other === name);
    const tripIn = (/** @type {Frame} */ { position }) =>
      position
        .split(";")[0]
        .split(/ to (.*)/, 2)
        .map(numberOf);
    const [here, goal] = tripIn(scene.now);
    const way = scene.line.map((frame) => points[tripIn(frame)[0]]);
    const isSmall = places.length <= MOST_NAMED;
    const town = (/** @type {[string, number, number]} */ [name], /** @type {number} */ n) => {
      const choice = playing(scene, name, [disc("area", 0.6), disc("ring able", 0.3)]);
      const isNamed = isSmall || choice || n === here || n === goal;
      const text = isNamed && at(0, -0.5, label(name, 0.4, "halo"));
      return at(points[n][0], points[n][1], n === goal ? flag(0.28) : disc("town", 0.12), text, choice);
    };
    const drawn = roads.filter(
      ([a, b]) => a === here || (b !== here && (a < b || !roads.some(([c, d]) => c === b && d === a))),
    );
    const lines = drawn.map(([a, b, length]) =>
      road(points[a], points[b], isSmall || a === here ? rounded(length) : ""),
    );
    return {
      box: [-1.2, -1, scale * spans[0] + 2.4, scale * spans[1] + 1.8],
      shapes: [journey(scene, way, 0.22), lines, places.map(town)],
    };
  },
  tally,
};

/** @type {Board} */
export const tour = {
  draw(scene) {
    const visitedIn = (/** @type {Frame} */ { position }) => position.split(" after ")[1]?.split(" ").map(Number) ?? [];
    const [matrix, ends = "0 to 0"] = scene.now.position.split(" after ")[0].split(" from ");
    const rows = matrix.split(" / ");
    // A free start or end is "any", which is no number.
    const [start, home] = ends.split(" to ").map(Number);
    const hereIn = (/** @type {Frame} */ frame) => visitedIn(frame).at(-1) ?? start;
    const [here, visited] = [hereIn(scene.now), new Set(visitedIn(scene.now))];
    if (start >= 0 && start !== home) visited.add(start);
    const lengths = rows[here]?.split(" ");
    const radius = Math.max(4, rows.length / 6);
    const points = times(rows.length, (n) =>
      [Math.sin, Math.cos].map((f, axis) => (axis ? -radius : radius) * f((2 * Math.PI * n) / rows.length)),
    );
    const isNext = (/** @type {number} */ n) =>
      !visited.has(n) && lengths?.[n] !== "-" && (n !== home || visited.size === rows.length - 1);
    const city = (/** @type {number[]} */ [x, y], /** @type {number} */ n) => {
      const look = visited.has(n) ? "hole" : "tile";
      const face = [
        n !== home ? disc(look, 0.4) : plate(look, 0.8),
        label(n, 0.38, visited.has(n) ? "faint" : "on-white"),
      ];
      return at(x, y, face, playing(scene, String(n), [disc("area", 0.55), disc("ring able", 0.52)]));
    };
    const roads = points.map((point, n) => lengths && isNext(n) && road(points[here], point, lengths[n], 0.7));
    const way = scene.line.map((frame) => points[hereIn(frame)]).filter(Boolean);
    const trail = way.length ? journey(scene, way, 0.58) : [];
    const edge = radius + 0.8;
    return { box: [-edge, -edge, 2 * edge, 2 * edge], shapes: [roads, trail, points.map(city)] };
  },
  tally,
};
