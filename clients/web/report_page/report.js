// Fills the page from its data. Names only ever go in as text.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const ranked = data.players.map((player, index) => ({ ...player, index })).sort((a, b) => a.rank - b.rank);

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function fillTable(id, rows) {
  const row = (cells, number) => element("tr", ...cells.map((cell) => element(number ? "td" : "th", cell)));
  byId(id).append(...rows.map(row));
}

const rule = (x1, y1, x2, y2, stroke, width = 1) => shape("line", { x1, y1, x2, y2, stroke, "stroke-width": width });
const caption = (x, y, text, anchor) => shape("text", { x, y, "text-anchor": anchor }, text);

function plotStrength() {
  const hasElo = "elo" in ranked[0];
  byId("strength-title").textContent = `${hasElo ? "Elo against the field" : "Skill"}, with 95% intervals`;
  const spans = ranked.map((p) => (hasElo ? [p.elo, p.elo_error] : [p.mu, 1.96 * p.sigma]));
  const ends = spans.flatMap(([value, error]) => [value - error, value + error]);
  const [low, high, height] = [Math.min(...ends), Math.max(...ends), 26 * ranked.length];
  const x = (value) => 170 + (260 * (value - low)) / (high - low || 1);
  const step = 10 ** Math.floor(Math.log10(high - low || 1));
  const pitch = (high - low) / step > 5 ? 2 * step : (high - low) / step < 2 ? step / 2 : step;
  const ticks = times(9, (n) => (Math.ceil(low / pitch) + n) * pitch).filter((tick) => tick <= high);
  const axis = ticks.map((t) => [rule(x(t), 0, x(t), height, "var(--faint)"), caption(x(t), height + 10, t, "middle")]);
  const bars = spans.map(([value, error], n, _, y = 13 + 26 * n) => [
    caption(160, y, ranked[n].name.slice(0, 24), "end"),
    rule(x(value - error), y, x(value + error), y, "var(--accent)", 2),
    shape("circle", { cx: x(value), cy: y, r: 4, fill: "var(--accent)" }),
  ]);
  byId("strength").append(picture(450, height + 20, [axis, bars]));
}

function plotSprt() {
  const { lower, upper } = data.sprt;
  const [low, high] = [lower - 0.8, upper + 0.8];
  const y = (llr) => (160 * (high - llr)) / (high - low);
  const points = [0, ...data.llr].map((llr, n) => `${60 + (380 * n) / (data.llr.length || 1)},${y(llr)}`);
  const level = (llr, name) => [rule(60, y(llr), 440, y(llr), "var(--faint)"), caption(54, y(llr), name, "end")];
  const curve = shape("polyline", { points, fill: "none", stroke: "var(--accent)", "stroke-width": 2 });
  const levels = [level(upper, `H1 ${upper.toFixed(2)}`), level(0, "0"), level(lower, `H0 ${lower.toFixed(2)}`)];
  byId("sprt").append(picture(450, 180, [levels, curve, caption(440, 170, `${data.llr.length} pairs`, "end")]));
  byId("sprt-text").textContent = data.sprt_text;
  byId("sprt-section").hidden = false;
}

const shownGame = () => data.records[byId("games").selectedIndex];

function showPly(wanted) {
  const game = shownGame();
  byId("ply").value = wanted;
  const ply = Number(byId("ply").value);
  const [position, mover, event] = game.frames[ply];
  const draw = BOARDS[data.board];
  byId("board").replaceChildren(draw ? picture(...draw(position, mover)) : element("pre", position));
  const ending = ply === game.frames.length - 1 ? ` — ${game.scores}, ${game.reason}. ${game.notes}` : "";
  byId("event").textContent = (ply ? `${ply}. ${event}` : "The start") + ending;
}

function showGame() {
  const { players, frames } = shownGame();
  const seat = (name, number) => {
    const swatch = element("i");
    swatch.style.background = colours(players.length)[number];
    return element("span", swatch, name);
  };
  byId("seats").replaceChildren(...players.map(seat));
  byId("ply").max = frames.length - 1;
  showPly(frames.length - 1);
}

byId("about").textContent = `${data.game}, ${data.games} games`;
fillTable("standings", data.table);
const duel = (one, other, cell = data.cross_table[one.index][other.index]) => (cell ? `${cell.points}/${cell.games}` : "·");
fillTable("cross", [
  ["", ...ranked.map((_, n) => n + 1)],
  ...ranked.map((one, n) => [`${n + 1}. ${one.name}`, ...ranked.map((other) => duel(one, other))]),
]);
plotStrength();
if (data.sprt) plotSprt();
for (const game of data.records) byId("games").add(new Option(`${game.id}  ${game.players.join(" – ")}  (${game.scores})`));
const stepBy = (plies) => showPly(Number(byId("ply").value) + plies);
byId("games").onchange = showGame;
byId("ply").oninput = () => stepBy(0);
byId("back").onclick = () => stepBy(-1);
byId("forward").onclick = () => stepBy(1);
document.onkeydown = (event) => {
  const plies = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (plies) event.preventDefault(), stepBy(plies);
};
if (data.records.length) (byId("games").selectedIndex = 0), showGame();
