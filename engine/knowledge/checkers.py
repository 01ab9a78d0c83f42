"""Knowledge of Chinese Checkers: an estimate of the moves that a player needs to get home."""

from dataclasses import dataclass

from plyground.engine.search.knowledge import Knowledge
from plyground.engine.search.scores import Depth, Score
from plyground.games.checkers.game import ChineseCheckers
from plyground.games.checkers.rules import CheckersPosition, ends_of
from plyground.games.checkers.star import GOALS, HOLES, TO_TIP, Holes, corner, distance
from plyground.games.interface import Move, Seat
from plyground.games.native import Ints, Lookup, compiled

_STEP = 20
_MOVE = 60
"""What a move gains, on average over a game."""

_DISTANCE = Lookup([distance(start, end) for end in range(HOLES)] for start in range(HOLES))
_LAST_PIECES = 2
_PATIENT_ROUNDS = 60


def _cost(goal: int, hole: int) -> int:
    """Far pieces cost extra, since one that is left behind has nothing to hop over."""
    steps = TO_TIP[goal][hole]
    off_course = abs(TO_TIP[(goal + 1) % 6][hole] - TO_TIP[(goal - 1) % 6][hole])
    off_course += abs(TO_TIP[(goal + 2) % 6][hole] - TO_TIP[(goal - 2) % 6][hole])
    return _STEP * steps + steps * steps // 2 + (off_course * off_course // 5 if steps > 3 else 0)


_COST = Lookup([_cost(goal, hole) for hole in range(HOLES)] for goal in range(6))


@compiled
def _steps_to_nearest(hole: int, targets: Holes) -> int:
    nearest = 8
    while targets.any():
        nearest, targets = min(nearest, _DISTANCE[hole][targets.first()]), targets.without_first()
    return nearest


@compiled
@dataclass
class CheckersKnowledge(Knowledge[CheckersPosition]):
    hurry_below: int
    """The moves left before the cap when a game has gone on unusually long."""

    def root_moves(self, position: CheckersPosition, moves: Ints, count: int) -> int:
        """Two players can each wait for ever for the other to give way. So in the end, go on."""
        kept = 0
        if position.moves_left < self.hurry_below:
            before = self.standing(position, position.seat)
            for index in range(count):
                if self.standing(position.play(moves[index]), position.seat) > before:
                    moves[kept], kept = moves[index], kept + 1
        return kept or count

    def standing(self, position: CheckersPosition, seat: Seat) -> Score:
        goal, pieces, total = GOALS[position.players][seat], position.pieces(seat), 0
        outside = pieces.less(corner(goal))
        for _ in range(10):
            total, pieces = total - _COST[goal][pieces.first()], pieces.without_first()
        # The last holes may lie sideways of the last pieces, where no row is to be gained.
        if outside.size() <= _LAST_PIECES:
            holes = corner(goal).less(position.occupied())
            total += _LAST_PIECES * 8 * _STEP // 2
            while outside.any():
                total -= _STEP // 2 * _steps_to_nearest(outside.first(), holes)
                outside = outside.without_first()
        return total

    def evaluate(self, position: CheckersPosition) -> Score:
        lead = self.standing(position, position.seat) - self.standing(position, position.seat ^ 1)
        return lead + _MOVE // 2

    def spread(self, position: CheckersPosition) -> float:
        return 4.0 * _MOVE

    def shown(self, score: float) -> float:
        return score / _MOVE

    def hint(self, position: CheckersPosition, move: Move, depth: Depth) -> int:
        start, end = ends_of(move)
        costs = _COST[GOALS[position.players][position.seat]]
        return 8 * (costs[start] - costs[end])


def knowledge(game: ChineseCheckers) -> CheckersKnowledge:
    return CheckersKnowledge((game.cap - _PATIENT_ROUNDS) * game.players)
