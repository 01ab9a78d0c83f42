"""The kinds of player in a local tournament. Each lasts from game to game, until it fails."""

import gc
import itertools
import random
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import msgspec

from plyground.engine.matches.referee import Referee
from plyground.engine.players.analysis import Task
from plyground.engine.players.budget import Budget, clock_allowance
from plyground.engine.players.factory import player_for
from plyground.engine.players.puzzle_solver import NoSolutionError
from plyground.engine.players.spec import EngineSpec
from plyground.engine.tournament.child import Child, EntrantError
from plyground.engine.tournament.config import Player
from plyground.games.interface import AnyGame
from plyground.games.users.files import source_of
from plyground.protocol.othello import Transcript, ggf
from plyground.protocol.othello.lines import GTP_COLOURS, gtp_outcome, nboard_move

_START_UP_SECONDS = 60.0
# So that a bot's `load_game(state.game)` finds a game that has come from a file.
_HOST_WITH_GAME = """
import runpy, sys
from plyground.games.users.files import open_game
output, sys.stdout = sys.stdout, sys.stderr
open_game(sys.argv.pop(1))
sys.stdout = output
runpy.run_module("plyground.clients.bot.host", run_name="__main__")
"""


class Seating(NamedTuple):
    """One entrant's part in one game."""

    match: str
    names: list[str | None]
    seat: int
    start: Any
    seed: int
    margin: float


class Entrant:
    """This one plays at random."""

    def __init__(self, player: Player, game: AnyGame) -> None:
        self.player, self.game = player, game

    def sit_down(self, seating: Seating) -> None:
        """Get ready for a new game. No clock runs yet."""
        self.seating, self._luck = seating, random.Random(seating.seed)

    def choose(self, referee: Referee, seconds: float) -> str:
        """A move within `seconds`, or `EntrantError`."""
        return self._luck.choice(list(referee.legal))

    def close(self) -> None:
        pass


class _Engine(Entrant):
    def __init__(self, player: Player, game: AnyGame) -> None:
        super().__init__(player, game)
        self._settings = EngineSpec.local(player.spec, game)
        self._engine = player_for(game, self._settings.algorithm, evaluate=self._settings.evaluate)
        self._engine.set_threads(self._settings.threads)

    def sit_down(self, seating: Seating) -> None:
        super().sit_down(seating)
        self._engine.prepare(seating.start)
        self._episode = object()
        gc.collect()
        gc.freeze()  # a full collection of Numba's objects would take longer than a fast move

    def choose(self, referee: Referee, seconds: float) -> str:
        if len(referee.legal) == 1:
            return next(iter(referee.legal))
        allowance, settings = None, self._settings
        if referee.clocks:
            control, left = referee.clocks.control, referee.clocks.remaining[self.seating.seat]
            if control.move_ms:  # the margin is the reserve, so nearly all of it can be used
                allowance = clock_allowance(control, left + self.seating.margin, 1)
                allowance = Budget(min(0.97 * left, allowance.seconds or left))
            else:
                allowance = clock_allowance(
                    control, left, self._engine.profile.decisions_left(referee.position)
                )
        settings = (
            settings if settings.seed is not None else replace(settings, seed=self.seating.seed)
        )
        task = Task(referee.position, settings.budget(allowance), episode=self._episode)
        try:
            return self.game.format_move(referee.position, settings.choose(self._engine, task).move)
        except NoSolutionError as error:
            raise EntrantError("resigned", str(error)) from None


class _Process(Entrant):
    child: Child

    def close(self) -> None:
        self.child.kill()


class _BotFile(_Process):
    def __init__(self, player: Player, game: AnyGame) -> None:
        super().__init__(player, game)
        source, host = source_of(game), ["-m", "plyground.clients.bot.host"]
        if source:
            host = ["-c", _HOST_WITH_GAME, source.path]
        self.child = Child([sys.executable, "-P", *host, player.argument])

    def sit_down(self, seating: Seating) -> None:
        super().sit_down(seating)
        self._ask(seating.seed, _START_UP_SECONDS)

    def choose(self, referee: Referee, seconds: float) -> str:
        state = referee.state(self.seating.match, self.seating.names, referee.turn_began or 0.0)
        return self._ask(msgspec.structs.replace(state, you=[self.seating.seat]), seconds)

    def _ask(self, message: object, seconds: float) -> str:
        self.child.say(msgspec.json.encode(message).decode())
        return self.child.hear(str, seconds)


class _OutsideEngine(_Process):
    """It is never asked for a forced pass, which engines answer in too many ways."""

    def __init__(self, player: Player, game: AnyGame) -> None:
        super().__init__(player, game)
        command, self.depth = player.outside_engine()
        # Engines look for their weights beside themselves, and their arguments are the user's.
        self.child = Child(
            command,
            None
            if any(Path(word).exists() for word in command[1:])
            else str(Path(command[0]).parent),
        )

    def choose(self, referee: Referee, seconds: float) -> str:
        return "pass" if "pass" in referee.legal else self.think(referee, seconds)

    def think(self, referee: Referee, seconds: float) -> str:
        raise NotImplementedError


class _NBoard(_OutsideEngine):
    _pings = itertools.count(1)

    def __init__(self, player: Player, game: AnyGame) -> None:
        super().__init__(player, game)
        self.child.say("nboard 2")
        if self.depth:  # only once, since it makes some engines build their tables anew
            self.child.say(f"set depth {self.depth}")

    def sit_down(self, seating: Seating) -> None:
        super().sit_down(seating)
        ping = next(self._pings)
        self.child.say(f"ping {ping}")
        self.child.hear(lambda line: line == f"pong {ping}" or None, _START_UP_SECONDS)

    def think(self, referee: Referee, seconds: float) -> str:
        moves, start = (
            [entry.text for entry in referee.moves],
            self.game.format_position(self.seating.start),
        )
        base_ms = referee.clocks and referee.clocks.control.base_ms
        game = ggf.write(Transcript(moves, position=start), seconds if base_ms else None)
        self.child.say(f"set game {game}\ngo")
        return self.child.hear(nboard_move, seconds)


class _Gtp(_OutsideEngine):
    def sit_down(self, seating: Seating) -> None:
        super().sit_down(seating)
        self._told = 0
        for command in ("boardsize 8", "clear_board"):
            self._command(command, _START_UP_SECONDS)

    def think(self, referee: Referee, seconds: float) -> str:
        for entry in referee.moves[self._told :]:
            # Some engines need to be told of a pass, and others refuse it.
            command = f"play {GTP_COLOURS[entry.seat or 0]} {entry.text}"
            self._command(command, seconds, may_fail=entry.text == "pass")
        colour, self._told = GTP_COLOURS[self.seating.seat], referee.ply + 1
        if referee.clocks:
            left = int(referee.clocks.remaining[self.seating.seat])
            moves = int(bool(referee.clocks.control.move_ms))
            self._command(
                f"time_left {colour} {left} {moves}",
                seconds,
                may_fail=True,
            )
        if (move := self._command(f"genmove {colour}", seconds)).lower() == "resign":
            raise EntrantError("resigned", "it resigned")
        return move

    def _command(self, command: str, seconds: float, *, may_fail: bool = False) -> str:
        self.child.say(command)
        is_success, text = self.child.hear(gtp_outcome, seconds)
        if not is_success and not may_fail:
            raise EntrantError("crashed", f"it answered {command!r} with {text[:100]!r}")
        return text


def entrant_for(player: Player, game: AnyGame) -> Entrant:
    kinds = {"random": Entrant, "engine": _Engine, "bot": _BotFile, "nboard": _NBoard, "gtp": _Gtp}
    return kinds[player.kind](player, game)
