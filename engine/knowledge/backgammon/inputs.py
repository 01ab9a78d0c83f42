"""How the network sees a backgammon position."""

from plyground.engine.knowledge.backgammon.features import Army, outlook_of, pips_of, shots_of
from plyground.engine.learning.shape import Shape
from plyground.games.backgammon.rules import BAR, OFF, BackgammonPosition, Side
from plyground.games.native import Ints, bits, compiled
from plyground.games.native.bits import Bits

SHAPE = Shape(words=14, hidden=256, outputs=5, heads=2, is_deep=True)
FIRST_SHAPE = Shape(words=9, hidden=256, outputs=5, heads=2)
_CONTACT, _RACE = 0, 1

_ONES = 0x1111111111111


@compiled
def _stacks(counts: int) -> tuple[Bits, Bits]:
    """Four inputs a point for at least 1, 2, 3 and 4 checkers; and two for at least 5 and 6."""
    ones, twos, fours, eights = counts, counts >> 1, counts >> 2, counts >> 3
    four = (fours | eights) & _ONES
    three = four | (twos & ones & _ONES)
    two = four | (twos & _ONES)
    six = (eights | (fours & twos)) & _ONES
    five = six | (four & ones)
    return two | (ones & _ONES) | two << 1 | three << 2 | four << 3, five | six << 1


@compiled
def _packed(nibbles: Bits) -> Bits:
    """The low bits of thirteen nibbles, side by side."""
    nibbles = (nibbles | nibbles >> 3) & 0x03030303030303
    nibbles = (nibbles | nibbles >> 6) & 0x000F000F000F000F
    nibbles = (nibbles | nibbles >> 12) & 0x000000FF000000FF
    return (nibbles | nibbles >> 24) & 0x1FFF


@compiled
def _points(near: Bits, far: Bits, checkers: int) -> Bits:
    """From `_stacks`, the points with at least so many checkers."""
    near, far = near >> checkers - 1 & _ONES, far >> checkers - 1 & _ONES
    return (_packed(near) | _packed(far) << 13) & ~1


@compiled
def _turned(points: Bits) -> Bits:
    """The same points as the other player numbers them."""
    points = (points & 0x55555555) << 1 | points >> 1 & 0x55555555
    points = (points & 0x33333333) << 2 | points >> 2 & 0x33333333
    points = (points & 0x0F0F0F0F) << 4 | points >> 4 & 0x0F0F0F0F
    points = (points & 0x00FF00FF) << 8 | points >> 8 & 0x00FF00FF
    return ((points & 0xFFFF) << 16 | points >> 16) >> 31 - BAR


@compiled
def _put(side: Side, inputs: Ints, at: int) -> Army:
    """Fill three words."""
    near, near_tall = _stacks(side.near & ~15)
    far, far_tall = _stacks(side.far)
    inputs[at], inputs[at + 1], inputs[at + 2] = near, far, near_tall | far_tall << 2
    points, held = _points(near, far, 1), _points(near, far, 2)
    pips = pips_of(side.near, 0) + pips_of(side.far, 13)
    return Army(side, points, held, _turned(points), _turned(held), pips)


@compiled
def encode(position: BackgammonPosition, inputs: Ints) -> int:
    """Write the inputs, and return the head to use."""
    own, other = _put(position.mover, inputs, 0), _put(position.enemy, inputs, 3)
    is_contact, shots = own.points >> bits.lowest(other.points_turned) != 0, 0
    for word in range(9, 14):
        inputs[word] = 0
    if is_contact:
        shots, inputs[9] = shots_of(own, other)
        inputs[10], inputs[11] = outlook_of(own, other)
        inputs[12], inputs[13] = outlook_of(other, own)

    borne_off = (1 << own.side.at(OFF)) - 1 | (1 << other.side.at(OFF)) - 1 << 16
    inputs[6] = borne_off | 1 << 32 + (shots + 1) // 2 | 1 << 52 + is_contact
    # A lead counts for more in a shorter race. Two overlapping steps let neighbours share.
    lead = (other.pips - own.pips + 4) * 180 // (own.pips + other.pips + 60)
    inputs[7] = 3 << max(0, min(lead // 2 + 30, 60))
    inputs[8] = 1 << min(own.pips // 8, 30) | 1 << 32 + min(other.pips // 8, 30)
    return _CONTACT if is_contact else _RACE
