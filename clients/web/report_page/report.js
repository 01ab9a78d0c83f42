// Fills the report from its data.

import { drawn, seatIcon, tallyOf } from "../static/boards/boards.js";
import { Stepper } from "../static/boards/stepper.js";
import { byId, el, fill, table } from "../static/dom.js";
import { counted, gameTitle, resultText } from "../static/words.js";
import { sprtPlot, strengthPlot } from "./plots.js";

/** @type {ReportData} */
const data = JSON.parse(byId("data").textContent ?? "");
const ranked = data.players.map((player, index) => ({ ...player, index })).sort((a, b) => a.rank - b.rank);
const chooser = /** @type {HTMLSelectElement} */ (byId("games"));
const stepper = new Stepper(showPly);
/** By game: who forfeited, and the element that says why. @type {Map<number, [string, HTMLElement][]>} */
const explanations = new Map();

/** @param {string} name @param {number} index */
function forfeitsOf(name, index) {
  const own = data.forfeits.filter(([who]) => who === name);
  const keyOf = (/** @type {(typeof own)[0]} */ row) => row.slice(3).join();
  const explain = (/** @type {string} */ key, /** @type {number} */ n) => {
    const rows = own.filter((row) => keyOf(row) === key);
    const [, , reason, cause, logged] = rows[0];
    const links = rows.map(([, game], k) => [
      k > 0 && ", ",
      el("a", { href: "#games-section", onclick: () => showGame(game) }, `game ${game + 1}`),
    ]);
    const part = el("div", { id: `forfeit-${index}-${n}` }, [
      el("p", {}, el("b", {}, reason.replaceAll("_", " ")), `: ${data.causes[cause]}`),
      data.causes[logged] !== "" && el("pre", {}, data.causes[logged]),
      el("p", {}, "In ", links),
    ]);
    for (const [, game] of rows) explanations.set(game, [...(explanations.get(game) ?? []), [name, part]]);
    return part;
  };
  const log = new Map(data.logs).get(name);
  const summary = el(
    "summary",
    {},
    `${name}: ${counted(own.length, "game")}`,
    log && [" · ", el("a", { href: log }, "whole log")],
  );
  return own.length ? [el("details", {}, summary, [...new Set(own.map(keyOf))].map(explain))] : [];
}

/** @param {number} ply */
function showPly(ply) {
  const number = chooser.selectedIndex;
  const { frames, players, result, notes, id, start } = data.records[number];
  const game = data.starts[start];
  const line = frames.slice(0, ply + 1);
  const seat = (/** @type {string} */ name, /** @type {number} */ n) =>
    el("div", { class: "seat" }, seatIcon(game, n), el("span", { class: "name" }, name), tallyOf(game, line, n));
  const why = (/** @type {[string, HTMLElement]} */ [name, part]) => {
    const onclick = () => part.parentElement?.setAttribute("open", "");
    return [" ", el("a", { href: `#${part.id}`, onclick }, `Why ${name} forfeited`)];
  };
  fill(byId("board"), drawn(game, line, { isFresh: ply === stepper.ply + 1 }));
  fill(byId("seats"), players.map(seat));
  const label = el("small", { class: "quiet" }, ` In the files and logs: ${id}`);
  fill(
    byId("event"),
    el("b", {}, resultText(result, players)),
    ` ${notes}`,
    explanations.get(number)?.map(why),
    el("br"),
    label,
  );
  stepper.show(game, frames, ply);
}

/** @param {number} number */
function showGame(number) {
  chooser.selectedIndex = number;
  showPly(data.records[number].frames.length - 1);
}

const roundOf = (/** @type {PlayedGame} */ { id }) => id.split(".")[0];
const outcomeOf = (/** @type {PlayedGame} */ { scores, cost, payoffs, result }) => {
  if (payoffs !== undefined) return payoffs || "forfeit";
  return cost === undefined ? scores : result.scores[0] ? `solved, cost ${cost}` : "not solved";
};
const hasRounds = new Set(data.records.map(roundOf)).size > 1;
const duel = (/** @type {number} */ one, /** @type {number} */ other) => {
  const cell = data.cross_table[one][other];
  return cell ? `${cell.points}/${cell.games}` : "·";
};
const crossRows = ranked.map((one, n) => [
  `${n + 1}. ${one.name}`,
  ...ranked.map((other) => duel(one.index, other.index)),
]);
const forfeits = ranked.flatMap(({ name, index }) => forfeitsOf(name, index));

fill(
  byId("about"),
  `${gameTitle(data.game)}, ${counted(data.games, "game")}`,
  !data.finished && " so far; it is not finished",
);
fill(byId("standings"), table(data.table));
fill(
  byId("tie-breaks"),
  data.tie_breaks.length
    ? `Ties are broken by ${data.tie_breaks.join(", then ")}.`
    : "Players who are level share a rank.",
  data.remarks.map((remark) => [el("br"), remark]),
);
const measure = data.objective === "payoff" ? "Mean payoff" : "elo" in ranked[0] ? "Elo against the field" : "Skill";
fill(byId("strength-title"), `${measure}, with 95% intervals`);
fill(byId("strength"), strengthPlot(ranked));
fill(byId("cross"), table([["", ...ranked.map((_, n) => n + 1)], ...crossRows]));
document.querySelector(".columns")?.classList.toggle("crowded", ranked.length > 6);
byId("forfeits").append(...forfeits);
byId("forfeits").hidden = !forfeits.length;
if (data.sprt) {
  fill(byId("sprt"), sprtPlot(data.sprt, data.llr));
  fill(byId("sprt-text"), data.sprt_text);
  byId("sprt-section").hidden = false;
}
data.records.forEach((game, n) => {
  chooser.add(
    new Option(
      `Game ${n + 1}${hasRounds ? `, round ${roundOf(game)}` : ""}: ${game.players.join(" – ")} (${outcomeOf(game)})`,
    ),
  );
});
chooser.onchange = () => showGame(chooser.selectedIndex);
fill(byId("stepper"), stepper.element);
byId("games-section").hidden = !data.records.length;
if (data.records.length) {
  addEventListener("keydown", (event) => stepper.press(event));
  showGame(0);
}
