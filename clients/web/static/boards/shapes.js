// What the boards are made of. Places are centres, and colours come from boards.css.

import { shape } from "../dom.js";

const STILL = matchMedia("(prefers-reduced-motion: reduce)");
const PIPS = ["", "4", "08", "048", "0268", "02468", "023568"];

/** @param {string} text */
export const numbers = (text) => text.split(" ").map(Number);

/** @param {number} x @param {number} y @param {Content[]} content */
export const at = (x, y, ...content) => shape("g", { transform: `translate(${x} ${y})` }, content);

/** @param {string} look @param {number} width @param {number} height @param {number} rx */
export const plate = (look, width = 1, height = width, rx = 0.08) =>
  shape("rect", { class: look, x: -width / 2, y: -height / 2, width, height, rx });

/** @param {string} look @param {number} r */
export const disc = (look, r = 0.41) => shape("circle", { class: look, r });

/** @param {string} look @param {number[][]} points */
export const path = (look, points) => shape("polyline", { class: look, points: points.join(" ") });

/**
 * Scaled down, since browsers enlarge a tiny font.
 * @param {string | number} text @param {number} size @param {string} look
 */
export const label = (text, size = 0.4, look = "") =>
  shape("text", { class: look, transform: `scale(${size / 20})` }, text);

/** @param {number} seat @param {number} r */
export const numbered = (seat, r = 0.41) =>
  shape("g", { class: `seat-${seat % 6}` }, disc("piece", r), label(seat, 1.15 * r, "on-piece"));

/** @param {number} seat @param {number} r */
export const blackOrWhite = (seat, r = 0.41) => disc(seat ? "white" : "black", r);

/** Plays a whole move, if that is legal. The first shape is the area to click. */
export function playing(
  /** @type {Scene} */ scene,
  /** @type {string} */ move,
  /** @type {Content} */ content,
  /** @type {string | undefined} */ key = undefined,
) {
  if (!scene.legal.includes(move)) return null;
  const made = target(move, () => scene.play(move), content);
  made.setAttribute("data-move", move);
  if (key) made.setAttribute("data-key", key);
  return made;
}

/** @param {string} name @param {() => void} onclick @param {Content} content */
export const target = (name, onclick, content) =>
  shape("g", { class: "target", role: "button", tabindex: 0, "aria-label": name, onclick }, content);

/** @param {string} text @param {number} width */
export const push = (text, width = 2.4) => [plate("push", width, 0.9, 0.2), label(text, 0.42, "on-push")];

/** @param {Scene} scene @param {Content} content @param {Keyframe[]} keyframes @param {number} duration */
export function animated(scene, content, keyframes, duration = 240) {
  const group = shape("g", {}, content);
  if (scene.isFresh && !STILL.matches) group.animate(keyframes, { duration, easing: "ease-in-out" });
  return group;
}

/** @param {Scene} scene @param {Content} content */
export const dropped = (scene, content) =>
  animated(scene, content, [{ transform: "scale(1.25)" }, { transform: "scale(1)" }]);

/** Comes by way of these places to the last of them. */
export function travelled(
  /** @type {Scene} */ scene,
  /** @type {Content} */ content,
  /** @type {number[][]} */ way,
  stepMs = 240,
) {
  const [endX, endY] = way[way.length - 1];
  const keyframes = way.map(([x, y]) => ({ transform: `translate(${x - endX}px, ${y - endY}px)` }));
  return at(endX, endY, animated(scene, content, keyframes, stepMs * Math.sqrt(way.length - 1)));
}

/** @param {Scene} scene @param {number} value @param {number} size */
export function die(scene, value, size = 0.9) {
  const pitch = size * 0.27;
  const pip = (/** @type {string} */ place) =>
    at(((+place % 3) - 1) * pitch, (Math.floor(+place / 3) - 1) * pitch, disc("pip", size * 0.09));
  const face = [plate("die", size, size, size * 0.18), [...PIPS[value]].map(pip)];
  const tumble = [{ transform: "rotate(-200deg) scale(.4)" }, { transform: "none", offset: 0.6 }];
  return animated(scene, shape("g", { role: "img", "aria-label": `a ${value}` }, face), tumble, 480);
}
