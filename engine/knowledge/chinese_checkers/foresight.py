"""A network's estimate of the moves that each player still needs to get home."""

from plyground.engine.knowledge.stored import trained_weights
from plyground.engine.learning.network import Network
from plyground.engine.learning.shape import Shape
from plyground.games.checkers.rules import CheckersPosition, ends_of
from plyground.games.checkers.star import GOALS, HOLES, PLACES, TO_TIP, Holes, only
from plyground.games.interface import NOBODY, Move, Seat
from plyground.games.native import Lookup, compiled
from plyground.games.seats import Colours

MOVES_A_UNIT = 8.0
"""The network's outputs are in this unit, which keeps them near 1."""


def shape_for(players: int) -> Shape:
    """Two words for each seat's pieces, and a head for each mover."""
    return Shape(2 * players, 128 if players == 1 else 256, outputs=players, heads=players)


def first_shape_for(players: int) -> Shape:
    return Shape(2 * players, hidden=128 if players < 4 else 64, outputs=players, heads=players)


def network_for(players: int) -> Network:
    shape = shape_for(players)
    return Network.of(
        shape,
        trained_weights(f"checkers-{players}", "chinese-checkers", shape, first_shape_for(players)),
    )


@compiled
def run_on(network: Network, position: CheckersPosition) -> None:
    """Leaves the estimates in the network's values, by seat."""
    for seat in range(position.players):
        network.inputs[2 * seat], network.inputs[2 * seat + 1] = position.pieces(seat)
    network.run(position.seat)


@compiled
def gain_of(position: CheckersPosition, move: Move) -> int:
    """In rows towards the goal."""
    start, end = ends_of(move)
    steps = TO_TIP[GOALS[position.players][position.seat]]
    return int(steps[start] - steps[end])


def _turned(hole: int, sixths: int) -> int:
    row, column = PLACES[hole]
    for _ in range(sixths):
        row, column = (row - column) // 2, (3 * row + column) // 2
    return PLACES.index((row, column))


UPRIGHT = Lookup([_turned(hole, (goal + 3) % 6) for hole in range(HOLES)] for goal in range(6))
"""By goal: where each hole is once the star is turned so that the goal is at the bottom."""


@compiled
def upright(holes: Holes, goal: int) -> Holes:
    turned = Holes(0, 0)
    while holes.any():
        turned, holes = turned.joined(only(UPRIGHT[goal][holes.first()], 1)), holes.without_first()
    return turned


@compiled
def lone_army(pieces: Holes) -> CheckersPosition:
    """A game for one, whose goal is at the bottom."""
    low, high = Colours(pieces.low, 0, 0, 0), Colours(pieces.high, 0, 0, 0)
    return CheckersPosition(low, high, 0, 1, 100, NOBODY)


@compiled
def left_alone(position: CheckersPosition, seat: Seat) -> CheckersPosition:
    return lone_army(upright(position.pieces(seat), GOALS[position.players][seat]))
