// A bot that plays random moves. It needs no packages on Node.js 22 and later; on Node.js 20,
// add --experimental-websocket.
//
//     node bot.mjs [URL] [GAME] [OPPONENT]

const [url = "ws://127.0.0.1:8765", game = "othello", opponent = "engine:level=2"] =
  process.argv.slice(2);

const choose = (state) => state.legal[Math.floor(Math.random() * state.legal.length)];

const socket = new WebSocket(url);
const send = (message) => socket.send(JSON.stringify(message));

function fail(reason) {
  console.error(reason);
  process.exit(1);
}

socket.onopen = () => send({ type: "hello" });
socket.onerror = () => fail(`no connection to ${url}`);
socket.onmessage = ({ data }) => {
  const message = JSON.parse(data);
  if (message.type === "welcome") {
    send({ type: "create", game, seats: ["me", opponent] });
  } else if (message.type === "error") {
    fail(`${message.code}: ${message.message}`);
  } else if (message.type === "state" && message.result) {
    console.log(JSON.stringify(message.result));
    socket.close();
  } else if (message.type === "state" && message.you.includes(message.to_move)) {
    send({ type: "move", match: message.match, ply: message.ply, move: choose(message) });
  }
};
