"""A tournament's settings, as its TOML file has them."""

import re
import shlex
import shutil
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any, Literal

import msgspec
from msgspec import Meta, Struct

from plyground.engine.matches.clocks import read_clock
from plyground.engine.players.spec import EngineSpec
from plyground.games import InputError
from plyground.games.errors import quoted, suggestion
from plyground.games.interface import AnyGame
from plyground.games.options import duration, duration_or_zero, squeezed
from plyground.games.othello.game import is_standard_othello
from plyground.games.readers.textfile import read_text
from plyground.games.users.files import FileSpec, file_spec, open_game
from plyground.protocol.records import Clock

VERSION = 1

_Count = Annotated[int, Meta(ge=1, le=10**7)]
_Risk = Annotated[float, Meta(gt=0, lt=0.5)]
_Elo = Annotated[float, Meta(ge=-200, le=200)]


class _Section(Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    pass


class Player(_Section, frozen=True):
    spec: str
    name: str = ""

    @property
    def kind(self) -> str:
        return squeezed(self.spec.partition(":")[0])

    @property
    def argument(self) -> str:
        return self.spec.partition(":")[2].strip()

    def outside_engine(self) -> tuple[list[str], int | None]:
        """The command, and the depth if the spec starts with `depth=N,`."""
        found = re.fullmatch(r"(?:depth\s*=\s*(\d{1,2})\s*,)?(.*)", self.argument, re.DOTALL)
        assert found
        return shlex.split(found[2]), int(found[1]) if found[1] else None


class Openings(_Section, frozen=True):
    file: str | None = None
    plies: Annotated[int, Meta(ge=0, le=100)] | None = None


class Sprt(_Section, frozen=True):
    elo0: _Elo
    elo1: _Elo
    alpha: _Risk = 0.05
    beta: _Risk = 0.05
    model: Literal["normalised", "normalized", "logistic"] = "normalised"


class Adjudication(_Section, frozen=True):
    nodes: _Count = 10_000
    score: Annotated[float, Meta(gt=0)] | None = None
    plies: _Count = 4
    max_plies: _Count | None = None


class SignUp(_Section, frozen=True):
    within: str = "2m"
    places: _Count | None = None


class Config(_Section, frozen=True):
    game: str
    players: list[Player] = []
    version: int = VERSION
    name: str = ""
    format: Literal["round-robin", "gauntlet", "swiss", "knockout"] = "round-robin"
    games: _Count = 2
    """For each pairing."""
    total: _Count | None = None
    rounds: _Count | None = None
    time: str | None = None
    clock: str | None = None
    margin: str = "250ms"  # a virtual machine can stand still for 100 ms
    timeout: str = "60s"
    seed: int = 0
    concurrency: _Count | None = None
    openings: Openings = Openings()
    sprt: Sprt | None = None
    adjudication: Adjudication | None = None
    sign_up: SignUp | None = None

    @property
    def rules(self) -> AnyGame:
        return open_game(self.game)

    @property
    def control(self) -> Clock | None:
        return read_clock(text) if (text := self.clock or self.time) else None

    @property
    def names(self) -> list[str]:
        return [player.name for player in self.players]


@contextmanager
def _at_key(key: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise InputError(f"{key}: {error}") from None


def read_config(path: Path) -> Config:
    try:
        content = tomllib.loads(read_text(path))
        if content.get("version", VERSION) != VERSION:
            raise InputError("version: this file is for a newer Plyground")
        if isinstance(players := content.get("players"), list):
            content["players"] = [{"spec": p} if isinstance(p, str) else p for p in players]
        return checked(config_from({"name": path.stem} | content), path.parent)
    except (tomllib.TOMLDecodeError, InputError) as error:
        raise InputError(str(error) if str(path) in str(error) else f"{path}: {error}") from None


def config_from(content: dict[str, Any]) -> Config:
    try:
        return msgspec.convert(content, Config)
    except msgspec.ValidationError as error:
        message, _, key = str(error).replace("`", "").partition(" - at $.")
        if unknown := re.fullmatch(r"Object contains unknown field (.*)", message):
            known = "" if key else f"; {suggestion(unknown[1], Config.__struct_fields__)}"
            message = f"there is no key {quoted(unknown[1])}{known}"
        message = message.replace("Object missing required field", "it needs the key")
        raise InputError(f"{key}: {message}" if key else message) from None


def checked(config: Config, folder: Path) -> Config:
    """With every mistake found, every player named, and every path made absolute."""
    with _at_key("game"):
        file = file_spec(config.game)
        game = open_game(str(file._replace(path=folder / file.path)) if file else config.game)
        spec = game.spec
        if file:
            spec = str(FileSpec((folder / file.path).resolve(), spec.partition(":")[2]))
    for key in ("time", "timeout"):
        with _at_key(key):
            duration(getattr(config, key) or "1s")
    with _at_key("margin"):
        duration_or_zero(config.margin)
    with _at_key("sign_up.within"):
        duration(config.sign_up.within if config.sign_up else "1s")
    with _at_key("clock"):
        if config.clock and config.control and config.time:
            raise InputError("give either time or clock")
    players: list[Player] = []
    for number, player in enumerate(config.players):
        with _at_key(f"players[{number}]"):
            players.append(_checked_player(player, game, folder, {p.name for p in players}))
    if len(players) < game.players and not config.sign_up:
        raise InputError(f"players: {game.spec} needs {game.players}, and there are {len(players)}")
    if game.players == 1 and config.format != "round-robin":
        raise InputError("format: in a puzzle everyone gets the same problems, so leave it out")
    if config.sprt and (game.players, len(players), config.format) != (2, 2, "round-robin"):
        raise InputError("sprt: it needs a plain match of two players in a game for two")
    if config.sprt and config.sprt.elo0 >= config.sprt.elo1:
        raise InputError("sprt.elo1: it must be above elo0")
    if config.rounds and config.format != "swiss":
        raise InputError("rounds: only a Swiss tournament has a number of rounds")
    path = config.openings.file and str((folder / config.openings.file).resolve())
    openings = Openings(path, config.openings.plies)
    return msgspec.structs.replace(config, game=spec, players=players, openings=openings)


def _checked_player(player: Player, game: AnyGame, folder: Path, taken: set[str]) -> Player:
    spec = player.spec
    if player.kind == "engine":
        spec = EngineSpec.local(spec, game, folder).spec
    elif player.kind == "bot":
        if not (path := (folder / player.argument).resolve()).is_file():
            raise InputError(f"there is no bot file {folder / player.argument}")
        spec = f"bot:{path}"
    elif player.kind in ("nboard", "gtp"):
        command, depth = player.outside_engine()
        if not is_standard_othello(game):
            raise InputError(f"{player.kind} engines play only Othello for two")
        if not command or not (
            program := shutil.which(folder / command[0]) or shutil.which(command[0])
        ):
            raise InputError(f"cannot find the program {quoted(' '.join(command[:1]))}")
        command[0] = str(Path(program).absolute())
        spec = f"{player.kind}:{f'depth={depth},' if depth else ''}{shlex.join(command)}"
    elif squeezed(spec) not in ("random", "remote"):
        raise InputError(
            f"a player is engine, random, bot:, nboard:, gtp: or remote, not {quoted(spec)}"
        )
    if player.name in taken or not player.name.isprintable():
        raise InputError(f"the name {quoted(player.name)} is used twice, or is not printable")
    names = (
        player.name or player.spec + (f" #{n}" if n > 1 else "") for n in range(1, len(taken) + 2)
    )
    return Player(spec, next(name for name in names if name not in taken))
