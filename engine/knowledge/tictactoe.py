"""The profile of tic-tac-toe."""

from typing import Any

from plyground.engine.knowledge.lines import line_knowledge
from plyground.engine.knowledge.profile import Profile
from plyground.engine.search.knowledge import Knowledge
from plyground.games.lines import LineGame


class TicTacToeProfile(Profile):
    game: LineGame
    evaluation = "own"
    bench_depth = 9
    clear_lead = 8

    def knowledge(self) -> Knowledge[Any]:
        return line_knowledge(self.game)

    def opening_plies(self) -> int:
        return 2


profile = TicTacToeProfile
