// A backgammon move, built one checker at a time. It must end as one of the server's legal moves.

import { times } from "../dom.js";

export const BAR = 25;

/**
 * The counts of the mover and of the other side, each from its own off (0) to its bar.
 * @typedef {[number[], number[]]} Sides
 */

/** @param {string} position @returns {{sides: Sides, dice: number[]}} */
export function readPosition(position) {
  const [id, roll = ""] = position.split(" ");
  const bits = [...atob(id)].flatMap((byte) => times(8, (n) => (byte.charCodeAt(0) >> n) & 1));
  const runs = bits
    .join("")
    .split("0")
    .map((run) => run.length);
  const side = (/** @type {number} */ first) => {
    const points = runs.slice(first, first + BAR);
    return [15 - points.reduce((sum, count) => sum + count), ...points];
  };
  const dice = /^\d\d$/.test(roll) ? [...roll].map(Number) : [];
  return { sides: [side(BAR), side(0)], dice: dice[0] === dice[1] ? [...dice, ...dice] : dice };
}

/** The points that each checker of a written move stops at. @param {string} move */
export function waysOf(move) {
  return (move === "pass" ? [] : move.split(" ")).flatMap((word) => {
    const [way, count = "1"] = word.replaceAll("*", "").split(/[()]/);
    const points = way.split("/").map((name) => (name === "bar" ? BAR : Number(name) || 0));
    return times(Number(count), () => points);
  });
}

/** @param {Sides} sides @param {number} start @param {number} end @returns {Sides} */
function moved(sides, start, end) {
  const [own, other] = sides.map((side) => [...side]);
  own[start]--;
  own[end]++;
  if (end && other[BAR - end]) [other[BAR - end], other[BAR]] = [0, other[BAR] + 1];
  return [own, other];
}

/** @param {Sides} sides @param {number} start @param {number} die */
function canStep([own, other], start, die) {
  const rearmost = own.findLastIndex((count) => count > 0);
  if (!own[start] || (rearmost === BAR && start !== BAR)) return false;
  if (start > die) return other[BAR - start + die] < 2;
  return rearmost <= 6 && (start === die || start === rearmost);
}

/** @param {number[]} dice @param {number} die */
const without = (dice, die) => dice.filter((_, n) => n !== dice.indexOf(die));

/**
 * @param {string} position @param {string[]} legal
 * @param {number[]} picks A point and a die for each checker moved so far.
 */
export function playSoFar(position, legal, picks) {
  let { sides, dice } = readPosition(position);
  const resultOf = (/** @type {string} */ move) => {
    const legs = waysOf(move).flatMap((way) => way.slice(1).map((end, n) => [way[n], end]));
    return legs.reduce((now, [start, end]) => moved(now, start, end), sides).join();
  };
  const moves = new Map(legal.map((move) => [resultOf(move), move]));
  for (let n = 1; n < picks.length; n += 2) {
    sides = moved(sides, picks[n - 1], Math.max(picks[n - 1] - picks[n], 0));
    dice = without(dice, picks[n]);
  }
  /** @param {Sides} now @param {number[]} left @returns {{start: number, die: number, end: number}[]} */
  const stepsFrom = (now, left) =>
    [...new Set(left)].flatMap((die) =>
      times(BAR, (n) => ({ start: n + 1, die, end: Math.max(n + 1 - die, 0) })).filter(
        ({ start, end }) => canStep(now, start, die) && canEnd(moved(now, start, end), without(left, die)),
      ),
    );
  /** @param {Sides} now @param {number[]} left */
  const canEnd = (now, left) => moves.has(now.join()) || stepsFrom(now, left).length > 0;
  return { sides, dice, steps: legal.length ? stepsFrom(sides, dice) : [], move: moves.get(sides.join()) };
}
