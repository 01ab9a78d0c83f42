// Shows the page that the address names. All pages share one connection.

import { complain, notify } from "./banners.js";
import { byId, card, el, fill } from "./dom.js";
import { Refusal } from "./link.js";
import { LobbyPage } from "./lobby/page.js";
import { MatchPage } from "./match/page.js";
import { Offers } from "./offers.js";
import { Session } from "./session.js";
import { browser } from "./stored.js";
import { TournamentPage } from "./tournament.js";
import { capitalised } from "./words.js";

export class Site {
  #offers = new Offers(this);
  #session = new Session(
    () => this.#page,
    () => {
      this.#offers.forget();
      this.#load();
    },
    (message) => (message.type === "offer" ? this.#offers.hear(message) : this.#page.hear?.(message)),
  );
  link = this.#session.link;
  /** @type {Page} */
  #page = this.#pageAtAddress();

  start() {
    addEventListener("popstate", () => this.#turn());
    addEventListener("keydown", (event) => this.#page.press?.(event));
    addEventListener("click", (event) => {
      const address = /** @type {Element} */ (event.target).closest("a")?.getAttribute("href");
      if (!address?.startsWith("/") || event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      this.go(address);
    });
    fill(byId("page"), this.#page.element);
    this.link.open();
  }

  /** @param {string} path */
  go(path) {
    if (path !== location.pathname) history.pushState(null, "", path);
    this.#turn();
  }

  #turn() {
    this.#page.leave?.();
    this.#page = this.#pageAtAddress();
    notify();
    fill(byId("page"), this.#page.element);
    scrollTo(0, 0);
    this.#session.takeBack();
    this.#load();
  }

  #pageAtAddress() {
    const [, kind, name] = location.pathname.split("/");
    if (kind === "match") return new MatchPage(this, name);
    return kind === "tournament" ? new TournamentPage(this, decodeURIComponent(name)) : new LobbyPage(this);
  }

  #load() {
    const page = this.#page;
    page.load().catch((error) => {
      if (!(error instanceof Refusal)) return complain(error);
      const reason = el("p", {}, capitalised(error.message));
      if (page === this.#page) fill(byId("page"), card("Sorry", reason, el("a", { href: "/" }, "To the lobby")));
    });
  }
}

const root = document.documentElement;
root.dataset.theme = browser.read().theme ?? "";
byId("theme").onclick = () => {
  const isDark = root.dataset.theme
    ? root.dataset.theme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  root.dataset.theme = isDark ? "light" : "dark";
  browser.write({ theme: root.dataset.theme });
};
new Site().start();
