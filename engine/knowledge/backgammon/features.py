"""What players count in a contact position: shots, primes, escapes and timing."""

from typing import NamedTuple

from plyground.engine.learning.network import tally
from plyground.games.backgammon.rules import BAR, Side
from plyground.games.native import Lookup, bits, compiled
from plyground.games.native.bits import Bits

_HOME, _OUTFIELD, _FAR_HOME = 0x7E, 0x7FF80, 0x1F80000
_DICE = 0x7E
_BYTES, _BYTE_ONES = 0x0F0F0F0F0F0F0F, 0x01010101010101


@compiled
class Army(NamedTuple):
    side: Side
    points: Bits
    held: Bits
    """The points with two checkers or more."""
    points_turned: Bits
    """As the other player numbers them."""
    held_turned: Bits
    pips: int


@compiled
def _checkers(counts: int) -> int:
    """The sum of the nibbles."""
    pairs = (counts & _BYTES) + (counts >> 4 & _BYTES)
    return bits.wrapping_multiply(pairs, _BYTE_ONES) >> 48 & 0xFF


@compiled
def pips_of(counts: int, first_point: int) -> int:
    """The pips of thirteen points, added up by multiplying."""
    even, odd = counts & _BYTES, counts >> 4 & _BYTES
    pairs = bits.wrapping_multiply(even + odd, 0x00010203040506) >> 48 & 0xFF
    return first_point * _checkers(counts) + 2 * pairs + _checkers(odd)


@compiled
def _level(value: int, most: int, at: int) -> Bits:
    """Two inputs out of `most + 2`. Neighbouring values share one."""
    return bits.shift_left(3, at + min(value, most))


@compiled
def _reached(starts: Bits, blocked: Bits, on_bar: int, high: int, low: int) -> Bits:
    """Where a roll can land."""
    first = 1 << BAR if on_bar else starts
    by_high, by_low = first >> high & ~blocked, first >> low & ~blocked
    reached = by_high | by_low
    if high == low:
        for step in range(1, 4):
            reached |= ((reached | starts) >> high & ~blocked) if by_high and step >= on_bar else 0
    elif on_bar < 2:
        reached |= ((starts if by_high else 0) | by_high) >> low
        reached |= ((starts if by_low else 0) | by_low) >> high
    return reached


@compiled
def shots_of(own: Army, other: Army) -> tuple[int, Bits]:
    """The rolls out of 36 that hit a blot, and inputs for what they hit."""
    blots, on_bar = other.points_turned & ~other.held_turned & ~1, own.side.at(BAR)
    shots = choices = outside = pips = 0
    for high in range(1, 7 if blots else 0):
        for low in range(1, high + 1):
            hit, ways = (
                _reached(own.points, other.held_turned, on_bar, high, low) & blots,
                1 + (high != low),
            )
            shots, choices = shots + ways * (hit != 0), choices + ways * (bits.count(hit) > 1)
            outside, pips = outside + ways * (hit > _HOME), pips + ways * bits.highest(hit | 1)
    word = tally(shots // 2, 16, 0) | tally(choices // 2, 8, 16) | tally(outside // 2, 14, 24)
    return shots, word | tally(pips // 28, 20, 38) | tally(bits.count(blots), 6, 58)


def _rolls_through(blocked: int) -> int:
    """The lowest bit is the point one pip ahead."""
    is_open = ~blocked << 1
    landings = (is_open >> die & _DICE & (-(is_open >> die & 1) | is_open) for die in range(1, 7))
    return sum(map(int.bit_count, landings))


_ESCAPES = Lookup(map(_rolls_through, range(1 << 12)))


@compiled
def _escapes(held: Bits, start: int) -> int:
    """The rolls that take a checker from `start`, as the holder numbers it, by both dice."""
    return _ESCAPES[held >> start + 1 & 0xFFF]


@compiled
def _longest_run(points: Bits) -> int:
    length = 0
    for _ in range(6):
        length, points = length + (points != 0), points & points >> 1
    return length


@compiled
def outlook_of(own: Army, other: Army) -> tuple[Bits, Bits]:
    """Inputs for how well `own` holds the other side back, and for how it stands itself."""
    their_last, held = bits.lowest(other.points_turned), own.held & ~(1 << BAR)
    hold, fewest = tally((36 - _escapes(held, their_last)) // 2, 18, 0), 36
    for start in range(1, 6):
        fewest = min(fewest, _escapes(held, start))
    hold |= tally((36 - fewest) // 2, 18, 18) | tally(bits.count(held & _HOME), 6, 36)
    hold |= tally(_longest_run(held >> their_last), 6, 42)
    hold |= tally(bits.count(own.points & ~held & _HOME), 3, 48)
    hold |= tally(max(0, _checkers(own.side.near & 0xFFFFFFFFFFF0) - 6), 9, 51)
    hold |= tally(_checkers(own.side.near & 0xFF0) // 2, 4, 60)

    # The pips that it can play before it must move a back checker or spoil its home board.
    timing, contact = pips_of(own.side.near >> 4 * 7 | (own.side.far & 0xFFFFF) << 4 * 6, 1), 0
    behind = own.points >> their_last << their_last
    while behind:
        point, behind = bits.lowest(behind), bits.without_lowest(behind)
        contact += (point - their_last + 1) * own.side.at(point)
    anchor = bits.lowest(own.held >> 18 & 0x7F | 0x80)
    stand = _level(max(0, bits.highest(own.points | 1) - 12), 13, 0) | 1 << 15 + anchor
    stand |= _level(timing // 6, 12, 23) | _level(contact // 12, 13, 37)
    stand |= tally(_checkers(own.side.far >> 4 * 5), 6, 52) | tally(
        bits.count(held & _FAR_HOME), 2, 58
    )
    return hold, stand | tally(bits.count(own.points & ~held & _OUTFIELD), 4, 60)
