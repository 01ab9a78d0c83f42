"""What both protocols keep: a line of play, and the engine that thinks about its end."""

from collections.abc import Callable

from plyground.engine.players.analysis import Analysis, Task, unsearched
from plyground.engine.players.budget import Budget
from plyground.engine.players.game_player import GamePlayer
from plyground.engine.players.spec import EngineSpec
from plyground.games import load_game
from plyground.games.interface import PASS_WORDS


class Session:
    def __init__(self, spec: EngineSpec, say: Callable[[str], None]) -> None:
        self.game, self.spec, self.say = load_game("othello"), spec, say
        self.player = GamePlayer(
            self.game, spec.algorithm, threads=spec.threads, evaluate=spec.evaluate
        )
        self.player.prepare()
        self.line = [self.game.start()]

    def play(self, move: str) -> None:
        """A pass may be sent or not, and one that has been assumed may still be sent."""
        is_spare = move.lower() in PASS_WORDS and not self.game.legal_moves(self.line[-1])
        if not is_spare:
            self.line.append(self.game.after(move, self.line[-1]))

    def think(self, allowance: Budget | None = None) -> tuple[str, Analysis]:
        position = self.line[-1]
        if not position.playable():
            return "pass", unsearched(None)
        found = self.spec.choose(self.player, Task(position, self.spec.budget(allowance)))
        return self.game.format_move(position, found.move), found
