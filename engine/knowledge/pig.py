"""Knowledge of Pig: solved exactly for two players, and estimated for more."""

import functools
import math
from dataclasses import dataclass, field

from plyground.engine.knowledge.profile import Profile
from plyground.engine.search.knowledge import Knowledge
from plyground.engine.search.scores import CERTAIN, Score
from plyground.games.interface import Move, Seat
from plyground.games.native import Floats, Ints, compiled, float_zeros, native_if_possible
from plyground.games.pig import HOLD, ROLL, Pig, PigPosition

_TOLERANCE = 1e-13


@compiled
def _turn(starts: Floats, goal: int, own: int, other: int, total: int) -> tuple[float, float]:
    """The chances of winning by rolling and by holding, with `total` in hand.

    `starts[own * goal + other]` is the mover's chance at the start of a turn.
    """
    bust = 1 - starts[other * goal + own]
    # The chances with 1 to 6 more in hand, as the turn total counts down from a sure win.
    one = two = three = four = five = six = roll = hold = 1.0
    for in_hand in range(goal - own - 1, total - 1, -1):
        roll = (bust + six + five + four + three + two) / 6
        hold = 1 - starts[other * goal + own + in_hand]
        one, two, three, four, five, six = max(roll, hold), one, two, three, four, five
    return roll, hold


def _solve(starts: Floats, goal: int) -> None:
    """Value iteration. Scores never fall, so only the two turns of one score line form a cycle."""
    for both in range(2 * goal - 2, -1, -1):
        for own in range(max(0, both - goal + 1), both // 2 + 1):
            other, change = both - own, 1.0
            while change > _TOLERANCE:
                before = starts[own * goal + other]
                starts[other * goal + own] = _turn(starts, goal, other, own, 0)[0]
                starts[own * goal + other] = _turn(starts, goal, own, other, 0)[0]
                change = abs(starts[own * goal + other] - before)


@functools.lru_cache(maxsize=8)
def _solved(goal: int) -> Floats:
    starts = float_zeros(goal * goal)
    native_if_possible(_solve)(starts, goal)
    return starts


@compiled
@dataclass
class PigForTwo(Knowledge[PigPosition]):
    goal: int
    starts: Floats = field(default_factory=lambda: float_zeros(1))

    def prepare(self) -> None:
        self.starts = _solved(self.goal)

    def options(self, position: PigPosition) -> tuple[float, float]:
        own, other = position.scores[position.seat], position.scores[position.seat ^ 1]
        return _turn(self.starts, self.goal, own, other, position.turn_total)

    def evaluate(self, position: PigPosition) -> Score:
        roll, hold = self.options(position)
        return int(CERTAIN * (2 * (roll if position.is_rolling else max(roll, hold)) - 1))

    def shown(self, score: float) -> float:
        """The chance of winning."""
        return (score / CERTAIN + 1) / 2

    def final_value(self, position: PigPosition) -> float:
        return max(0, position.payoff(position.seat))

    def solution(self, position: PigPosition) -> tuple[Move | None, float]:
        roll, hold = self.options(position)
        if position.is_rolling:
            return None, roll
        return (ROLL, roll) if roll > hold else (HOLD, hold)


_TURN_WORTH = 8.14
"""The mean score of a turn that holds at 20, which is the best mean there is."""


@compiled
@dataclass
class PigForMany(Knowledge[PigPosition]):
    def standings(self, position: PigPosition, players: int, standings: Ints) -> None:
        for seat in range(players):
            standings[seat] = self.standing(position, seat)

    def standing(self, position: PigPosition, seat: Seat) -> Score:
        """In hundredths: the score once the current turn is over, and credit for moving soon."""
        turns_away = (seat - position.seat - 1) % position.players
        score = position.scores[seat] - _TURN_WORTH * turns_away / position.players
        if seat == position.seat:
            total = position.turn_total
            rolled = 5 / 6 * (total + 4)
            # A small total is worth more than its face, since the turn goes on.
            unplayed = _TURN_WORTH * max(0, 1 - total / 20) ** 2
            score += (rolled if position.is_rolling and total >= 20 else total) + unplayed
        return int(100 * score)

    def spread(self, position: PigPosition) -> float:
        return 100 * (4 + 1.6 * math.sqrt(max(0, position.goal - max(position.scores))))


class PigProfile(Profile):
    game: Pig
    evaluation = "own"
    bench_depth = 5
    scores_are_chances = True

    def knowledge(self) -> Knowledge[PigPosition]:
        return PigForTwo(self.game.goal) if self.game.players == 2 else PigForMany()


profile = PigProfile
