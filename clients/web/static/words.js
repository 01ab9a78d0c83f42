// The protocol's values as people say them.

/** @type {Record<string, string>} */
const TITLES = {
  tictactoe: "Tic-tac-toe",
  tictactoe3d: "Tic-tac-toe 3×3×3",
  "chinese-checkers": "Chinese Checkers",
  tiles: "Sliding tiles",
  tsp: "Travelling salesman",
};

/** @type {Record<string, string>} */
const REASONS = {
  finished: "",
  repetition: " by repetition",
  resigned: " by resignation",
  timeout: " on time",
  agreed: " by agreement",
  abandoned: ", as a player left",
  too_long: ", as the game went on too long",
  crashed: ", as a bot crashed",
  illegal_move: ", after an illegal move",
};

/** @type {Record<string, string>} */
const UNFINISHED = { resigned: "given up", timeout: "the time ran out" };

/** @param {string} text */
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** @param {number} number */
export const rounded = (number) => String(Number(number.toFixed(2)));

/** To so many digits, whatever its size; a whole number in full. @param {number} payoff */
export const payoffText = (payoff, digits = 10) =>
  String(
    Number.isSafeInteger(payoff) || Math.abs(payoff) >= 10 ** digits
      ? Math.round(payoff)
      : Number(payoff.toPrecision(digits)),
  );

/** @param {string} spec */
export function gameTitle(spec) {
  const [name, options] = spec.split(/:(.*)/);
  const title = Object.hasOwn(TITLES, name) ? TITLES[name] : capitalised(name.replace(/[-_]/g, " "));
  const words = options
    ?.replace(/players=(\d+)/, "$1 players")
    .replaceAll("=", " ")
    .replaceAll(",", ", ");
  return words ? `${title} (${words})` : title;
}

/** @param {string | null} name */
export const isServersPlayer = (name) => /^(engine(:|$)|random$)/.test(name ?? "");

/** @param {string | null} name */
export function playerName(name) {
  if (name === null) return "Open seat";
  if (name.startsWith("guest-")) return `Guest ${name.slice(6, 10)}`;
  return isServersPlayer(name) ? gameTitle(name) : name;
}

/** @param {(string | null)[]} players */
export const pairing = (players) => players.map(playerName).join(" – ");

/** @param {{clock: Clock | null, rated: boolean}} terms */
export function termsText({ clock, rated }) {
  const seconds = (/** @type {number} */ ms = 0) => rounded(ms / 1000);
  const base = clock?.base_ms ?? 0;
  const whole = base % 60000 ? `${seconds(base)} s` : `${base / 60000} min`;
  const timed = clock?.move_ms ? `${seconds(clock.move_ms)} s a move` : `${whole} + ${seconds(clock?.increment_ms)} s`;
  return `${clock ? timed : "untimed"}, ${rated ? "rated" : "casual"}`;
}

/** @param {number} ms */
export function clockText(ms) {
  const seconds = Math.max(ms, 0) / 1000;
  const rest = seconds < 10 ? seconds.toFixed(1) : String(Math.floor(seconds % 60));
  return `${Math.floor(seconds / 60)}:${Number(rest) < 10 ? "0" : ""}${rest}`;
}

/** @param {Result} result @param {(string | null)[]} players @param {number[]} you */
export function resultText({ ranks, scores, payoffs, reason, objective }, players, you = []) {
  if (reason === "cancelled") return "The game was cancelled.";
  if (reason === "rules_failed") return "The game's own code failed.";
  if (players.length === 1 && objective !== "payoff") return scores[0] ? "Solved." : "Not solved.";
  const how = REASONS[reason] ?? ` (${reason.replaceAll("_", " ")})`;
  if (players.length === 1)
    return payoffs
      ? `A score of ${payoffText(payoffs[0])}${how}.`
      : `No score: ${UNFINISHED[reason] ?? reason.replaceAll("_", " ")}.`;
  if (objective === "payoff" && payoffs && reason === "finished") {
    const names = players.map((_, seat) => seatName(players, seat, you));
    return names
      .map((name, seat) => `${name} ${name === "You" ? "get" : "gets"} ${payoffText(payoffs[seat])}.`)
      .join(" ");
  }
  const winners = ranks.flatMap((rank, seat) => (rank === 1 ? [seat] : []));
  if (!winners.length) return "Nobody could play.";
  if (winners.length === players.length) return `A draw${how}.`;
  const names = winners.map((seat) => seatName(players, seat, you));
  return `${names.join(" and ")} ${names.length > 1 || names[0] === "You" ? "win" : "wins"}${how}.`;
}

/** @param {(string | null)[]} players @param {number} seat @param {number[]} you */
export function seatName(players, seat, you) {
  if (you.length === 1 && you[0] === seat) return "You";
  const isShared = players.filter((name) => name === players[seat]).length > 1;
  const place = players.length > 2 ? `Player ${seat}` : ["The first player", "The second player"][seat];
  return isShared ? place : playerName(players[seat]);
}
