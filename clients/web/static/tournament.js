// A tournament's standings and the boards in play, large enough for a projector.

import { complain } from "./banners.js";
import { drawn } from "./boards/boards.js";
import { card, el, fill, pause, quiet, refill, table } from "./dom.js";
import { Refusal } from "./link.js";
import { Followed } from "./match/followed.js";
import { Seats } from "./match/seats.js";
import { counted, gameTitle } from "./words.js";

const [MOST_BOARDS, RETRY_MS, DRAWING_MS, NEWS_MS] = [12, 2000, 100, 700];
const FOR_EXPERTS = ["nElo", "LOS"];
/** @type {Record<string, string>} */
const STAGES = { open: "Taking entries", running: "Under way", finished: "Finished" };

/**
 * Bots can be faster than anyone can follow, and than a client may ask the server.
 * @param {number} ms The least time between two runs. @param {() => unknown} work
 */
function throttled(ms, work) {
  let [isRunning, isDue] = [false, false];
  return async () => {
    isDue = true;
    while (isDue && !isRunning) {
      [isRunning, isDue] = [true, false];
      await Promise.all([Promise.resolve().then(work).catch(complain), pause(ms)]);
      isRunning = false;
    }
  };
}

class LiveBoard {
  /** @param {import("./link.js").Link} link @param {string} id @param {HTMLElement} place @param {string[]} [names] */
  constructor(link, id, place, names) {
    this.match = new Followed(
      link,
      id,
      throttled(DRAWING_MS, () => this.#draw()),
    );
    this.seats = new Seats(this.match, names);
    this.place = place;
    place.setAttribute("href", `/match/${id}`);
  }

  async #draw() {
    const { game, state, frames, id } = this.match;
    await this.match.complete(frames[frames.length - 1]);
    if (!game || !state || this.place.getAttribute("href") !== `/match/${id}`) return;
    fill(this.place, drawn(game, frames), this.seats.element);
    this.seats.show(game, state, frames);
  }
}

/** @implements {Page} */
export class TournamentPage {
  #about = el("p", { class: "quiet" });
  #standings = el("div", { class: "ranking" });
  #grid = el("div", { class: "live-boards" });
  /** A finished game keeps its place until another needs it. @type {LiveBoard[]} */
  #boards = [];
  /** @type {Tournament | undefined} */
  #news;
  #showNews = throttled(NEWS_MS, () => this.#news && this.element.isConnected && this.#show(this.#news));
  #timer = 0;
  #link;
  #name;

  /** @param {import("./main.js").Site} site @param {string} name */
  constructor({ link }, name) {
    this.#link = link;
    this.#name = name;
    const head = el("div", { class: "whole" }, el("h1", {}, name), this.#about);
    this.element = el("div", { class: "tournament" }, head, this.#standings, this.#grid);
    document.title = `${name} · Plyground`;
  }

  async load() {
    clearTimeout(this.#timer);
    for (const { match } of this.#boards) if (!match.state?.result) match.watch().catch(complain);
    try {
      const news = await this.#link.ask("tournament", { tournament: this.#name });
      this.#name = news.tournament;
      this.hear(news);
    } catch (error) {
      if (!(error instanceof Refusal && error.code === "unknown_tournament")) throw error;
      fill(this.#about, "No tournament of this name has been announced. It will appear here when it is.");
      if (this.element.isConnected) this.#timer = setTimeout(() => this.load().catch(complain), RETRY_MS);
    }
  }

  /** @param {any} message */
  hear(message) {
    for (const { match } of this.#boards) match.hear(message);
    if (message.type !== "tournament" || message.tournament !== this.#name) return;
    this.#news = message;
    this.#showNews();
  }

  leave() {
    clearTimeout(this.#timer);
    for (const { match } of this.#boards) match.unwatch();
  }

  onlyWatches() {
    return true;
  }

  /** @param {Tournament} news */
  #show({ game, status, entrants, standings, matches, online, names }) {
    const more = matches.length > MOST_BOARDS ? `; ${MOST_BOARDS} of ${matches.length} games are shown` : "";
    fill(
      this.#about,
      `${gameTitle(game)} · ${STAGES[status]}, with ${counted(Math.max(entrants.length, standings.length - 1), "entrant")}${more}`,
    );
    const entered = entrants.map((name, n) => [n + 1, name, online?.includes(name) ? "here" : "away"]);
    const waiting = entered.length ? table([["#", "name", ""], ...entered]) : quiet("Nobody has entered yet.");
    const essentials = standings.map((row) => row.filter((_, n) => !FOR_EXPERTS.includes(standings[0][n])));
    refill(this.#standings, standings.length > 1 ? card("Standings", table(essentials)) : card("Entrants", waiting));
    for (const id of matches.filter((id) => !this.#boards.some(({ match }) => match.id === id))) {
      const free = this.#boards.findIndex(({ match }) => !matches.includes(match.id));
      if (free < 0 && this.#boards.length === MOST_BOARDS) break;
      const place = this.#boards[free]?.place ?? this.#grid.appendChild(el("a", { class: "card live-board" }));
      const board = new LiveBoard(this.#link, id, place, names?.[id]);
      this.#boards[free < 0 ? this.#boards.length : free] = board;
      board.match.watch().catch(complain);
    }
  }
}
