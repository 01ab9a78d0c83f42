"""What both protocols keep: a line of play, and the engine that thinks about its end."""

from collections.abc import Callable

from plyground.engine.players.analysis import Analysis, Task
from plyground.engine.players.budget import Budget, clock_allowance
from plyground.engine.players.game_player import GamePlayer
from plyground.engine.players.spec import EngineSpec
from plyground.games import InputError
from plyground.games.interface import PASS_WORDS
from plyground.games.native import Ints, zeros
from plyground.games.registry import game_named
from plyground.protocol.records import Clock

LEAST_SECONDS = 0.02
"""What a clock that shows no whole second is taken to have."""


class Session:
    def __init__(self, spec: EngineSpec, say: Callable[[str], None]) -> None:
        self.game, self.spec, self.say = game_named("othello"), spec, say
        self.player = GamePlayer(
            self.game, spec.algorithm, threads=spec.threads, evaluate=spec.evaluate
        )
        self.player.prepare()
        self.line = [self.game.start()]

    def play(self, move: str) -> None:
        """A pass may be sent or not, and one that has been assumed may still be sent."""
        is_spare = move.lower() in PASS_WORDS and not self.game.legal_moves(self.line[-1])
        if not is_spare:
            steps = list(self.game.parse_moves(move, self.line[-1]))
            if not steps:
                raise InputError("there is no move")
            self.line += (self.game.play(*step) for step in steps)

    def think(self, budget: Budget, stop: "Ints | None" = None) -> tuple[str, Analysis]:
        position = self.line[-1]
        task = Task(position, budget, stop=stop or zeros(1))
        has_choice = position.playable()
        found = self.spec.choose(self.player, task) if has_choice else self.player.think(task)
        return self.game.format_move(position, found.move) if has_choice else "pass", found

    def allowance(self, seconds: float, increment: float = 0.0) -> Budget:
        """With so much left for the rest of the game."""
        clock = Clock(base_ms=1, increment_ms=round(1000 * increment))
        decisions = self.player.profile.decisions_left(self.line[-1])
        return clock_allowance(clock, max(seconds, LEAST_SECONDS), decisions)
