// A bot in JavaScript: plyground match othello "cmd:node examples/line_bot.mjs" random
import { createInterface } from "node:readline";

for await (const line of createInterface({ input: process.stdin })) {
  const state = JSON.parse(line);
  const corner = state.legal.find((move) => ["a1", "h1", "a8", "h8"].includes(move));
  console.error(`choosing from ${state.legal.length}`); // this goes to the bot's log
  console.log(corner ?? state.legal[0]);
}
