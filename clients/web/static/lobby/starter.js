// The choice of an opponent and a game. One click on a game starts it.

import { banner, complain } from "../banners.js";
import { drawn } from "../boards/boards.js";
import { button, dialog, el, field, fill, quiet, times } from "../dom.js";
import { browser } from "../stored.js";
import { gameTitle, playerName } from "../words.js";

/** @type {Record<string, Clock | null>} */
const CLOCKS = {
  Untimed: null,
  "10 s a move": { move_ms: 10000 },
  "1 min + 2 s": { base_ms: 60000, increment_ms: 2000 },
  "5 min + 3 s": { base_ms: 300000, increment_ms: 3000 },
  "15 min + 10 s": { base_ms: 900000, increment_ms: 10000 },
};
const OPPONENTS = {
  engine: "The engine",
  open: "A friend, by link",
  both: "A friend and engines",
  seek: "Whoever seeks the same",
  me: "Someone at this screen",
};
/** @type {Record<number, string>} */
const LEVEL_WORDS = { 1: ", beginner", 10: ", strongest" };
const CHALLENGE = "challenge ";

/** @param {string} name @param {string[][]} options @param {string} usual */
function choice(name, options, usual = options[0][0]) {
  const kept = browser.read().choices?.[name];
  const select = el(
    "select",
    { name },
    options.map(([value, text]) => el("option", { value }, text)),
  );
  select.value = options.some(([value]) => value === kept) ? String(kept) : usual;
  select.addEventListener("change", () =>
    browser.write({ choices: { ...browser.read().choices, [name]: select.value } }),
  );
  return select;
}

export class Starter {
  #opponent = choice("opponent", Object.entries(OPPONENTS));
  #level = choice(
    "level",
    times(10, (n) => [`${n + 1}`, `${n + 1}${LEVEL_WORDS[n + 1] ?? ""}`]),
    "10",
  );
  #clock = choice(
    "clock",
    Object.keys(CLOCKS).map((text) => [text, text]),
  );
  #seat = choice("seat", [
    ["first", "First"],
    ["last", "Last"],
    ["any", "By lot"],
  ]);
  #rated = choice("rated", [
    ["", "Casual"],
    ["yes", "Rated"],
  ]);
  #games = el("div", { class: "games" });
  #progress = el("div", { class: "floating", role: "status" });
  #site;

  /** @param {import("../main.js").Site} site */
  constructor(site) {
    this.#site = site;
    const selects = {
      Against: this.#opponent,
      Level: this.#level,
      Clock: this.#clock,
      "You move": this.#seat,
      Stakes: this.#rated,
    };
    const fields = Object.entries(selects).map(([text, select]) => field(text, select));
    const terms = el("div", { class: "terms", onchange: () => this.#disableWhatIsIdle() }, fields);
    this.element = el("section", { class: "card" }, el("h1", {}, "Play"), terms, this.#progress, this.#games);
  }

  /** @param {Description[]} games */
  show(games) {
    const tile = (/** @type {Description} */ game) => {
      const title = gameTitle(game.game);
      const picture = drawn(game, [{ ply: 0, position: game.position, drawing: game.drawing }]);
      const face = [el("span", { class: "thumbnail", "aria-hidden": "true" }, picture), el("b", {}, title)];
      const start = button(face, () => this.#start(game).catch(complain), {
        "data-game": game.game,
        title: game.summary,
      });
      const more = button("⋯", () => this.#askForOptions(game), {
        class: "more",
        "aria-label": `Options of ${title}`,
        title: "Options",
      });
      return el("div", { class: "game" }, start, more);
    };
    fill(this.#games, games.map(tile));
    this.#disableWhatIsIdle();
  }

  /** @param {string} name */
  challenge(name) {
    this.#opponent.length = Object.keys(OPPONENTS).length;
    this.#opponent.add(new Option(playerName(name), CHALLENGE + name, false, true));
    this.#disableWhatIsIdle();
    fill(this.#progress, banner(`Pick the game to challenge ${playerName(name)} to.`));
    this.#opponent.focus();
  }

  #disableWhatIsIdle() {
    fill(this.#progress);
    this.#level.disabled = !["engine", "both"].includes(this.#opponent.value);
    this.#seat.disabled = !["engine", "open", "both"].includes(this.#opponent.value);
    this.#rated.disabled = this.#site.link.name.startsWith("guest-");
    this.#rated.title = this.#rated.disabled ? "Choose a name to play rated games" : "";
    if (this.#rated.disabled) this.#rated.value = "";
  }

  /** @param {Description} game */
  #askForOptions(game) {
    const inputs = game.options.map(({ name, value }) => el("input", { name, value }));
    const position = el("textarea", { rows: 2, placeholder: game.position.slice(0, 200) });
    const fields = game.options.map(({ name, help }, n) => field([el("b", {}, name), `: ${help}`], inputs[n]));
    const start = async () => {
      const given = inputs.filter((input) => input.value.trim()).map((input) => `${input.name}=${input.value}`);
      const spec = given.length ? `${game.game}:${given}` : game.game;
      await this.#start(await this.#site.link.ask("describe", { game: spec }), position.value.trim() || undefined);
    };
    dialog(
      gameTitle(game.game),
      [quiet(game.summary), fields, field("A position to start from, if not the usual one", position)],
      "Play",
      start,
    );
  }

  /** @param {Description} game @param {string} [position] */
  async #start({ game, players }, position) {
    const { link } = this.#site;
    const terms = { game, clock: CLOCKS[this.#clock.value], rated: this.#rated.value !== "" };
    const opponent = players > 1 ? this.#opponent.value : "me";
    if (opponent === "seek" || opponent.startsWith(CHALLENGE)) {
      if (position) throw new Error("a seek or a challenge starts from the usual position");
      fill(this.#progress);
      await (opponent === "seek"
        ? link.ask("seek", terms)
        : link.ask("challenge", { ...terms, name: opponent.slice(CHALLENGE.length) }));
      return;
    }
    const own = { first: 0, last: players - 1 }[this.#seat.value] ?? Math.floor(Math.random() * players);
    const other = ["engine", "both"].includes(opponent) ? `engine:level=${this.#level.value}` : opponent;
    const seats = times(players, (seat) => (seat === own ? "me" : other));
    if (opponent === "both") seats[(own + 1) % players] = "open";
    const words = "Getting ready. The first game of its kind on a server can take half a minute.";
    const slow = setTimeout(() => fill(this.#progress, banner([el("progress"), " ", words])), 400);
    this.#games.inert = true;
    try {
      const { match } = await link.ask("create", { ...terms, seats, position });
      if (this.element.isConnected) this.#site.go(`/match/${match}`);
    } finally {
      clearTimeout(slow);
      fill(this.#progress);
      this.#games.inert = false;
    }
  }
}
