"""What the generic search is told about Chinese Checkers."""

from dataclasses import dataclass

from plyground.engine.knowledge.chinese_checkers.foresight import (
    MOVES_A_UNIT,
    gain_of,
    network_for,
    run_on,
)
from plyground.engine.learning.network import Network
from plyground.engine.search.knowledge import Knowledge
from plyground.engine.search.scores import Depth, Score
from plyground.games.checkers.game import ChineseCheckers
from plyground.games.checkers.rules import CheckersPosition
from plyground.games.checkers.star import GOALS, TO_TIP
from plyground.games.interface import Move, Seat
from plyground.games.native import Ints, compiled

_MOVE = 100
_PATIENT_ROUNDS = 60


@compiled
def _keep_gaining(position: CheckersPosition, moves: Ints, count: int, least: int) -> int:
    kept = 0
    for index in range(count):
        if gain_of(position, moves[index]) >= least:
            moves[kept], kept = moves[index], kept + 1
    return kept


@compiled
def _lag(position: CheckersPosition, seat: Seat) -> Score:
    """A cost for pieces left behind, which the networks for many players have not learnt well."""
    if position.players <= 3:
        return 0
    steps, pieces, total = TO_TIP[GOALS[position.players][seat]], position.pieces(seat), 0
    for _ in range(10):
        total, pieces = total + steps[pieces.first()] ** 2, pieces.without_first()
    return 2 * total


@compiled
@dataclass
class CheckersKnowledge(Knowledge[CheckersPosition]):
    network: Network
    hurry_below: int
    """The moves left before the cap when a game has gone on unusually long."""

    def root_moves(self, position: CheckersPosition, moves: Ints, count: int) -> int:
        """Two players can each wait for ever for the other to give way. So in the end, go on."""
        is_late = position.moves_left < self.hurry_below
        return (_keep_gaining(position, moves, count, 1) if is_late else 0) or count

    def plausible_moves(self, position: CheckersPosition, moves: Ints, count: int) -> int:
        return _keep_gaining(position, moves, count, 0) or count

    def standings(self, position: CheckersPosition, players: int, standings: Ints) -> None:
        """Minus the rounds until each seat is home, and its lag."""
        run_on(self.network, position)
        for seat in range(players):
            wait = seat - position.seat + (players if seat < position.seat else 0)
            rounds = MOVES_A_UNIT * self.network.values[seat] + wait / players
            standings[seat] = -int(_MOVE * rounds) - _lag(position, seat)

    def evaluate(self, position: CheckersPosition) -> Score:
        run_on(self.network, position)
        lead = self.network.values[position.seat ^ 1] - self.network.values[position.seat]
        return int(_MOVE * MOVES_A_UNIT * lead) + _MOVE // 2

    def spread(self, position: CheckersPosition) -> float:
        return 2.0 * _MOVE

    def shown(self, score: float) -> float:
        return score / _MOVE

    def hint(self, position: CheckersPosition, move: Move, depth: Depth) -> int:
        return 150 * gain_of(position, move)


def trained_knowledge(game: ChineseCheckers) -> CheckersKnowledge:
    hurry_below = (game.cap - _PATIENT_ROUNDS) * game.players
    return CheckersKnowledge(network_for(game.players), hurry_below)
