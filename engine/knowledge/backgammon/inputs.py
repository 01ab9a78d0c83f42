"""How the network sees a backgammon position."""

from plyground.engine.learning.network import Shape
from plyground.games.backgammon.rules import BAR, OFF, BackgammonPosition, Side
from plyground.games.native import Ints, bits, compiled
from plyground.games.native.bits import Bits

SHAPE = Shape(words=9, hidden=256, outputs=5, heads=2)
_CONTACT, _RACE = 0, 1

_ONES = 0x1111111111111
_BYTES = 0x0F0F0F0F0F0F0F
_BYTE_ONES = 0x01010101010101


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
def _shots(starts: Bits, blots: Bits, blocked: Bits, on_bar: int) -> int:
    """The rolls out of 36 that hit a blot. All the points are numbered by the one who rolls."""
    shots, first = 0, 1 << BAR if on_bar else starts
    for high in range(1, 7):
        by_high = first >> high & ~blocked
        for low in range(1, high):
            by_low = first >> low & ~blocked
            reached = by_high | by_low
            if on_bar < 2:
                reached |= ((starts if by_high else 0) | by_high) >> low
                reached |= ((starts if by_low else 0) | by_low) >> high
            shots += 2 * (reached & blots != 0)
        reached = by_high
        for step in range(1, 4):
            reached |= ((reached | starts) >> high & ~blocked) if by_high and step >= on_bar else 0
        shots += reached & blots != 0
    return shots


@compiled
def _pips(counts: int, first_point: int) -> int:
    """The pips of thirteen points, added up by multiplying."""
    even, odd = counts & _BYTES, counts >> 4 & _BYTES
    pairs = bits.wrapping_multiply(even + odd, 0x00010203040506) >> 48 & 0xFF
    checkers = bits.wrapping_multiply(even + odd, _BYTE_ONES) >> 48 & 0xFF
    odds = bits.wrapping_multiply(odd, _BYTE_ONES) >> 48 & 0xFF
    return first_point * checkers + 2 * pairs + odds


@compiled
def _put(side: Side, inputs: Ints, at: int) -> tuple[Bits, Bits, int]:
    """Fill three words. Returns the points with a checker, those with two, and the pips."""
    near, near_tall = _stacks(side.near & ~15)
    far, far_tall = _stacks(side.far)
    inputs[at], inputs[at + 1], inputs[at + 2] = near, far, near_tall | far_tall << 2
    return _points(near, far, 1), _points(near, far, 2), _pips(side.near, 0) + _pips(side.far, 13)


@compiled
def encode(position: BackgammonPosition, inputs: Ints) -> int:
    """Write the inputs, and return the head to use."""
    mover, enemy = position.mover, position.enemy
    own, _, own_pips = _put(mover, inputs, 0)
    other, other_held, other_pips = _put(enemy, inputs, 3)
    other, blocked = _turned(other), _turned(other_held)
    is_contact = own >> bits.lowest(other) != 0
    shots = _shots(own, other & ~blocked & ~1, blocked, mover.at(BAR)) if is_contact else 0

    borne_off = (1 << mover.at(OFF)) - 1 | (1 << enemy.at(OFF)) - 1 << 16
    inputs[6] = borne_off | 1 << 32 + (shots + 1) // 2 | 1 << 52 + is_contact
    # A lead counts for more in a shorter race. Two overlapping steps let neighbours share.
    lead = (other_pips - own_pips + 4) * 180 // (own_pips + other_pips + 60)
    inputs[7] = 3 << max(0, min(lead // 2 + 30, 60))
    inputs[8] = 1 << min(own_pips // 8, 30) | 1 << 32 + min(other_pips // 8, 30)
    return _CONTACT if is_contact else _RACE
