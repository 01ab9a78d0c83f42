// Sliding tiles, coins and the knapsack.

import { times } from "../dom.js";
import { counted, rounded } from "../words.js";
import { at, disc, dropped, label, numbers, plate, playing, push, travelled } from "./shapes.js";

/** The blank's way, and the key for the tile, which goes the other way. */
const SLIDES = /** @type {const} */ ([
  ["u", 0, -1, "ArrowDown"],
  ["d", 0, 1, "ArrowUp"],
  ["l", -1, 0, "ArrowRight"],
  ["r", 1, 0, "ArrowLeft"],
]);
const [COINS_A_ROW, MOST_COINS, ITEMS_SHOWN] = [6, 30, 9];

/** @param {Frame[]} line */
const movesMade = (line) => line[line.length - 1].ply;

/** @type {Board} */
export const tiles = {
  draw(scene) {
    const [now, earlier] = [scene.now, scene.before ?? scene.now].map((f) => numbers(f.position));
    const side = Math.sqrt(now.length);
    const placeOf = (/** @type {number} */ cell) => [cell % side, Math.floor(cell / side)];
    const tile = (/** @type {number} */ number, /** @type {number} */ cell) => {
      const [from, [x, y]] = [earlier.indexOf(number), placeOf(cell)];
      const face = [plate(from === cell ? "tile" : "tile last", 0.92), label(number, 0.4, "on-white strong")];
      if (!number) return null;
      return from === cell ? at(x, y, face) : travelled(scene, face, [placeOf(from), [x, y]], 120);
    };
    const [x, y] = placeOf(now.indexOf(0));
    const slides = SLIDES.map(([move, dx, dy, key]) => {
      const sign = at(-0.36 * dx, -0.36 * dy, disc("dot on-tile", 0.04));
      return at(x + dx, y + dy, playing(scene, move, [plate("area", 0.92), sign], key));
    });
    const frame = at((side - 1) / 2, (side - 1) / 2, plate("frame", side + 0.16));
    return { box: [-0.6, -0.6, side + 0.2, side + 0.2], shapes: [frame, now.map(tile), slides] };
  },
  tally: (line) => counted(movesMade(line), "move"),
};

/** @type {Board} */
export const coins = {
  draw(scene) {
    const [amount, , ...kinds] = scene.now.position.trim().split(" ");
    const rows = Math.ceil(Math.max(kinds.length, 1) / COINS_A_ROW);
    const face = (/** @type {string} */ worth, /** @type {number} */ r) => [
      disc("coin", r),
      label(worth, r * Math.min(0.8, 2.6 / worth.length), "on-white strong"),
    ];
    const kind = (/** @type {string} */ text, /** @type {number} */ n) => {
      const [worth, stock] = text.split("x");
      const x = 1.6 * ((n % COINS_A_ROW) - (Math.min(kinds.length, COINS_A_ROW) - 1) / 2);
      const choice = playing(scene, worth, [disc("area", 0.72), disc("ring able", 0.72)]);
      const left = stock && at(0, 0.95, label(`${stock} left`, 0.28, "faint"));
      return at(x, 1.8 + 2 * Math.floor(n / COINS_A_ROW), face(worth, 0.65), left, choice);
    };
    const paid = scene.line.flatMap(({ move }) => move ?? []).slice(-MOST_COINS);
    const pile = paid.map((worth, n) => {
      const coin = n === paid.length - 1 ? dropped(scene, [face(worth, 0.4), disc("ring", 0.44)]) : face(worth, 0.4);
      return at(0.95 * ((n % 10) - (Math.min(paid.length, 10) - 1) / 2), 2 * rows + 2.2 + Math.floor(n / 10), coin);
    });
    const heading = paid.length > 0 && at(0, 2 * rows + 1.4, label("paid", 0.32, "faint"));
    const height = 2 * rows + 2.8 + Math.ceil(Math.max(paid.length, 1) / 10);
    return {
      box: [-5, -1, 10, height],
      shapes: [
        at(0, -0.25, label(`${amount} to pay`, 0.8, "strong")),
        at(0, 0.6, label("Pay the larger coins first.", 0.3, "faint")),
        kinds.map(kind),
        heading,
        pile,
      ],
    };
  },
  tally: (line) => counted(movesMade(line), "coin"),
};

/** @param {Frame[]} line */
function packing(line) {
  const [capacity, ...words] = line[0].position.split(" ");
  const items = words.map((word, n) => {
    const [number, value, weight] = word.split(/[:/]/).map(Number);
    return { number, value, weight, choice: line[n + 1]?.move?.split("-")[0] };
  });
  const worth = items.reduce((sum, item) => sum + (item.choice === "take" ? item.value : 0), 0);
  return { capacity: Number(capacity), items, worth, room: Number.parseFloat(line[line.length - 1].position) };
}

/** @type {Board} */
export const knapsack = {
  draw(scene) {
    const { capacity, items, room } = packing(scene.line);
    const [next, count] = [scene.line.length - 1, Math.min(items.length, ITEMS_SHOWN)];
    const first = Math.min(Math.max(next - 3, 0), items.length - count);
    const row = (/** @type {number} */ n) => {
      const { number, value, weight, choice } = items[first + n];
      const decided =
        choice &&
        at(7.9, 0, label(choice === "take" ? "✓ taken" : "✗ left", 0.36, choice === "take" ? "strong" : "faint"));
      return at(0, 2 + 1.1 * n, [
        at(5, 0, plate(first + n === next ? "square last" : "square", 10, 1)),
        [`item ${number}`, `worth ${value}`, `weighs ${weight}`].map((text, k) =>
          at(0.9 + 2 * k, 0, label(text, 0.34)),
        ),
        decided,
        at(7, 0, playing(scene, `take-${number}`, push("Take", 1.8))),
        at(8.95, 0, playing(scene, `skip-${number}`, push("Leave", 1.8))),
      ]);
    };
    const used = capacity ? 10 * (1 - room / capacity) : 0;
    const gauge = [at(5, 0.8, plate("square", 10, 0.5)), at(used / 2, 0.8, plate("push", used, 0.5))];
    const heading = at(5, 0, label(`Room for ${room} of ${capacity}`, 0.5, "strong"));
    return { box: [-0.1, -0.6, 10.2, 2.2 + 1.1 * count], shapes: [heading, gauge, times(count, row)] };
  },
  tally: (line) => `worth ${rounded(packing(line).worth)}`,
};
