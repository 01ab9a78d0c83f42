"""Discs that can never be turned over, which bound what the other side can get."""

from plyground.games.native import bits, compiled
from plyground.games.native.bits import Bits
from plyground.games.native.lanes import in_every_lane, lanes, union
from plyground.games.othello.flanks import INNER_FILES, steps
from plyground.games.othello.two import OthelloPosition

_INNER_ROWS = 0x00FFFFFFFFFFFF00
_INNER = INNER_FILES & _INNER_ROWS


@compiled
def stable_discs(discs: Bits, empty: Bits) -> Bits:
    """On every axis they are at an end, in a full line, or next to a stable disc of their own."""
    inner = lanes(INNER_FILES, _INNER_ROWS, _INNER, _INNER)
    up = down = in_every_lane(empty)
    path_up = path_down = inner
    for squares in (1, 2, 4):
        up |= path_up & up << steps(squares)
        down |= path_down & down >> steps(squares)
        path_up = path_up & path_up << steps(squares)
        path_down = path_down & path_down >> steps(squares)
    exposed, stable = (up | down) & inner, 0
    while True:
        anchors = in_every_lane(stable)
        more = discs & ~union(exposed & ~(anchors << steps(1) | anchors >> steps(1)))
        if more == stable:
            return stable
        stable = more


@compiled
def ceiling(position: OthelloPosition, alpha: int) -> int:
    """No result is above this. It is worked out only where it may well be down to `alpha`."""
    if alpha < 2 * position.empties() - 8 or alpha < 64 - 2 * bits.count(position.enemy):
        return 64
    return 64 - 2 * bits.count(stable_discs(position.enemy, position.empty()))
