// The players' strengths, and the course of an SPRT.

import { el, shape, times } from "../static/dom.js";

/** @param {(number | string)[]} ends @param {string} stroke */
const rule = ([x1, y1, x2, y2], stroke = "var(--faint)", width = 1) =>
  shape("line", { x1, y1, x2, y2, stroke, "stroke-width": width });

/** @param {number | string} x @param {number | string} y @param {string} text @param {string} anchor */
const caption = (x, y, text, anchor) => shape("text", { x, y, "text-anchor": anchor }, text);

/** A value, and half its 95% interval. @param {Standing} standing */
function spanOf({ payoff, payoff_error, elo, elo_error, mu, sigma }) {
  if (payoff !== undefined) return [payoff ?? 0, payoff_error ?? 0];
  return elo === undefined ? [mu, 1.96 * sigma] : [elo, elo_error];
}

/** A name and an interval for each. @param {Standing[]} ranked */
export function strengthPlot(ranked) {
  const spans = ranked.map(spanOf);
  const ends = spans.flatMap(([value, error]) => [value - error, value + error]);
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  const x = (/** @type {number} */ value) => `${4 + (92 * (value - low)) / (high - low || 1)}%`;
  const step = 10 ** Math.floor(Math.log10(high - low || 1));
  const pitch = (high - low) / step > 5 ? 2 * step : (high - low) / step < 2 ? step / 2 : step;
  const ticks = times(9, (n) => (Math.ceil(low / pitch) + n) * pitch).filter((tick) => tick <= high);
  const strip = (/** @type {Content} */ parts) => shape("svg", { class: "plot" }, parts);
  const bar = (/** @type {number[]} */ [value, error]) => [
    ticks.map((tick) => rule([x(tick), 0, x(tick), "100%"])),
    rule([x(value - error), "50%", x(value + error), "50%"], "var(--accent)", 2),
    shape("circle", { cx: x(value), cy: "50%", r: 4, fill: "var(--accent)" }),
  ];
  const labels = ticks.map((tick) => caption(x(tick), "50%", String(Number(tick.toPrecision(6))), "middle"));
  return [spans.map((span, n) => [el("span", {}, ranked[n].name), strip(bar(span))]), el("span"), strip(labels)];
}

/** @param {{lower: number, upper: number}} bounds @param {number[]} history */
export function sprtPlot({ lower, upper }, history) {
  const [low, high] = [lower - 0.8, upper + 0.8];
  const y = (/** @type {number} */ llr) => (160 * (high - llr)) / (high - low);
  const points = [0, ...history].map((llr, n) => `${60 + (380 * n) / (history.length || 1)},${y(llr)}`).join(" ");
  const level = (/** @type {number} */ llr, /** @type {string} */ name) => [
    rule([60, y(llr), 440, y(llr)]),
    caption(54, y(llr), name, "end"),
  ];
  return shape("svg", { class: "plot", viewBox: "0 0 450 180", role: "img" }, [
    [level(upper, `H1 ${upper.toFixed(2)}`), level(0, "0"), level(lower, `H0 ${lower.toFixed(2)}`)],
    shape("polyline", { points, fill: "none", stroke: "var(--accent)", "stroke-width": 2 }),
    caption(440, 170, `${history.length} pairs`, "end"),
  ]);
}
