// What is said of a match beside its board, and what a player can do besides moving.

import { button, dialog, el, quiet } from "../dom.js";
import { isServersPlayer, resultText, seatName } from "../words.js";

/** @param {State} state */
export function statusText({ result, players, you, to_move, legal, draw_offers, out, clock_ms }) {
  const isOut = players.length > 2 && you.length > 0 && you.every((seat) => out.includes(seat));
  const left = isOut ? `${clock_ms?.[you[0]] === 0 ? "You ran out of time" : "You have left the game"}. ` : "";
  if (result) return left + resultText(result, players, you);
  if (to_move === null)
    return players.filter((name) => !name).length > 1 ? "Waiting for more players." : "Waiting for one more player.";
  const offers = draw_offers.map((seat) => seatName(players, seat, you));
  const offer = offers.length ? ` A draw is offered by: ${offers.join(", ").replace("You", "you")}.` : "";
  const mover = seatName(players, to_move, you);
  const mustPass = you.includes(to_move) && legal.join() === "pass" ? " There is no move, so pass." : "";
  return left + (mover === "You" ? "Your turn." : `${mover} to move.`) + mustPass + offer;
}

function invitation() {
  const address = el("input", {
    readonly: true,
    value: location.href,
    "aria-label": "The link to share",
  });
  address.onfocus = () => address.select();
  const copy = button("Copy", async () => {
    address.select();
    // The clipboard is only for secure pages.
    await navigator.clipboard?.writeText(address.value).catch(() => {});
    copy.textContent = navigator.clipboard || document.execCommand("copy") ? "Copied" : "Press Ctrl-C";
  });
  return [quiet("Whoever opens this link can take a seat."), el("div", { class: "share" }, address, copy)];
}

/**
 * @param {State} state
 * @param {(request: string) => void} ask
 * @param {{hint: () => void, review: (() => void) | null}} advice
 */
export function actionsFor(state, ask, { hint, review }) {
  const { you, players, result, to_move, out, rated } = state;
  const primary = { class: "primary" };
  if (result) {
    const isPlayed = !players.includes(null);
    return [
      isPlayed && you.length > 0 && button(players.length > 1 ? "Rematch" : "Try again", () => ask("rematch"), primary),
      state.ply > 0 && review && button("Review", review),
      el("a", { href: "/" }, "New game"),
    ];
  }
  if (to_move === null)
    return you.length
      ? [invitation(), button("Cancel the game", () => ask("resign"))]
      : button("Take a seat", () => ask("join"), primary);
  if (you.every((seat) => out.includes(seat))) return null;
  const word = players.length > 1 ? "Resign" : "Give up";
  const canDraw = players.length > 1 && !players.some((name, seat) => isServersPlayer(name) && !out.includes(seat));
  const hasOffered = you.some((seat) => state.draw_offers.includes(seat));
  const drawWord = state.draw_offers.length && !hasOffered ? "Accept the draw" : "Offer a draw";
  return [
    !rated && button("Hint", hint, { disabled: !you.includes(to_move) }),
    canDraw && button(drawWord, () => ask("draw"), { disabled: hasOffered }),
    button(word, () => dialog(`${word}?`, null, word, () => ask("resign"))),
  ];
}
