"""The kinds of player in a local tournament. Each lasts from game to game, until it fails."""

import gc
from dataclasses import replace

from msgspec import structs

from plyground.engine.matches.referee import Referee
from plyground.engine.players.analysis import Task
from plyground.engine.players.budget import Budget, clock_allowance
from plyground.engine.players.factory import player_for
from plyground.engine.players.puzzle_solver import NoSolutionError
from plyground.engine.players.spec import EngineSpec
from plyground.engine.tournament.config import Player
from plyground.engine.tournament.entrants.child import Child, Confinement
from plyground.engine.tournament.entrants.entrant import Entrant, Seating
from plyground.engine.tournament.entrants.outside import GtpEngine, NBoardEngine
from plyground.engine.tournament.entrants.program import Program
from plyground.games.interface import AnyGame
from plyground.protocol.faults import EntrantError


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
        gc.freeze()  # a full collection would take longer than a fast move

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
        task.history = referee.history.positions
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


def entrant_for(player: Player, game: AnyGame, confinement: Confinement) -> Entrant:
    kinds = {"random": Entrant, "engine": _Engine, "nboard": NBoardEngine, "gtp": GtpEngine}
    return kinds.get(player.kind, _Bot)(player, game, confinement)
