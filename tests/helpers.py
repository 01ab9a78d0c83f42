"""Real processes and sockets for the tests."""

import asyncio
import contextlib
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import msgpack
import pytest
from websockets.asyncio.client import connect

ROOT = Path(__file__).parent.parent
COMMAND = [sys.executable, "-P", "-m", "plyground.clients.cli"]
PATIENCE = 180  # long enough to compile a game on a busy machine


def shared(name):
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"shared/{name} is not beside the checkout")
    return path


def shared_data(name):
    return shared(f"data/{name}")


def long(*values):
    """A case that the README's test command leaves to CI."""
    return pytest.param(*values, marks=pytest.mark.long)


def cli(*arguments, stdin="", env=None, status=0):
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        input=stdin,
        capture_output=True,
        text=True,
        env=os.environ | (env or {}),
        timeout=PATIENCE,
    )
    assert done.returncode == status, done.stderr
    assert "Traceback" not in done.stderr
    return done


def cli_json(*arguments, **keywords):
    return [json.loads(line) for line in cli(*arguments, "--json", **keywords).stdout.splitlines()]


def make_certificate(certificate, key):
    if not shutil.which("openssl"):
        pytest.skip("openssl is not installed")
    request = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test"
    files = ["-keyout", key, "-out", certificate, "-addext", "subjectAltName=IP:127.0.0.1"]
    subprocess.run([*request.split(), *files], check=True, capture_output=True)


def random_game(game, seed, most_moves=10**6):
    """Every position of a game of random moves, the last one included."""
    luck, line = random.Random(seed), [game.start()]
    while len(line) <= most_moves and (legal := game.legal_moves(line[-1])):
        line.append(game.play(line[-1], luck.choice(legal)))
    return line


def children_of(pid):
    found = subprocess.run(["pgrep", "-P", str(pid)], capture_output=True, text=True)
    return [int(child) for child in found.stdout.split()]


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True)
    return state.stdout.strip()[:1] not in ("", "Z")


@contextlib.contextmanager
def child_process(command, **popen):
    """It is killed if the block fails, where `Popen` would wait for it for ever."""
    with subprocess.Popen(command, **popen) as process:
        try:
            yield process
            process.wait(PATIENCE)
        finally:
            process.kill()


@contextlib.contextmanager
def server_process(*arguments, env=None, **popen):
    """With a database of its own, unless the arguments name one."""
    command = [
        sys.executable,
        "-P",
        ROOT / "tests" / "seeded_server.py",
        "serve",
        "--port",
        "0",
        *map(str, arguments),
    ]
    with tempfile.TemporaryDirectory() as folder:
        env = os.environ | {"PLYGROUND_DB": f"{folder}/server.sqlite"} | (env or {})
        with child_process(command, stdout=subprocess.PIPE, text=True, env=env, **popen) as process:
            try:
                process.url = process.stdout.readline().removeprefix("listening on ").strip()
                assert process.url.startswith(("ws://127.0.0.1:", "wss://127.0.0.1:"))
                process.port = int(process.url.rpartition(":")[2])
                yield process
            finally:
                process.terminate()


def wait_until(condition):
    give_up = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < give_up
        time.sleep(0.01)


async def eventually(condition):
    async with asyncio.timeout(PATIENCE):
        while not condition():  # noqa: ASYNC110
            await asyncio.sleep(0.02)


class Wire:
    """A client that knows only the documented frames."""

    def __init__(self, socket, binary):
        self.socket, self.binary = socket, binary
        self.last_id = 0
        self.unread = []

    async def send(self, **message):
        await self.socket.send(msgpack.packb(message) if self.binary else json.dumps(message))

    async def _next(self):
        frame = await asyncio.wait_for(self.socket.recv(), PATIENCE)
        assert isinstance(frame, bytes) == self.binary
        return msgpack.unpackb(frame) if self.binary else json.loads(frame)

    async def receive(self):
        return self.unread.pop(0) if self.unread else await self._next()

    async def until(self, is_wanted):
        while not is_wanted(message := await self.receive()):
            pass
        return message

    async def ask(self, type, **fields):
        self.last_id += 1
        await self.send(type=type, id=self.last_id, **fields)
        while (message := await self._next()).get("re") != self.last_id:
            self.unread.append(message)
        return message

    async def move(self, state, move):
        return await self.ask("move", match=state["match"], ply=state["ply"], move=move)

    async def play_out(self, state, choose=random.choice):
        """Every state from this one to the end."""
        states = [state]
        while not state["result"]:
            is_mine = state["to_move"] in state["you"]
            state = await (self.move(state, choose(state["legal"])) if is_mine else self.receive())
            assert state["type"] == "state", state
            states.append(state)
        return states


@contextlib.asynccontextmanager
async def wire(url, binary=False, greet=True, **hello):
    async with connect(url, proxy=None) as socket:
        client = Wire(socket, binary)
        if greet:
            client.welcome = await client.ask("hello", **hello)
        yield client
