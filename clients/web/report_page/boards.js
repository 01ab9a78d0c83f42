// Each board takes a position's text, and gives its size and its shapes in units of one square.

const SIX = ["#e0483e", "#2f7fe0", "#e8b01e", "#2fa85a", "#a55ad6", "#19b5bd"];
const TWO = ["#1b1b1b", "#f4f4f4"];

function shape(kind, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", kind);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.textContent = text;
  return element;
}

const box = (x, y, width, height, fill) => shape("rect", { x, y, width, height, fill, rx: 0.06 });
const square = (x, y, fill) => box(x + 0.03, y + 0.03, 0.94, 0.94, fill);
const label = (x, y, text, style = "") => shape("text", { x: x + 0.5, y: y + 0.5, style }, text);
const disc = (x, y, fill, r = 0.4) =>
  shape("circle", { cx: x + 0.5, cy: y + 0.5, r, fill, stroke: "#888", "stroke-width": 0.04 });
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const numbers = (text) => text.split(" ").map(Number);

function piece(x, y, mark) {
  if ("XO".includes(mark)) return disc(x, y, TWO["XO".indexOf(mark)]);
  return mark === "-" ? [] : [disc(x, y, SIX[mark]), label(x, y, mark, "fill:#fff")];
}

function layers(marks, side, fill) {
  const shapes = [...marks].map((mark, cell) => {
    const x = (cell % side) + Math.floor(cell / side ** 2) * (side + 0.5);
    const y = Math.floor(cell / side) % side;
    return [square(x, y, fill), piece(x, y, mark)];
  });
  return [(marks.length / side ** 2) * (side + 0.5) - 0.5, side, shapes];
}

function star(position) {
  const rows = [1, 2, 3, 4, 13, 12, 11, 10, 9, 10, 11, 12, 13, 4, 3, 2, 1];
  const holes = rows.flatMap((count, y) => times(count, (n) => [n + (13 - count) / 2, y * 0.87]));
  const draw = ([x, y], hole) => [disc(x, y, "var(--faint)", 0.2), piece(x, y, position[hole])];
  return [13, 15, holes.map(draw)];
}

function backgammon(position, mover) {
  const [id, dice] = position.split(" ");
  const bits = [...atob(id)].flatMap((byte) => times(8, (n) => (byte.charCodeAt(0) >> n) & 1));
  const counts = bits.join("").split("0").map((run) => run.length);
  // Point 1 of seat 0 is at the bottom right. The bar is point 25.
  const column = (point) => (point > 12 ? point - 13 + (point > 18) : 12 - point + (point < 7));
  const shapes = times(24, (n) => {
    const [x, base, tip] = [column(n + 1), n < 12 ? 11 : 0, n < 12 ? 6.5 : 4.5];
    const points = `${x},${base} ${x + 1},${base} ${x + 0.5},${tip}`;
    return shape("polygon", { points, fill: n % 2 ? "#9c5a34" : "#e9d3a4" });
  });
  for (const seat of [0, 1]) {
    counts.slice(seat === mover ? 25 : 0).slice(0, 25).forEach((count, n) => {
      const point = seat ? 24 - n : n + 1;
      const [x, isLow] = n === 24 ? [6, !seat] : [column(point), point <= 12];
      const pitch = Math.min(0.9, 4 / (count - 1 || 1));
      shapes.push(times(count, (k) => disc(x, isLow ? 10 - k * pitch : k * pitch, TWO[seat], 0.44)));
    });
  }
  const rolled = dice ? label(9.5, 5, [...dice].join(" – "), "fill:#222;font-size:.7px") : [];
  return [13, 11, [box(0, 0, 13, 11, "#c79a62"), box(6, 0, 1, 11, "#6d4426"), shapes, rolled]];
}

function nim(position) {
  const piles = numbers(position);
  const sticks = (count, y) => times(Math.min(count, 24), (n) => box(1.2 + n * 0.4, y + 0.1, 0.15, 0.8, "#c98a3c"));
  return [11, piles.length, piles.map((count, y) => [label(0, y, count), sticks(count, y)])];
}

function pig(position) {
  const [mover, total, ...scores] = numbers(position).reverse();
  const scale = 9 / Math.max(100, ...scores);
  const bar = (score, seat) => [
    label(0, seat, score),
    box(1.2, seat + 0.2, (score + (seat === mover ? total : 0)) * scale, 0.6, "var(--faint)"),
    box(1.2, seat + 0.2, score * scale, 0.6, colours(scores.length)[seat]),
  ];
  return [11, scores.length, scores.reverse().map(bar)];
}

function tiles(position) {
  const side = Math.sqrt(numbers(position).length);
  const tile = (number, cell, _, x = cell % side, y = Math.floor(cell / side)) =>
    number ? [square(x, y, "var(--faint)"), label(x, y, number)] : [];
  return [side, side, numbers(position).map(tile)];
}

function grid(position) {
  const [here, goal, map] = position.split(" ");
  const rows = map.split("/");
  const walls = rows.map((row, y) => [...row].map((mark, x) => (mark === "@" ? box(x, y, 1, 1, "#888") : [])));
  const marker = (place, fill) => disc(...place.split(",").map(Number), fill);
  const ground = box(0, 0, rows[0].length, rows.length, "var(--faint)");
  return [rows[0].length, rows.length, [ground, walls, marker(goal, SIX[3]), marker(here, SIX[0])]];
}

const BOARDS = {
  tictactoe: (position) => layers(position, 3, "#8794a8"),
  tictactoe3d: (position) => layers(position, 3, "#8794a8"),
  qubic: (position) => layers(position, 4, "#8794a8"),
  othello: (position) => layers(position.slice(0, 64), 8, /\d/.test(position) ? "var(--faint)" : "#2c8a57"),
  "chinese-checkers": star,
  backgammon, nim, pig, tiles, grid,
};

const colours = (seats) => (seats === 2 && !["chinese-checkers", "pig"].includes(data.board) ? TWO : SIX);

function picture(width, height, shapes) {
  const svg = shape("svg", { viewBox: `0 0 ${width} ${height}`, role: "img" });
  for (const part of shapes.flat(Infinity)) svg.append(part);
  return svg;
}
