// Seeks, challenges and rematches that concern this player, on whatever page.

import { banner, complain, notify } from "./banners.js";
import { button, byId, fill } from "./dom.js";
import { gameTitle, playerName, termsText } from "./words.js";

export class Offers {
  /** @type {Map<string, Offer>} */
  #open = new Map();
  #site;

  /** @param {import("./main.js").Site} site */
  constructor(site) {
    this.#site = site;
  }

  /** They lapse with the connection. */
  forget() {
    for (const { kind } of this.#open.values()) notify(`The ${kind} has lapsed with the connection.`);
    this.#open.clear();
    this.#show();
  }

  /** @param {Offer} offer */
  hear(offer) {
    if (offer.status === "open") this.#open.set(offer.offer, offer);
    else if (this.#open.delete(offer.offer) && !offer.match) notify(`The ${offer.kind} is off.`);
    this.#show();
    if (offer.match) this.#site.go(`/match/${offer.match}`);
  }

  #show() {
    const { link } = this.#site;
    const row = (/** @type {Offer} */ offer) => {
      const terms = `${gameTitle(offer.game)}, ${termsText(offer)}`;
      const accept = () => link.ask("accept", { offer: offer.offer }).catch(complain);
      const decline = () => {
        this.#open.delete(offer.offer);
        link.ask("decline", { offer: offer.offer }).catch(complain);
      };
      if (offer.awaiting.includes(link.name)) {
        const text = `${playerName(offer.by)} offers you a ${offer.kind}: ${terms}`;
        return banner(text, button("Accept", accept, { class: "primary" }), button("Decline", decline));
      }
      const whom = offer.awaiting.map(playerName).join(" and ") || "an opponent";
      return banner(`Waiting for ${whom}: ${terms}`, button("Cancel", decline));
    };
    fill(byId("offers"), [...this.#open.values()].map(row));
  }
}
