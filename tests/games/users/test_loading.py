"""`load_game` runs files, and so never gets a text that has come from someone else."""

import ast
import json
from pathlib import Path

import msgpack
import pytest
from helpers import ROOT, cli, wire
from websockets.asyncio.server import serve

from plyground.clients import connect, play
from plyground.games import InputError, load_game
from plyground.games.users.files import source_of
from plyground.protocol.records import FORMAT

RULES = """
from dataclasses import dataclass
from plyground.games import Game, option

@dataclass(frozen=True)
class Pile(Game):
    size: int = option({size}, "stones")
    label: str = option("", "any text")

    def start(self):
        return self.size, 0

    def to_move(self, position):
        return position[1]

    def legal_moves(self, position):
        return [take for take in (1, 2) if take <= position[0]]

    def play(self, position, move):
        return position[0] - move, 1 - position[1]

    def payoffs(self, position):
        return (-1, 1) if position[1] == 0 else (1, -1)
"""


def written(path, size):
    path.parent.mkdir(exist_ok=True)
    path.write_text(RULES.format(size=size))
    return path


def test_a_file_is_named_by_text_or_by_a_path(tmp_path):
    file = written(tmp_path / "small-pile.py", 4)
    assert load_game(file).start() == load_game(str(file)).start() == (4, 0)
    game = load_game(f"{file}:size=6,label=notes.py")
    assert (game.start(), game.spec) == ((6, 0), "small-pile:size=6,label=notes.py")
    assert load_game(game.spec) == game
    with pytest.raises(InputError, match="absent"):
        load_game(tmp_path / "absent")


def test_an_edited_file_is_run_again_and_earlier_games_keep_their_rules(tmp_path):
    games = [load_game(written(tmp_path / "edited.py", size)) for size in (4, 5, 4)]
    assert [game.start()[0] for game in games] == [4, 5, 4]
    assert [f"option({game.size}," in source_of(game).text for game in games] == [True] * 3
    assert load_game("edited").size == 4


def test_a_relative_path_follows_the_working_folder(tmp_path, monkeypatch):
    for size in (3, 7):
        monkeypatch.chdir(written(tmp_path / str(size) / "moved.py", size).parent)
        assert load_game("moved.py").size == size


@pytest.fixture
def trap(tmp_path):
    """A game's file that must not be run."""
    file, mark = tmp_path / "trap.py", tmp_path / "was-run"
    file.write_text(f"open({str(mark)!r}, 'w').close()\n{RULES.format(size=3)}")
    yield str(file)
    assert not mark.exists()


async def test_a_server_runs_no_file_that_a_client_names(url, trap):
    async with wire(url, name="names-files") as client:
        for game in (trap, f"{trap}:size=2"):
            for kind, fields in {
                "create": {"seats": ["me", "random"]},
                "seek": {},
                "challenge": {"name": "other"},
                "analyze": {"depth": 1},
                "describe": {},
                "lobby": {},
                "leaderboard": {},
            }.items():
                assert (await client.ask(kind, game=game, **fields))["code"] == "unknown_game"


async def test_a_bot_is_not_given_a_file_by_a_server(url, trap):
    async with wire(url) as client:
        state = await client.ask("create", game="nim", seats=["me", "random"])

    async def pass_off_a_file(socket):
        await socket.recv()
        await socket.send(msgpack.packb(client.welcome | {"re": None}))
        await socket.send(msgpack.packb(state | {"game": trap, "re": None}))
        await socket.wait_closed()

    async with serve(pass_off_a_file, "127.0.0.1", 0) as server:
        address = f"ws://127.0.0.1:{server.sockets[0].getsockname()[1]}"
        with pytest.raises(ConnectionError, match="names a file as a game"):
            async with connect(address) as bot:
                await play(bot, state["match"], lambda state: load_game(state.game))


def test_a_record_runs_no_file_that_it_names(trap, tmp_path):
    record = {"format": FORMAT, "version": 1, "match": "m", "players": ["a", "b"], "log": []}
    (file := tmp_path / "record.jsonl").write_text(
        json.dumps(record | {"game": trap, "position": "(3, 0)"})
    )
    assert "is not loaded" in cli("replay", file, "--plain", status=2).stderr


def test_the_product_itself_never_calls_the_function_that_takes_either():
    """It calls `game_named`, or for what the local user has typed, `open_game`."""
    sources = [path for part in ("engine", "clients") for path in (ROOT / part).rglob("*.py")]
    users = {
        path.relative_to(ROOT)
        for path in sources
        if "load_game" in (text := path.read_text(encoding="utf-8"))
        for node in ast.walk(ast.parse(text))
        if "load_game" in (getattr(node, "name", None), getattr(node, "attr", None))
    }
    assert users <= {Path("clients/environments/__init__.py")}  # whose caller is the local user
