"""A network that sees Othello for three to six as counts for each seat, from the mover on."""

from plyground.engine.knowledge.othello.squares import CORNERS
from plyground.engine.knowledge.othello.stability import stable_discs
from plyground.engine.learning.network import Network, tally
from plyground.engine.learning.shape import Shape
from plyground.games.native import bits, compiled
from plyground.games.othello.flanks import around, capturing_squares
from plyground.games.othello.many import RolitPosition
from plyground.games.seats import seat_after

_EDGES = ~bits.word(0x007E7E7E7E7E7E00)


def shape_for(players: int) -> Shape:
    """A head for each count of empty squares, which also says who will move last."""
    return Shape(words=2 * players + 1, hidden=64, outputs=players, heads=61)


@compiled
def run_on(network: Network, position: RolitPosition) -> None:
    """Leaves each seat's log odds of winning in the network's values, the mover's first."""
    taken, inputs = position.discs.taken, network.inputs
    risky, frontier = around(~taken & CORNERS) & ~CORNERS, around(~taken)
    for turn in range(position.players):
        own = position.discs.of(seat_after(position.seat, turn, position.players))
        stable = stable_discs(own, ~taken) if own & CORNERS else 0
        discs = tally(bits.count(own) // 2, 18, 0) | tally(bits.count(stable), 20, 18)
        discs |= tally(bits.count(own & CORNERS), 4, 38) | tally(bits.count(own & _EDGES), 14, 42)
        discs |= tally(bits.count(own & risky & _EDGES), 4, 56)
        inputs[2 * turn] = discs | tally(bits.count(own & risky & ~_EDGES), 3, 60)

        moves = capturing_squares(own, taken ^ own)
        reach = tally(bits.count(moves & ~risky), 14, 0) | tally(bits.count(moves & risky), 5, 14)
        reach |= tally(bits.count(moves & CORNERS), 3, 19) | tally(
            bits.count(moves & _EDGES), 6, 22
        )
        reach |= tally(bits.count(own & ~frontier) // 2, 14, 28)
        reach |= tally(bits.count(own & _EDGES & ~frontier), 10, 42)
        inputs[2 * turn + 1] = reach | tally(bits.count(own), 3, 52) | int(moves == 0) << 55
    empties, open_corners = bits.count(~taken), ~taken & CORNERS
    board = 1 << empties // 2 | tally(bits.count(open_corners), 4, 31)
    board |= tally(bits.count(open_corners & around(taken)), 4, 35)
    inputs[2 * position.players] = board | tally(
        bits.count(around(taken) & ~taken & ~risky), 20, 40
    )
    network.run(empties)
