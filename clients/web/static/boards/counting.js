// Nim and Pig.

import { shape, times } from "../dom.js";
import { at, die, label, numbered, numbers, plate, playing, push } from "./shapes.js";

const MOST_STICKS = 24;

/** @type {Board} */
export const nim = {
  draw(scene) {
    const [piles, earlier] = [scene.now, scene.before ?? scene.now].map((f) => numbers(f.position));
    const width = Math.min(Math.max(7, ...numbers(scene.line[0].position)), MOST_STICKS);
    const row = (/** @type {number} */ count, /** @type {number} */ pile) => {
      const shown = Math.min(count, MOST_STICKS);
      // A click takes a stick and all those after it.
      const stick = (/** @type {number} */ n) => {
        const look = plate(n < shown ? "stick" : "stick taken", 0.26, 1.3, 0.13);
        const take = n < shown && playing(scene, `${pile + 1}-${shown - n}`, [plate("area", 0.9, 1.5), look]);
        if (take) take.classList.add("takes-rest");
        const place = take || shape("g", {}, look);
        place.setAttribute("transform", `translate(${n} 0)`);
        return place;
      };
      const name = [
        at(-1.6, -0.35, label(`pile ${pile + 1}`, 0.3, "faint")),
        at(-1.6, 0.2, label(count, 0.55, "strong")),
      ];
      return at(0, 1.7 * pile, name, times(Math.min(earlier[pile], MOST_STICKS), stick));
    };
    return { box: [-2.6, -0.9, width + 2.3, 1.7 * piles.length + 0.1], shapes: piles.map(row) };
  },
};

/** @type {Board} */
export const pig = {
  words: ({ move, rolls }) => (rolls?.length ? `${move}: ${rolls[0]}` : `${move}`),
  draw(scene) {
    const scores = numbers(scene.now.position);
    const [total, mover] = scores.splice(-2);
    const goal = Number(scene.game.options.find(({ name }) => name === "goal")?.value);
    const bar = (/** @type {string} */ look, /** @type {number} */ points) => {
      const width = 7 * Math.min(points / goal, 1);
      return at(1 + width / 2, 0, plate(look, width, 0.6));
    };
    const row = (/** @type {number} */ score, /** @type {number} */ seat) => {
      const bars = [seat === mover && bar("at-stake", score + total), bar("piece", score)];
      const figure = at(8.9, 0, label(`${score}/${goal}`, 0.36));
      return at(0, seat, numbered(seat), bar("square", goal), shape("g", { class: `seat-${seat}` }, bars), figure);
    };
    const [rolled, top] = [Number(scene.now.rolls?.at(-1) ?? 0), scores.length];
    const news = rolled === 1 ? "A 1: the turn is lost" : `${total} at stake`;
    return {
      box: [-0.7, -0.7, 10.4, top + 5.2],
      shapes: [
        scores.map(row),
        at(4.5, top + 0.9, die(scene, rolled, 1.7)),
        at(4.5, top + 2.4, label(news, 0.5, "strong")),
        at(3, top + 3.7, playing(scene, "roll", push("Roll"))),
        at(6, top + 3.7, playing(scene, "hold", push("Hold"))),
      ],
    };
  },
};
