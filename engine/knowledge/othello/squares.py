"""What is known about the board's squares, whatever is on them."""

from plyground.games.native import Lookup, bits

CORNERS = bits.from_squares([0, 7, 56, 63])

_QUARTER = ((200, -40, 30, 20), (-40, -120, -10, -10), (30, -10, 20, 10), (20, -10, 10, 0))
SQUARE_PROMISE = Lookup(
    [*(_QUARTER[min(r, 7 - r)][min(c, 7 - c)] for r in range(8) for c in range(8)), 0]
)
"""For ordering moves, a pass among them."""

QUADRANT = Lookup(bits.word(0x0F0F0F0F << (square & 36)) for square in range(64))
