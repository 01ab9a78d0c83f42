"""The shortest way home for one army among pieces that stay put, by beam search."""

from dataclasses import dataclass, field

from plyground.engine.knowledge.chinese_checkers.foresight import gain_of, lone_army, run_on
from plyground.engine.learning.network import Network
from plyground.engine.search.limits import Limits
from plyground.games.checkers.game import ChineseCheckers
from plyground.games.checkers.rules import CheckersPosition
from plyground.games.checkers.star import Holes
from plyground.games.interface import Move
from plyground.games.native import Ints, bits, compiled, tail, zeros

WIDEST = 1 << 15
LONGEST = 48
NOT_FOUND = 0

_STATE_WORDS = 4  # the army's two words, the way it was reached, and its grade
_GRADES = 1 << 12
_GRADES_A_UNIT = 512
_CHILDREN_A_STATE = 4
_SLOTS_A_STATE = 32


@compiled
def _among(pieces: Holes, others: Holes) -> CheckersPosition:
    alone = lone_army(pieces)
    low, high = alone.low.painted(others.low, 1), alone.high.painted(others.high, 1)
    return CheckersPosition(low, high, 0, 1, alone.moves_left, alone.winner)


@compiled
@dataclass
class Beam:
    """Breadth-first search that keeps, at each level, the armies that the network likes best."""

    network: Network
    states: Ints = field(default_factory=lambda: zeros(WIDEST * _CHILDREN_A_STATE * _STATE_WORDS))
    """This level's armies, and behind them the candidates for the next."""
    trail: Ints = field(default_factory=lambda: zeros(WIDEST * LONGEST, "i"))
    """By level and army: the index of the one before it, and the move from there."""
    seen: Ints = field(default_factory=lambda: zeros(WIDEST * _SLOTS_A_STATE))
    tally: Ints = field(default_factory=lambda: zeros(_GRADES))
    moves: Ints = field(default_factory=lambda: zeros(ChineseCheckers.max_moves))
    line: Ints = field(default_factory=lambda: zeros(LONGEST))
    stamp: int = 0

    def is_new(self, pieces: Holes, width: int) -> bool:
        key = bits.mix(bits.mix(self.stamp, pieces.low), pieces.high)
        slot = key & width * _SLOTS_A_STATE - 1
        is_new, self.seen[slot] = self.seen[slot] != key, key
        return is_new

    def keep_best(self, source: Ints, count: int, most: int, target: Ints) -> tuple[int, int]:
        """Copy the `most` best armies. Returns how many there were, and the worst one's grade."""
        best, worst, below, kept = _GRADES, 0, 0, 0
        for index in range(count):
            grade = source[_STATE_WORDS * index + 3]
            self.tally[grade] += 1
            best, worst = min(best, grade), max(worst, grade)
        last = best
        while last < worst and below + self.tally[last] < most:
            below, last = below + self.tally[last], last + 1
        for index in range(count):
            state = tail(source, _STATE_WORDS * index)
            self.tally[state[3]] = 0
            if state[3] < last or (state[3] == last and below < most):
                below += state[3] == last
                for word in range(_STATE_WORDS):
                    target[_STATE_WORDS * kept + word] = state[word]
                kept += 1
        return kept, last

    def retrace(self, level: int, index: int, move: Move) -> None:
        self.line[level] = move
        for earlier in range(level - 1, -1, -1):
            step = self.trail[earlier * WIDEST + index]
            index, self.line[earlier] = step >> 14, step & 0x3FFF


def shortest_way(
    beam: Beam, limits: Limits, pieces: Holes, others: Holes, width: int, longest: int
) -> int:
    """The length of the way in `beam.line`, or `NOT_FOUND`. `width` is a power of two."""
    armies, children, size = beam.states, tail(beam.states, _STATE_WORDS * width), 1
    armies[0], armies[1] = pieces
    beam.stamp += 1
    for level in range(longest):
        count, worst = 0, _GRADES
        for index in range(size):
            army = tail(armies, _STATE_WORDS * index)
            position = _among(Holes(army[0], army[1]), others)
            for move_index in range(position.generate(beam.moves)):
                move = beam.moves[move_index]
                child = position.play(move)
                if child.winner == 0:
                    beam.retrace(level, index, move)
                    return level + 1
                if gain_of(position, move) < -1 or not beam.is_new(child.pieces(0), width):
                    continue
                if not limits.count_node():
                    return NOT_FOUND
                run_on(beam.network, child)
                grade = max(0, min(int(_GRADES_A_UNIT * beam.network.values[0]), _GRADES - 1))
                if grade < worst:
                    state = tail(children, _STATE_WORDS * count)
                    state[0], state[1] = child.pieces(0)
                    state[2], state[3], count = index << 14 | move, grade, count + 1
                if count == width * (_CHILDREN_A_STATE - 1):
                    count, worst = beam.keep_best(children, count, width, children)
        size, _ = beam.keep_best(children, count, width, armies)
        for index in range(size):
            beam.trail[level * WIDEST + index] = armies[_STATE_WORDS * index + 2]
    return NOT_FOUND
