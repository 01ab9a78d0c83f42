// One match, to play or to watch.

import { complain } from "../banners.js";
import { moveWords } from "../boards/boards.js";
import { Stepper } from "../boards/stepper.js";
import { button, el, fill, pause, refill } from "../dom.js";
import { Lost } from "../link.js";
import { gameTitle, isServersPlayer, seatName } from "../words.js";
import { actionsFor, statusText } from "./actions.js";
import { BoardView } from "./board_view.js";
import { Followed } from "./followed.js";
import { Review } from "./review.js";
import { Seats } from "./seats.js";

const [HINT_MS, FRAME_MS, MOST_PACED] = [500, 15, 15];

/** @implements {Page} */
export class MatchPage {
  #board = new BoardView((move) => this.#play(move));
  #stepper = new Stepper((ply) => this.#goTo(ply));
  #review = new Review((ply) => this.#goTo(ply));
  #title = el("h1");
  #summary = el("p", { class: "quiet" });
  #status = el("p", { class: "status", role: "status" });
  #actions = el("div", { class: "row" });
  /** The one that is shown. */
  #ply = -1;
  /** @type {State | undefined} */
  #shownState;
  #isBrowsing = false;
  #isPacing = false;
  #isReviewed = false;
  /** @type {{ply: number, move: string | null} | undefined} */
  #hint;
  /** @type {{match: string, ply: number, move: string} | undefined} */
  #unanswered;
  #link;
  #match;
  #seats;

  /** @param {import("../main.js").Site} site @param {string} id */
  constructor({ link }, id) {
    this.#link = link;
    this.#match = new Followed(link, id, () => this.#catchUp());
    this.#seats = new Seats(this.#match);
    const head = el("section", { class: "card head" }, this.#title, this.#summary, this.#seats.element);
    const controls = el("section", { class: "card" }, this.#status, this.#actions);
    const rest = el(
      "div",
      { class: "stack rest" },
      controls,
      this.#review.element,
      el("section", { class: "card" }, this.#stepper.element),
    );
    this.element = el("div", { class: "match", hidden: true }, head, this.#board.element, rest);
  }

  async load() {
    if (this.#unanswered) await this.#send(this.#unanswered);
    await this.#match.watch();
  }

  /** @param {any} message */
  hear(message) {
    this.#match.hear(message);
    if (message.type === "reviewing" && message.match === this.#match.id) {
      this.#review.showProgress(message.ply, this.#match.frames.length - 1);
    }
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    this.#stepper.press(event);
  }

  leave() {
    this.#match.unwatch();
  }

  onlyWatches() {
    return this.#match.state?.you.length === 0 && !this.#match.state.players.includes(null);
  }

  /** The engine can answer at once, so its move waits until the one before has been seen, but never on your clock. */
  async #catchUp() {
    if (this.#isPacing) return;
    const match = this.#match;
    const behind = () => (this.#isBrowsing ? 0 : match.frames.length - 1 - this.#ply);
    if (this.#ply < 0 || !behind())
      return this.#goTo(this.#isBrowsing ? this.#ply : match.frames.length - 1, this.#isBrowsing);
    this.#isPacing = true;
    while (behind() > 0 && match.state) {
      const { players, clock_ms, you, to_move } = match.state;
      const isHurried = behind() > MOST_PACED || (clock_ms && you.includes(to_move ?? -1));
      if (!isHurried && isServersPlayer(players[match.frames[this.#ply + 1].seat ?? 0])) await this.#board.settled();
      if (behind() > 0) await this.#goTo(this.#ply + (behind() > MOST_PACED ? behind() : 1), false);
      await pause(FRAME_MS);
    }
    this.#isPacing = false;
    if (match.state !== this.#shownState) this.#show(); // one that is no move
  }

  /** @param {number} ply */
  async #goTo(ply, isBrowsing = ply < this.#match.frames.length - 1) {
    [this.#ply, this.#isBrowsing] = [ply, isBrowsing];
    await this.#match.complete(this.#match.frames[ply]).catch(complain);
    if (ply === this.#ply) this.#show();
  }

  #show() {
    const { game, state, frames } = this.#match;
    if (!game || !state || !this.element.isConnected) return;
    const [ply, line] = [this.#ply, frames.slice(0, this.#ply + 1)];
    const isOwnTurn = state.you.includes(state.to_move ?? -1);
    const legal = isOwnTurn && ply === state.ply && this.#unanswered?.ply !== ply ? state.legal : [];
    const hint = this.#hint?.ply === ply ? this.#hint.move : null;
    const side = state.you.length > 1 && game.board === "backgammon" ? ply % 2 : (state.you[0] ?? 0);
    const isNew = this.element.hidden;
    this.#shownState = state;
    this.element.hidden = false;
    this.#board.show({ game, line, legal, side, hint, isLive: !state.result && !this.#isBrowsing });
    if (isNew) this.#board.element.focus({ preventScroll: true });
    this.#seats.show(game, state, line);
    this.#stepper.show(game, frames, ply, this.#review.verdicts);
    fill(this.#title, gameTitle(state.game));
    fill(this.#summary, game.summary, state.rated && " Rated.");
    const last =
      ply > 0 &&
      `${seatName(state.players, line[ply].seat ?? 0, state.you)}: ${moveWords(game, line[ply], line[ply - 1])}`;
    const better = this.#review.verdicts[ply];
    const advice =
      this.#hint?.ply === ply && legal.length
        ? hint
          ? `Try ${hint}.`
          : state.cost === null
            ? "The engine has no move to suggest."
            : "No solution was found from here."
        : better?.mistake && `Here ${better.best} was better than ${frames[ply + 1].move}.`;
    const back =
      this.#isBrowsing && !state.result && button("Back to the game", () => this.#goTo(this.#match.frames.length - 1));
    const now = ply === state.ply || this.#isBrowsing ? statusText(state) : "…";
    refill(this.#status, el("b", {}, now), el("span", { class: "quiet" }, advice || last), back);
    const ask = (/** @type {string} */ request) => this.#link.ask(request, { match: state.match }).catch(complain);
    const review = this.#isReviewed ? null : () => this.#askForReview();
    refill(this.#actions, actionsFor(state, ask, { hint: () => this.#askForHint().catch(complain), review }));
    document.title = `${isOwnTurn ? "Your turn · " : ""}${gameTitle(state.game)} · Plyground`;
  }

  /** @param {string} move */
  #play(move) {
    this.#board.disarm();
    this.#send({ match: this.#match.id, ply: this.#ply, move });
  }

  /** A move that is lost with the connection is sent again. @param {{match: string, ply: number, move: string}} request */
  async #send(request) {
    this.#unanswered = request;
    try {
      await this.#link.ask("move", request);
      this.#unanswered = undefined;
    } catch (error) {
      if (error instanceof Lost) return;
      this.#unanswered = undefined;
      complain(/** @type {Error} */ (error));
      this.#show();
    }
  }

  async #askForHint() {
    if (!this.#match.state) return;
    const { game, position, ply, match } = this.#match.state;
    await this.#goTo(ply);
    fill(this.#status, el("b", {}, "Your turn."), el("span", { class: "quiet" }, "Looking for a hint…"));
    try {
      this.#hint = { ply, move: (await this.#link.ask("analyze", { game, position, match, time_ms: HINT_MS })).move };
    } finally {
      this.#show();
    }
  }

  async #askForReview() {
    const { state, frames, id } = this.#match;
    if (!state) return;
    this.#isReviewed = true;
    this.#review.showProgress(0, state.ply);
    this.#show();
    this.#review.element.scrollIntoView({ block: "nearest" });
    try {
      this.#review.show(state, frames, (await this.#link.ask("review", { match: id })).moves);
    } catch (error) {
      this.#isReviewed = false;
      fill(this.#review.element);
      complain(/** @type {Error} */ (error));
    }
    this.#show();
  }
}
