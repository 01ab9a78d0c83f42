// A match that this page follows: its latest state, and a frame for every ply.

import { complain } from "../banners.js";
import { boardOf } from "../boards/boards.js";

export class Followed {
  /** @type {Frame[]} */
  frames = [];
  /** @type {Description | undefined} */
  game;
  /** @type {State | undefined} */
  state;
  heardAt = 0;
  #queue = Promise.resolve();
  #link;
  #changed;

  /** @param {import("../link.js").Link} link @param {string} id @param {() => void} changed */
  constructor(link, id, changed) {
    this.id = id.toLowerCase();
    this.#link = link;
    this.#changed = changed;
  }

  /** The answer comes through `hear`, as every state does. */
  async watch() {
    await this.#link.ask("watch", { match: this.id });
    await this.#queue;
  }

  unwatch() {
    if (this.state && !this.state.result) this.#link.ask("unwatch", { match: this.id }).catch(complain);
  }

  /** @param {any} message */
  hear(message) {
    const now = performance.now();
    if (message.type === "state" && message.match === this.id) {
      this.#queue = this.#queue.then(() => this.#take(message, now)).catch(complain);
    }
  }

  /** Fetches a frame's text, if it has no drawing of ours. @param {Frame} frame */
  async complete(frame) {
    if (!this.game || frame.drawing !== undefined || boardOf(this.game)) return;
    frame.drawing = (await this.#link.ask("describe", { game: this.game.game, position: frame.position })).drawing;
  }

  /** @param {number} seat */
  timeLeft(seat) {
    const left = this.state?.clock_ms?.[seat] ?? 0;
    return seat === this.state?.to_move ? left - (performance.now() - this.heardAt) : left;
  }

  /** @param {State} state @param {number} heardAt */
  async #take(state, heardAt) {
    const { ply, position, last, rolls, cost } = state;
    const game = this.game ?? (await this.#link.ask("describe", { game: state.game, position }));
    const isNext = this.state?.ply === ply - 1 && this.state.to_move !== null;
    const frames = this.frames.slice(0, ply + 1);
    while (ply > 0 && !isNext && frames.length <= ply) {
      const more = (await this.#link.ask("replay", { match: this.id, first: frames.length })).frames;
      if (!more.length) return;
      frames.push(...more.slice(0, ply + 1 - frames.length));
    }
    const seat = isNext ? this.state?.to_move : frames[ply]?.seat;
    frames[ply] = { ply, position, seat, move: last, rolls, cost, generated: frames[ply]?.generated };
    this.game = game;
    [this.frames, this.state, this.heardAt] = [frames, state, heardAt];
    this.#changed();
  }
}
