// Fills the page from its data. Names only ever go in as text.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const ranked = data.players.map((player, index) => ({ ...player, index })).sort((a, b) => a.rank - b.rank);

const causeLinks = new Map();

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
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  const x = (value) => `${4 + (92 * (value - low)) / (high - low || 1)}%`;
  const step = 10 ** Math.floor(Math.log10(high - low || 1));
  const pitch = (high - low) / step > 5 ? 2 * step : (high - low) / step < 2 ? step / 2 : step;
  const ticks = times(9, (n) => (Math.ceil(low / pitch) + n) * pitch).filter((tick) => tick <= high);
  const strip = (parts) => {
    const made = shape("svg", {});
    made.append(...parts);
    return made;
  };
  const bar = ([value, error]) => [
    ...ticks.map((tick) => rule(x(tick), 0, x(tick), "100%", "var(--faint)")),
    rule(x(value - error), "50%", x(value + error), "50%", "var(--accent)", 2),
    shape("circle", { cx: x(value), cy: "50%", r: 4, fill: "var(--accent)" }),
  ];
  const labels = ticks.map((tick) => caption(x(tick), "50%", String(Number(tick.toPrecision(6))), "middle"));
  const rows = spans.flatMap((span, n) => [element("span", ranked[n].name), strip(bar(span))]);
  byId("strength").append(...rows, element("span"), strip(labels));
}

function link(href, text, onclick = null) {
  return Object.assign(element("a", text), { href, onclick });
}

// A section for each player who has forfeited, and in it one for each cause, with its games.
function listForfeits() {
  const logs = new Map(data.logs);
  for (const { name, index } of ranked) {
    const own = data.forfeits.filter(([who]) => who === name);
    if (!own.length) continue;
    const causes = new Map();
    for (const [, game, reason, cause, logged] of own) {
      const key = `${cause} ${logged}`;
      if (!causes.has(key)) causes.set(key, { id: `forfeit-${index}-${causes.size}`, reason, cause, logged, games: [] });
      causes.get(key).games.push(game);
      causeLinks.set(game, [...(causeLinks.get(game) ?? []), [name, causes.get(key).id]]);
    }
    const parts = [...causes.values()].map(({ id, reason, cause, logged, games }) => {
      const links = games.flatMap((game) => [link("#games-title", data.records[game].id, () => selectGame(game)), " "]);
      const text = data.causes[logged] ? [element("pre", data.causes[logged])] : [];
      const title = element("p", element("b", reason.replaceAll("_", " ")), `: ${data.causes[cause]}`);
      return Object.assign(element("div", title, ...text, element("p", "In ", ...links)), { id });
    });
    const log = logs.has(name) ? [" · ", link(logs.get(name), "whole log")] : [];
    const count = `${own.length} ${own.length === 1 ? "game" : "games"}`;
    byId("forfeits").append(element("details", element("summary", `${name}: ${count}`, ...log), ...parts));
    byId("forfeits").hidden = false;
  }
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
  const why = ([name, id]) => [" ", link(`#${id}`, `Why ${name} forfeited`, () => void (byId(id).parentNode.open = true))];
  const links = ending ? (causeLinks.get(byId("games").selectedIndex) ?? []).flatMap(why) : [];
  byId("event").replaceChildren((ply ? `${ply}. ${event}` : "The start") + ending, ...links);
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

function selectGame(number) {
  byId("games").selectedIndex = number;
  showGame();
}

byId("about").textContent = `${data.game}, ${data.games} games${data.finished ? "" : " so far; it is not finished"}`;
byId("tie-breaks").textContent = data.tie_breaks.length ? `Ties are broken by ${data.tie_breaks.join(", then ")}.` : "Players who are level share a rank.";
byId("cross-section").classList.toggle("whole", ranked.length > 6);
fillTable("standings", data.table);
const duel = (one, other, cell = data.cross_table[one.index][other.index]) => (cell ? `${cell.points}/${cell.games}` : "·");
fillTable("cross", [
  ["", ...ranked.map((_, n) => n + 1)],
  ...ranked.map((one, n) => [`${n + 1}. ${one.name}`, ...ranked.map((other) => duel(one, other))]),
]);
plotStrength();
listForfeits();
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
if (data.records.length) selectGame(0);
