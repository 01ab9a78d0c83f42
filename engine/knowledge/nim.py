"""Knowledge of nim: Bouton's rule."""

from dataclasses import dataclass

from plyground.engine.knowledge.profile import Profile
from plyground.engine.search.knowledge import Knowledge
from plyground.engine.search.scores import Depth, Score
from plyground.games.interface import Move
from plyground.games.native import bits, compiled, zeros
from plyground.games.nim import MAX_PILES, MAX_STICKS, NimPosition

_SEARCHED_STICKS = 25


@compiled
def mover_wins(position: NimPosition) -> bool:
    """Under a cap, a pile counts as what is left of it after whole rounds of cap + 1."""
    total = largest = 0
    for pile in range(position.pile_count):
        size = position.piles[pile] % (position.cap + 1)
        total, largest = total ^ size, max(largest, size)
    return total == 0 if position.misere and largest <= 1 else total != 0


@compiled
@dataclass
class NimKnowledge(Knowledge[NimPosition]):
    def evaluate(self, position: NimPosition) -> Score:
        return 1 if mover_wins(position) else -1

    def shown(self, score: float) -> float:
        return score / 2

    def hint(self, position: NimPosition, move: Move, depth: Depth) -> int:
        return move // MAX_PILES + (0 if mover_wins(position.play(move)) else 1000)

    def table_key(self, position: NimPosition) -> int:
        """A sum, so that the order of the piles does not matter."""
        key = 0
        for pile in range(position.pile_count):
            if position.piles[pile]:
                key = bits.wrapping_add(key, bits.mix(1, position.piles[pile]))
        return key

    def solution(self, position: NimPosition) -> tuple[Move, float] | None:
        """Small games are left to the search, which also finds the fastest win."""
        if sum(position.piles) <= _SEARCHED_STICKS:
            return None
        moves = zeros(MAX_STICKS)
        legal = moves[: position.generate(moves)].tolist()
        if not mover_wins(position):
            return min(legal), -1  # the smallest move leaves most room for a mistake
        by_size = sorted(legal, reverse=True)
        return next(move for move in by_size if not mover_wins(position.play(move))), 1


class NimProfile(Profile):
    evaluation = "own"
    bench_depth = 10

    def knowledge(self) -> NimKnowledge:
        return NimKnowledge()

    def opening_plies(self) -> int:
        return 2


profile = NimProfile
