"""How the network sees a Qubic position: as counts, which no symmetry changes."""

import itertools
from typing import NamedTuple

from plyground.engine.knowledge.qubic.threats import LINES
from plyground.engine.learning.network import Network, tally
from plyground.engine.learning.shape import Shape
from plyground.games.lines import LARGE_CUBE, LinePosition, points
from plyground.games.native import Lookup, bits, compiled
from plyground.games.native.bits import Bits

SHAPE = Shape(words=9, hidden=64, outputs=1)


def _planes() -> list[Bits]:
    """The twelve layers, and the six planes that join opposite edges."""
    cells = list(enumerate(points(LARGE_CUBE)))
    layers = [
        [n for n, at in cells if at[axis] == level] for axis in range(3) for level in range(4)
    ]
    slopes = [
        [n for n, at in cells if at[a] == (3 - at[b] if is_falling else at[b])]
        for a, b in itertools.combinations(range(3), 2)
        for is_falling in (False, True)
    ]
    return [bits.from_squares(plane) for plane in layers + slopes]


_PLANES = Lookup(_planes())
_LINE_COUNT, _PLANE_COUNT = len(LINES), len(_PLANES)
_RICH = bits.from_squares(
    cell for cell in range(64) if sum(line >> cell & 1 for line in LINES) == 7
)


@compiled
class _Reach(NamedTuple):
    """One side's open lines, and their empty cells."""

    singles: int
    pairs: int
    on_pair: Bits
    on_single: Bits
    on_two_singles: Bits
    on_three_singles: Bits


@compiled
def _reach(own: Bits, other: Bits) -> _Reach:
    singles = pairs = on_pair = one = two = three = 0
    for index in range(_LINE_COUNT):
        line = LINES[index]
        marks = bits.count(line & own) * (line & other == 0)
        single, pair = line & -int(marks == 1), line & -int(marks == 2)
        singles, pairs, on_pair = singles + (marks == 1), pairs + (marks == 2), on_pair | pair
        one, two, three = one | single, two | one & single, three | two & single
    return _Reach(singles, pairs, on_pair & ~own, one & ~own, two & ~own, three & ~own)


@compiled
def _words(marks: Bits, own: _Reach, other: _Reach) -> tuple[Bits, Bits, Bits]:

    lines = tally(own.singles, 30, 0) | tally(own.pairs, 12, 30)
    lines |= tally(bits.count(marks & _RICH), 8, 42) | tally(
        bits.count(own.on_three_singles), 14, 50
    )
    crossings = tally(bits.count(own.on_two_singles), 26, 0)
    crossings |= tally(bits.count(own.on_pair & own.on_single), 16, 26)
    crossings |= tally(bits.count(own.on_pair & own.on_two_singles), 12, 42)
    crossings |= tally(bits.count(own.on_pair & own.on_three_singles), 6, 54)
    clashes = tally(bits.count(own.on_pair & other.on_single), 12, 0)
    clashes |= tally(bits.count(own.on_pair & other.on_two_singles), 8, 12)
    clashes |= tally(bits.count(own.on_pair & other.on_pair), 6, 20)
    return lines, crossings, clashes | tally(bits.count(own.on_two_singles & _RICH), 12, 26)


@compiled
def log_odds(network: Network, position: LinePosition) -> float:
    """Of the mover's winning, where neither side has a threat."""
    mover, enemy, inputs = position.mover, position.enemy, network.inputs
    own, other = _reach(mover, enemy), _reach(enemy, mover)
    inputs[0], inputs[1], inputs[2] = _words(mover, own, other)
    inputs[3], inputs[4], inputs[5] = _words(enemy, other, own)
    inputs[2] |= 1 << 40 + min(bits.count(mover | enemy) // 2, 20)
    inputs[5] |= 1 << 40 + position.to_move()
    # The kinds of plane, by each side's marks in it, that occur at least once, twice and thrice.
    once = twice = thrice = 0
    for index in range(_PLANE_COUNT):
        plane = _PLANES[index]
        kind = 1 << 7 * min(bits.count(plane & mover), 6) + min(bits.count(plane & enemy), 6)
        once, twice, thrice = once | kind, twice | once & kind, thrice | twice & kind
    inputs[6], inputs[7], inputs[8] = once, twice, thrice
    network.run(0)
    return network.values[0]
