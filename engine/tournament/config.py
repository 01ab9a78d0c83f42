"""A tournament's settings, as its TOML file has them."""

import re
import shlex
import shutil
import tomllib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any, Literal

import msgspec
from msgspec import Meta, Struct

from plyground.engine.matches.clocks import read_clock
from plyground.engine.players.spec import EngineSpec
from plyground.engine.system.portable import split_command
from plyground.engine.tournament.submissions import (
    bots_matching,
    entry_point,
    is_pattern,
    why_no_bot,
)
from plyground.games import InputError
from plyground.games.errors import quoted, suggestion
from plyground.games.game_type import type_of
from plyground.games.interface import AnyGame
from plyground.games.options import byte_count, duration, duration_or_zero, one_of, squeezed
from plyground.games.othello.game import is_standard_othello
from plyground.games.readers.textfile import read_text
from plyground.games.users.files import FileSpec, file_spec, open_game
from plyground.games.users.sources import is_file_name
from plyground.protocol import printable
from plyground.protocol.records import Clock
from plyground.protocol.requests import STARTUP_MS, Allowances

VERSION = 1
TIE_BREAKS = ("head-to-head", "sonneborn-berger", "buchholz")

_LONGEST_ATTEMPT = 5000

_Count = Annotated[int, Meta(ge=1, le=10**7)]
_Risk = Annotated[float, Meta(gt=0, lt=0.5)]
_Elo = Annotated[float, Meta(ge=-200, le=200)]


class _Section(Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    pass


class Player(_Section, frozen=True):
    spec: str
    name: str = ""
    folder: str | None = None
    """Where a `cmd:` player runs."""

    @property
    def is_program(self) -> bool:
        return self.kind in ("bot", "cmd")

    @property
    def has_process(self) -> bool:
        return self.is_program or self.kind in ("nboard", "gtp")

    @property
    def is_python(self) -> bool:
        file = entry_point(Path(self.argument)) if self.kind == "bot" else None
        return file is not None and file != Path(self.argument, "run")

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
        return split_command(found[2]), int(found[1]) if found[1] else None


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
    startup: str = f"{STARTUP_MS // 1000}s"
    memory: str | _Count | None = None
    ponder: bool = False
    wrap: str | list[str] = []
    tie_breaks: list[str] = []
    analysis: bool = True

    @property
    def rules(self) -> AnyGame:
        return open_game(self.game)

    @property
    def control(self) -> Clock | None:
        return read_clock(text) if (text := self.clock or self.time) else None

    def allowances(self, is_starting: Sequence[bool]) -> Allowances:
        """For a game, given which of its seats have a process that is yet to move."""
        return Allowances(
            round(1000 * duration_or_zero(self.margin)),
            round(1000 * duration(self.timeout)),
            [round(1000 * duration(self.startup)) * is_new for is_new in is_starting],
            _LONGEST_ATTEMPT if type_of(self.rules).is_puzzle else None,
        )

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
        return checked(config_from({"name": printable(path.stem)} | content), path.parent)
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
    for key in ("time", "timeout", "startup"):
        with _at_key(key):
            duration(getattr(config, key) or "1s")
    with _at_key("margin"):
        duration_or_zero(config.margin)
    with _at_key("sign_up.within"):
        duration(config.sign_up.within if config.sign_up else "1s")
    with _at_key("clock"):
        if config.clock and config.control and config.time:
            raise InputError("give either time or clock")
    with _at_key("memory"):
        byte_count(str(config.memory or 1))
    with _at_key("wrap"):
        wrap = split_command(config.wrap) if isinstance(config.wrap, str) else config.wrap
        wrap = wrap and [_program(wrap, folder), *wrap[1:]]
    with _at_key("tie_breaks"):
        tie_breaks = [
            one_of(TIE_BREAKS)(re.sub(r"[ _\N{EN DASH}]", "-", t)) for t in config.tie_breaks
        ]
    if not config.name.isprintable():
        raise InputError(f"name: {quoted(config.name)} is not printable on one line")
    players = checked_players(config.players, game, folder)
    if len(players) < game.players and not config.sign_up:
        raise InputError(f"players: {game.spec} needs {game.players}, and there are {len(players)}")
    _check_objective(config, game)
    if config.sprt and (game.players, len(players), config.format) != (2, 2, "round-robin"):
        raise InputError("sprt: it needs a plain match of two players in a game for two")
    if config.sprt and config.sprt.elo0 >= config.sprt.elo1:
        raise InputError("sprt.elo1: it must be above elo0")
    if config.rounds and config.format != "swiss":
        raise InputError("rounds: only a Swiss tournament has a number of rounds")
    path = config.openings.file and str((folder / config.openings.file).resolve())
    openings = Openings(path, config.openings.plies)
    return msgspec.structs.replace(
        config, game=spec, players=players, openings=openings, wrap=wrap, tie_breaks=tie_breaks
    )


def _check_objective(config: Config, game: AnyGame) -> None:
    kind = type_of(game)
    if kind.is_puzzle and config.format != "round-robin":
        raise InputError("format: in a puzzle everyone gets the same problems, so leave it out")
    if game.players == 1 and config.format != "round-robin":
        raise InputError("format: in a game for one nobody is paired, so leave it out")
    if kind.plays_for_payoff and config.sprt:
        raise InputError(f"sprt: it tests Elo, and {game.name} is played for payoffs, not for wins")
    if kind.plays_for_payoff and config.adjudication and config.adjudication.score:
        raise InputError(f"adjudication.score: a lead does not settle the payoffs of {game.name}")


def checked_players(given: list[Player], game: AnyGame, folder: Path) -> list[Player]:
    """A pattern gives a player for each of its matches."""
    players: list[Player] = []
    for number, listed in enumerate(given):
        with _at_key(f"players[{number}]"):
            for player in expanded(listed, folder):
                name = _unique_name(player, {other.name for other in players})
                players.append(msgspec.structs.replace(_located(player, game, folder), name=name))
    return players


def expanded(player: Player, folder: Path) -> list[Player]:
    if player.kind != "bot" or not is_pattern(player.argument, folder):
        return [player]
    if player.name:
        raise InputError("the bots of a pattern are named after their files")
    bots = bots_matching(player.argument, folder).items()
    return [Player(f"bot:{path.absolute()}", name, player.folder) for name, path in bots]


def _unique_name(player: Player, taken: set[str]) -> str:
    if player.name in taken or not player.name.isprintable():
        raise InputError(f"the name {quoted(player.name)} is used twice, or is not printable")
    stem = printable(player.spec)
    names = (player.name or stem + (f" #{n}" if n > 1 else "") for n in range(1, len(taken) + 2))
    return next(name for name in names if name not in taken)


def _located(player: Player, game: AnyGame, folder: Path) -> Player:
    if player.folder and player.kind != "cmd":
        raise InputError("only a cmd: player takes a folder")
    if player.is_program:
        return located_program(player, folder)
    if player.kind == "engine":
        return Player(EngineSpec.local(player.spec, game, folder).spec)
    if player.kind in ("nboard", "gtp"):
        command, depth = player.outside_engine()
        if not is_standard_othello(game):
            raise InputError(f"{player.kind} engines play only Othello for two")
        command[:1] = [_program(command, folder)]
        return Player(f"{player.kind}:{f'depth={depth},' if depth else ''}{shlex.join(command)}")
    if squeezed(player.spec) not in ("random", "remote"):
        kinds = "engine, random, bot:, cmd:, nboard:, gtp: or remote"
        advice = "; write bot:FILE.py, or engine:evaluate=FILE.py" * is_file_name(player.spec)
        raise InputError(f"a player is {kinds}, not {quoted(player.spec)}{advice}")
    return player


def located_program(player: Player, folder: Path = Path()) -> Player:
    """A `bot:` or `cmd:` player that exists, and can be started from anywhere."""
    if player.kind == "bot":
        if not entry_point(path := folder / player.argument):
            raise InputError(why_no_bot(path))
        return Player(f"bot:{path.resolve()}")
    if not (folder := folder / (player.folder or "")).is_dir():
        raise InputError(f"there is no folder {folder}")
    command = split_command(player.argument)
    command[:1] = [_program(command, folder)]
    return Player(f"cmd:{shlex.join(command)}", folder=str(folder.resolve()))


def _program(command: list[str], folder: Path) -> str:
    word = "".join(command[:1])
    if program := word and (shutil.which(str((folder / word).absolute())) or shutil.which(word)):
        return str(Path(program).absolute())
    if word and (folder / word).is_file():
        raise InputError(f"{folder / word} is not executable; name its interpreter first")
    raise InputError(f"cannot find the program {quoted(word)}")
