// The connection to the server. It comes back by itself.

const [PING_MS, LONGEST_PAUSE_MS] = [15000, 4000];

export class Refusal extends Error {
  /** @param {{code: string, message: string}} error */
  constructor({ code, message }) {
    super(message);
    this.code = code;
  }
}

/** The request may or may not have been carried out. */
export class Lost extends Error {
  constructor() {
    super("The connection to the server is lost.");
  }
}

/**
 * @typedef {object} Listener
 * @property {() => object} hello Its keys.
 * @property {(welcome: {name: string, token: string, games: string[]}) => void} welcomed
 * @property {(refusal: Refusal) => void} turnedAway Nothing is tried again until `open`.
 * @property {() => void} lost
 * @property {(message: any) => void} heard Answers too.
 */

export class Link {
  name = "";
  /** @type {string[]} */
  games = [];
  isOpen = false;
  /** @type {WebSocket | undefined} */
  #socket;
  /** @type {Map<number, {resolve: (answer: any) => void, reject: (error: Error) => void}>} */
  #waiting = new Map();
  #lastId = 0;
  #failures = 0;
  #timer = 0;
  #listener;

  /** @param {Listener} listener */
  constructor(listener) {
    this.#listener = listener;
  }

  open() {
    this.#close();
    const socket = new WebSocket(`${location.origin.replace(/^http/, "ws")}/`);
    socket.onopen = () => socket.send(JSON.stringify({ type: "hello", ...this.#listener.hello() }));
    socket.onmessage = ({ data }) => this.#receive(JSON.parse(data));
    socket.onclose = () => this.#retry();
    this.#socket = socket;
    this.#awaitSignOfLife();
  }

  /** @param {string} type @param {object} keys @returns {Promise<any>} */
  ask(type, keys = {}) {
    if (!this.isOpen) return Promise.reject(new Lost());
    const id = ++this.#lastId;
    this.#socket?.send(JSON.stringify({ type, id, ...keys }));
    return new Promise((resolve, reject) => this.#waiting.set(id, { resolve, reject }));
  }

  /** @param {any} message */
  #receive(message) {
    const request = this.#waiting.get(message.re);
    this.#waiting.delete(message.re);
    this.#awaitSignOfLife();
    if (message.type === "welcome") {
      [this.name, this.games, this.isOpen, this.#failures] = [message.name, message.games, true, 0];
      this.#listener.welcomed(message);
    } else if (message.type !== "error") {
      this.#listener.heard(message);
      request?.resolve(message);
    } else if (request) {
      request.reject(new Refusal(message));
    } else if (!["stopping", "storage", "too_slow", "internal"].includes(message.code)) {
      this.#close();
      this.#listener.turnedAway(new Refusal(message));
    }
  }

  /** A connection that has died, as when a phone changes its network, says nothing. */
  #awaitSignOfLife() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.ask("ping").catch(() => {});
      this.#timer = setTimeout(() => this.#retry(), PING_MS / 2);
    }, PING_MS);
  }

  #retry() {
    this.#close();
    const pause = Math.min(200 * 2 ** this.#failures++, LONGEST_PAUSE_MS);
    this.#timer = setTimeout(() => this.open(), pause * (0.5 + Math.random() / 2));
    this.#listener.lost();
  }

  #close() {
    clearTimeout(this.#timer);
    if (this.#socket) Object.assign(this.#socket, { onopen: null, onmessage: null, onclose: null }).close();
    this.isOpen = false;
    for (const { reject } of this.#waiting.values()) reject(new Lost());
    this.#waiting.clear();
  }
}
