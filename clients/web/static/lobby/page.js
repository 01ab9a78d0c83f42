// The lobby: games to start, join or watch, the leaderboard, and your history.

import { complain } from "../banners.js";
import { button, card, el, fill, quiet, refill, table } from "../dom.js";
import { counted, gameTitle, pairing, playerName, resultText, termsText } from "../words.js";
import { Starter } from "./starter.js";

const [REFRESH_MS, MOST_LISTED, PAGE] = [2000, 50, 10];

/** @param {Content} title @param {string} details @param {Content} action */
const entry = (title, details, action = null) =>
  el("li", {}, el("span", {}, title, details !== "" && el("small", { class: "quiet" }, details)), action);

/** @param {Content[]} entries @param {string} otherwise */
function list(entries, otherwise = "") {
  const rest = entries.length > MOST_LISTED && quiet(`and ${entries.length - MOST_LISTED} more`);
  return entries.length ? [el("ul", { class: "entries" }, entries.slice(0, MOST_LISTED)), rest] : quiet(otherwise);
}

/** @param {Summary} summary @param {string} details */
const matchEntry = ({ match, game, players }, details) =>
  entry(el("a", { href: `/match/${match}` }, `${gameTitle(game)}: ${pairing(players)}`), details);

/** @implements {Page} */
export class LobbyPage {
  #own = el("div", { class: "stack own" });
  #live = el("div", { class: "stack" });
  #rankedGame = el("select", {
    "aria-label": "The leaderboard's game",
    onchange: () => this.#showRatings().catch(complain),
  });
  #ratings = el("div", { class: "ranking" });
  #history = el("div");
  #timer = 0;
  #site;
  #starter;

  /** @param {import("../main.js").Site} site */
  constructor(site) {
    this.#site = site;
    this.#starter = new Starter(site);
    const records = [card("Leaderboard", this.#rankedGame, this.#ratings), card("Your history", this.#history)];
    const columns = [
      [this.#own, this.#starter.element],
      [this.#live, records],
    ];
    this.element = el(
      "div",
      { class: "lobby" },
      columns.map((column) => el("div", { class: "stack" }, column)),
    );
    document.title = "Plyground";
  }

  async load() {
    const { link } = this.#site;
    // One game that fails to load must not hide the others.
    const games = await Promise.all(link.games.map((game) => link.ask("describe", { game }).catch(complain)));
    await this.#showLive(); // first, or it would move the games from under the pointer
    this.#starter.show(games.filter(Boolean));
    clearInterval(this.#timer);
    if (!this.element.isConnected) return;
    this.#timer = setInterval(() => document.hidden || this.#showLive().catch(complain), REFRESH_MS);
    await this.#showHistory([]);
    for (const game of games) if (game?.players > 1 && game.objective !== "payoff") this.#offerRanking(game.game);
    await this.#showRatings();
  }

  leave() {
    clearInterval(this.#timer);
  }

  async #showLive() {
    const { link } = this.#site;
    /** @type {Lobby} */
    const { matches, seeks, players, tournaments } = await link.ask("lobby");
    const isOwn = (/** @type {Summary | Offer} */ { players }) => players.includes(link.name);
    const live = (/** @type {Summary} */ m) => matchEntry(m, `${termsText(m)}, ${counted(m.ply, "move")}`);
    const others = matches.filter((match) => !isOwn(match));
    const seek = (/** @type {Offer} */ offer) => {
      const accept = () => link.ask("accept", { offer: offer.offer }).catch(complain);
      return entry(
        `${gameTitle(offer.game)}: ${playerName(offer.by)}`,
        termsText(offer),
        button("Accept", accept, { "data-offer": offer.offer }),
      );
    };
    const open = [
      ...seeks.filter((offer) => !isOwn(offer)).map(seek),
      ...others.filter((m) => m.players.includes(null)).map(live),
    ];
    const player = (/** @type {string} */ name) =>
      entry(
        playerName(name),
        "",
        button("Challenge", () => this.#starter.challenge(name), { "data-name": name }),
      );
    const event = (/** @type {string} */ name) =>
      entry(el("a", { href: `/tournament/${encodeURIComponent(name)}` }, name), "");
    refill(this.#own, matches.some(isOwn) && card("Your games", list(matches.filter(isOwn).map(live))));
    refill(this.#live, [
      tournaments.length > 0 && card("Tournaments", list(tournaments.map(event))),
      open.length > 0 && card("Waiting for an opponent", list(open)),
      card(
        "Live games",
        list(others.filter((m) => !m.players.includes(null)).map(live), "No others are being played."),
      ),
      card("Online", list(players.filter((name) => name !== link.name).map(player), "Nobody else is here.")),
    ]);
    for (const { game, rated } of matches) if (rated) this.#offerRanking(game);
  }

  /** Each set of options has ratings of its own. @param {string} game */
  #offerRanking(game) {
    if (![...this.#rankedGame.options].some(({ value }) => value === game))
      this.#rankedGame.add(new Option(gameTitle(game), game));
  }

  async #showRatings() {
    /** @type {{ratings: {name: string, rating: number, games: number}[]}} */
    const { ratings } = await this.#site.link.ask("leaderboard", { game: this.#rankedGame.value });
    const rows = ratings
      .slice(0, MOST_LISTED)
      .map(({ name, rating, games }, n) => [n + 1, playerName(name), rating.toFixed(1), games]);
    fill(
      this.#ratings,
      rows.length ? table([["#", "name", "rating", "games"], ...rows]) : quiet("No rated games yet."),
    );
  }

  /** @param {Summary[]} shown @param {number} [before] */
  async #showHistory(shown, before) {
    const { link } = this.#site;
    const { matches, next } = await link.ask("history", { before, limit: PAGE });
    /** @type {Summary[]} */
    const all = [...shown, ...matches];
    const past = (/** @type {Summary} */ match) => {
      const you = match.players.flatMap((name, seat) => (name === link.name ? [seat] : []));
      const day = new Date(match.created).toLocaleDateString();
      return matchEntry(match, `${day}. ${match.result ? resultText(match.result, match.players, you) : ""}`);
    };
    const more = next !== null && button("Earlier games", () => this.#showHistory(all, next).catch(complain));
    fill(
      this.#history,
      all.length ? el("ul", { class: "entries" }, all.map(past)) : quiet("You have finished no game yet."),
      more,
    );
    for (const { game, rated } of all) if (rated) this.#offerRanking(game);
  }
}
