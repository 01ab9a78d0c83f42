// Who this tab is to the server, and what it does when it is turned away.

import { banner, notify } from "./banners.js";
import { button, byId, dialog, el, field, fill, quiet } from "./dom.js";
import { Link } from "./link.js";
import { browser, tab } from "./stored.js";
import { capitalised, playerName } from "./words.js";

/** @typedef {{name?: string, token?: string, settle: (refusal?: Error) => void}} Claim */

export class Session {
  /** @type {Claim | undefined} */
  #claim;
  /** A name has one connection. While another tab holds it, this one can still watch. */
  #isStandingIn = false;
  #isDisplaced = false;
  #token = "";
  #page;

  /** @param {() => Page} page @param {() => void} welcomed @param {(message: any) => void} heard */
  constructor(page, welcomed, heard) {
    this.#page = page;
    this.link = new Link({
      hello: () => this.#hello(),
      welcomed: ({ name, token }) => {
        this.#remember(name, token);
        welcomed();
      },
      turnedAway: (refusal) => this.#turnedAway(refusal),
      lost: () => fill(byId("connection"), banner("The connection is lost. Trying again…")),
      heard,
    });
    // `play --web` hands over its seat. That never takes the place of the browser's own token.
    const handed = new URLSearchParams(location.hash.slice(1)).get("token");
    if (handed) {
      tab.write({ token: handed });
      history.replaceState(null, "", location.pathname);
    }
    byId("account").onclick = () => this.#askForName();
    addEventListener("focus", () => this.#isDisplaced && this.link.open());
  }

  /** Before a page where one may play. */
  takeBack() {
    const wasAway = this.#isStandingIn || this.#isDisplaced;
    this.#isStandingIn = false;
    if (wasAway) this.link.open();
  }

  #hello() {
    const { invitation, token } = { ...browser.read(), ...tab.read() };
    if (this.#claim) return { invitation, name: this.#claim.name, token: this.#claim.token };
    return { invitation, token: this.#isStandingIn ? undefined : token };
  }

  /** @param {string} name @param {string} token */
  #remember(name, token) {
    const isGuest = name.startsWith("guest-");
    if (this.#claim) tab.write({ token: undefined });
    if (this.#claim || !(this.#isStandingIn || tab.read().token)) {
      const others = (browser.read().tokens ?? []).filter(([other]) => other !== name);
      browser.write({ token, tokens: isGuest ? others : [...others, [name, token]] });
    }
    this.#claim?.settle();
    [this.#claim, this.#isDisplaced, this.#token] = [undefined, false, isGuest ? "" : token];
    fill(byId("connection"));
    fill(byId("account"), isGuest ? "Choose a name" : name);
    byId("account").hidden = this.#isStandingIn;
  }

  /** @param {import("./link.js").Refusal} refusal */
  #turnedAway(refusal) {
    const again = () => this.link.open();
    if (this.#claim) {
      this.#claim.settle(refusal);
      this.#claim = undefined;
      again();
    } else if (refusal.code === "bad_token") {
      if (this.#token) notify("This server no longer takes your token, so you are a guest.");
      (tab.read().token ? tab : browser).write({ token: undefined });
      again();
    } else if (refusal.code === "replaced" && this.#page().onlyWatches?.()) {
      this.#isStandingIn = true;
      again();
    } else if (refusal.code === "replaced") {
      this.#isDisplaced = true;
      fill(byId("connection"), banner("You are connected in another tab.", button("Go on here", again)));
    } else if (refusal.code === "not_invited") {
      this.#askForInvitation();
    } else {
      fill(byId("connection"), banner(capitalised(refusal.message), button("Try again", again)));
    }
  }

  #askForInvitation() {
    const key = el("input", { required: true, type: "password", autocomplete: "off" });
    const onsubmit = (/** @type {Event} */ event) => {
      event.preventDefault();
      browser.write({ invitation: key.value });
      this.link.open();
    };
    const text = browser.read().invitation ? "That key is not right." : "This server needs its invitation key.";
    fill(
      byId("connection"),
      banner(el("form", { class: "row", onsubmit }, field(text, key), el("button", {}, "Enter"))),
    );
    key.focus();
  }

  #askForName() {
    const name = el("input", { required: true, maxlength: 32, autocomplete: "username" });
    const token = el("input", { type: "password", autocomplete: "off" });
    const own = el("details", {}, el("summary", {}, "Your token, for another device"), el("code", {}, this.#token));
    const content = [
      quiet(
        `You are ${playerName(this.link.name)}. With a name, your games can be rated. Games under way stay with the name that began them.`,
      ),
      this.#token !== "" && own,
      field("Name", name),
      field("Its token, if you took the name elsewhere", token),
    ];
    const claim = () =>
      new Promise((resolve, reject) => {
        const wanted = name.value.trim().toLowerCase();
        const known = browser.read().tokens?.find(([other]) => other.toLowerCase() === wanted)?.[1];
        const settle = (/** @type {Error | undefined} */ refusal) => (refusal ? reject(refusal) : resolve(null));
        this.#claim = { name: name.value, token: token.value.trim() || known, settle };
        this.link.open();
      });
    dialog("Your name", content, "Use this name", claim);
  }
}
