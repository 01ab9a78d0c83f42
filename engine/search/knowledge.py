"""What a search may be told about a game beyond its rules. All of it is optional."""

from dataclasses import dataclass
from typing import Any, ClassVar, Generic, TypeVar

from plyground.engine.search.limits import Limits
from plyground.engine.search.scores import CERTAIN, INFINITY, MAX_PLY, Depth, Score
from plyground.games.interface import Move, Position, Seat, turn_holder
from plyground.games.native import Floats, Ints, compiled, overridable, tail

P = TypeVar("P", bound=Position)


@overridable
def write_payoffs(position: Any, players: int, payoffs: Floats) -> None:
    """What a finished game pays each seat, in its own units."""
    for seat in range(players):
        payoffs[seat] = float(position.payoff(seat))


@compiled
@dataclass
class Knowledge(Generic[P]):
    """Knows nothing. A game's subclass overrides what it does know."""

    scores_are_payoffs: ClassVar[bool] = False
    """If so, no score stands for a win by its size alone."""

    def prepare(self) -> None:
        """Load or work out whatever is slow to get. Not compiled."""

    def evaluate(self, position: P) -> Score:
        """For two players: how well the seat that holds the turn stands in an unfinished game.

        With chance, this is the expected payoff, on a scale where the greatest is `CERTAIN`.
        """
        return 0

    def standings(self, position: P, players: int, standings: Ints) -> None:
        """For any number of players: write how well each seat stands. Only differences matter."""
        score, holder = self.evaluate(position) // 2, turn_holder(position)
        for seat in range(players):
            standings[seat] = score if seat == holder else -score

    def expected_payoff(self, position: P, seat: Seat) -> float:
        """In a game that is played for its payoffs: an estimate of the seat's, in their units."""
        return 0.0

    def spread(self, position: P) -> float:
        """The lead in `standings` that makes a win some 2.5 times as likely."""
        return 1 / self.shown(1.0)

    def shown(self, score: float) -> float:
        """An evaluation in the units that users see."""
        return score

    def hint(self, position: P, move: Move, depth: Depth) -> int:
        """Higher for a move worth trying earlier. A killer move is worth about 100."""
        return 0

    def tabled_from(self) -> Depth:
        """Nearer to the horizon than this, searching again is quicker than waiting for memory."""
        return 2

    def table_key(self, position: P) -> int:
        """A hash that symmetric positions may share. `evaluate` must then agree on them."""
        return position.key()

    def root_moves(self, position: P, moves: Ints, count: int) -> int:
        """Keep those of the moves that the engine is willing to play, and return how many."""
        return count

    def plausible_moves(self, position: P, moves: Ints, count: int) -> int:
        """The same below the root, to save time."""
        return count

    def breadth(self, depth: Depth) -> int:
        """Below the root, only so many of those are searched: the ones with most `merit`."""
        return INFINITY

    def merit(self, position: P, move: Move) -> Score:
        child = position.play(move)
        is_same_side = turn_holder(child) == turn_holder(position)
        return self.evaluate(child) if is_same_side else -self.evaluate(child)

    def keep_best(self, position: P, moves: Ints, count: int, breadth: int, limits: Limits) -> int:
        """Bring the best moves to the front, and return how many. It needs room behind them."""
        if count <= breadth:
            return count
        merits = tail(moves, count)
        for index in range(count):
            if not limits.count_node():
                return count
            merits[index] = self.merit(position, moves[index])
        for kept in range(breadth):
            best = kept
            for index in range(kept + 1, count):
                best = index if merits[index] > merits[best] else best
            moves[kept], moves[best], merits[best] = moves[best], moves[kept], merits[kept]
        return breadth

    def cuts_from(self) -> Depth:
        """The least depth at which ProbCut is used."""
        return MAX_PLY

    def doubt(self, position: P, depth: Depth, is_probed: bool) -> Score:
        """How far the value at `depth` lies from the evaluation, or from ProbCut's probe.

        This is a standard deviation.
        """
        return 0

    def aspiration(self) -> Score:
        """How far an iteration's score is expected to be from the one before, if that is known."""
        return INFINITY

    def forced_moves(self, position: P, moves: Ints, depth: Depth, limits: Limits) -> int:
        """If one move is certainly as good as any other, write it and return 1; else return 0.

        The more `depth` is left, the more nodes it is worth to find out.
        """
        return 0

    def noisy_moves(self, position: P, moves: Ints, plies_past_horizon: int) -> int:
        """Write the moves that would upset the evaluation, and return how many."""
        return 0

    def solution(self, position: P) -> tuple[Move | None, float] | None:
        """The best move and the exact value, if they are known without a search. Not compiled."""
        return None

    def final_value(self, position: P) -> float:
        """What users are told that a finished game is worth to the seat that holds the turn."""
        return position.payoff(turn_holder(position))

    def outcome(self, position: P) -> int:
        """The payoff of a finished game for the mover's side."""
        return position.payoff(position.to_move())

    def same_side(self, position: P, child: P) -> bool:
        """Whether the side that moves in `position` moves again in `child`."""
        return position.to_move() == child.to_move()


@compiled
@dataclass
class Opinions(Knowledge[Any]):
    """A user's evaluation, which decides alone."""

    unit: float
    """The score for an evaluation of 1."""
    limit: float
    """An evaluation beyond this counts as this."""

    def opinion(self, position: Any, seat: Seat) -> float:
        return 0.0

    def evaluate(self, position: Any) -> Score:
        return self.standing(position, turn_holder(position))

    def standings(self, position: Any, players: int, standings: Ints) -> None:
        for seat in range(players):
            standings[seat] = self.standing(position, seat)

    def expected_payoff(self, position: Any, seat: Seat) -> float:
        return self.opinion(position, seat)

    def standing(self, position: Any, seat: Seat) -> Score:
        score = round(self.unit * max(-self.limit, min(self.opinion(position, seat), self.limit)))
        return max(1 - CERTAIN, min(score, CERTAIN - 1))  # with dice, a sure win must count more

    def spread(self, position: Any) -> float:
        return self.unit * self.limit

    def shown(self, score: float) -> float:
        return score / self.unit
