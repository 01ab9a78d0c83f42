"""The kinds of player in a local tournament. Each lasts from game to game, until it fails."""

import gc
import itertools
import random
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from msgspec import structs

from plyground.engine.matches.referee import Referee
from plyground.engine.players.analysis import Task
from plyground.engine.players.budget import Budget, clock_allowance
from plyground.engine.players.factory import player_for
from plyground.engine.players.puzzle_solver import NoSolutionError
from plyground.engine.players.spec import EngineSpec
from plyground.engine.tournament.config import Player
from plyground.engine.tournament.entrants.child import Child, Confinement
from plyground.engine.tournament.entrants.program import Program
from plyground.games.interface import AnyGame
from plyground.protocol.faults import EntrantError
from plyground.protocol.othello import Transcript, ggf
from plyground.protocol.othello.lines import GTP_COLOURS, gtp_outcome, nboard_move

_OUTSIDE_STARTUP_SECONDS = 60.0
"""At least. Some engines build large tables first."""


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

    def __init__(self, player: Player, game: AnyGame, confinement: Confinement) -> None:
        self.player, self.game = player, game
        self.has_moved = False

    @property
    def child(self) -> Child | None:
        """Its process, if it has one."""
        return None

    def sit_down(self, seating: Seating) -> None:
        """Get ready for a new game. No clock runs yet."""
        self.seating, self._luck = seating, random.Random(seating.seed)

    def choose(self, referee: Referee, seconds: float) -> str:
        """A move within `seconds`, or `EntrantError`."""
        return self._luck.choice(list(referee.legal))

    def take_output(self) -> str:
        return self.child.take_output() if self.child else ""

    def close(self) -> None:
        if self.child:
            self.child.kill()


class _Engine(Entrant):
    def __init__(self, player: Player, game: AnyGame, confinement: Confinement) -> None:
        super().__init__(player, game, confinement)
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


class _Bot(Entrant):
    def __init__(self, player: Player, game: AnyGame, confinement: Confinement) -> None:
        super().__init__(player, game, confinement)
        self._program = Program(player, game, confinement)

    @property
    def child(self) -> Child | None:
        return self._program.child

    def sit_down(self, seating: Seating) -> None:
        super().sit_down(seating)
        self._program.begin_game(seating.seed)

    def choose(self, referee: Referee, seconds: float) -> str:
        state = referee.state(self.seating.match, self.seating.names, referee.turn_began or 0.0)
        return self._program.choose(structs.replace(state, you=[self.seating.seat]), seconds)


class _OutsideEngine(Entrant):
    """It is never asked for a forced pass, which engines answer in too many ways."""

    def __init__(self, player: Player, game: AnyGame, confinement: Confinement) -> None:
        super().__init__(player, game, confinement)
        command, self.depth = player.outside_engine()
        # Engines look for their weights beside themselves, and their arguments are the user's.
        names_a_file = any(Path(word).exists() for word in command[1:])
        folder = None if names_a_file else str(Path(command[0]).parent)
        self.process = Child(command, folder, confinement)
        self.startup = max(confinement.startup, _OUTSIDE_STARTUP_SECONDS)

    @property
    def child(self) -> Child:
        return self.process

    def sit_down(self, seating: Seating) -> None:
        super().sit_down(seating)
        self.begin_game()
        self.child.end_turn()

    def choose(self, referee: Referee, seconds: float) -> str:
        move = "pass" if "pass" in referee.legal else self.think(referee, seconds)
        self.child.end_turn()
        return move

    def begin_game(self) -> None:
        raise NotImplementedError

    def think(self, referee: Referee, seconds: float) -> str:
        raise NotImplementedError


class _NBoard(_OutsideEngine):
    _pings = itertools.count(1)

    def __init__(self, player: Player, game: AnyGame, confinement: Confinement) -> None:
        super().__init__(player, game, confinement)
        self.child.say("nboard 2")
        if self.depth:  # only once, since it makes some engines build their tables anew
            self.child.say(f"set depth {self.depth}")

    def begin_game(self) -> None:
        ping = next(self._pings)
        self.child.say(f"ping {ping}")
        self.child.hear(lambda line: line == f"pong {ping}" or None, self.startup)

    def think(self, referee: Referee, seconds: float) -> str:
        moves, start = (
            [entry.text for entry in referee.moves],
            self.game.format_position(self.seating.start),
        )
        clocks = referee.clocks
        left = clocks.remaining[self.seating.seat] if clocks and clocks.control.base_ms else None
        game = ggf.write(Transcript(moves, position=start), left)
        self.child.say(f"set game {game}\ngo")
        return self.child.hear(nboard_move, seconds)


class _Gtp(_OutsideEngine):
    def begin_game(self) -> None:
        self._told = 0
        for command in ("boardsize 8", "clear_board"):
            self._command(command, self.startup)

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


def entrant_for(player: Player, game: AnyGame, confinement: Confinement) -> Entrant:
    kinds = {"random": Entrant, "engine": _Engine, "nboard": _NBoard, "gtp": _Gtp}
    return kinds.get(player.kind, _Bot)(player, game, confinement)
