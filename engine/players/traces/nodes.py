"""A game tree as a search saw it, in the game's own notation."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from plyground.engine.search.coalition import COALITION, BestReply, Paranoid
from plyground.engine.search.plain import MAX_MOVES, PlainPosition
from plyground.games.interface import CHANCE, AnyGame, Move, Seat, odds
from plyground.games.native import zeros


class Value(NamedTuple):
    score: float
    plies: int | None = None
    """If it is a win or a loss, which outranks every estimate: how far from the root that comes."""


@dataclass
class Node:
    """Values and windows are those of the seat that holds the turn at the root."""

    position: Any
    kind: Literal["max", "min", "chance", "leaf", "end"]
    """A leaf is evaluated, and an end is a finished game. In maxⁿ and mcts, every seat is max."""
    seat: Seat | None
    """The mover, if that is one seat."""
    move: str | None = None
    probability: Fraction | None = None
    """Of the roll that led here."""
    value: Value | None = None
    bound: Literal["exact", "lower", "upper", "partial"] = "exact"
    """What the value says of the true one. Partial shares are those of a pruned node of maxⁿ."""
    alpha: Value | None = None
    beta: Value | None = None
    """The window on entry. None is infinite."""
    shares: list[float] | None = None
    """In maxⁿ: each seat's share of the win."""
    payoffs: list[float] | None = None
    """In place of `shares`, in a game that is played for them."""
    is_proved: bool = False
    """Whether mcts has found the true payoffs."""
    visits: int | None = None
    winners: list[Seat] | None = None
    """As mcts has proved."""
    is_finished: bool = False
    is_from_table: bool = False
    is_chosen: bool = False
    """Its parent takes its value."""
    children: list["Node"] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    """The moves that were cut off; or, if it is not finished or is of mcts, not reached."""

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()


class Notation:
    """Reads a search's positions and moves, which may wrap the game's own."""

    def __init__(self, game: AnyGame) -> None:
        self._game = game
        self._moves = zeros(game.players * max(MAX_MOVES, getattr(game, "max_moves", 0)))

    def moves(self, position: Any) -> list[Move]:
        return self._moves[: position.generate(self._moves)].tolist()

    def node(self, position: Any, *, is_max: bool = True) -> Node:
        actual = position.actual if isinstance(position, Paranoid) else position
        own = actual.state if isinstance(actual, PlainPosition) else actual
        if actual.is_over():
            return Node(own, "end", None)
        if actual.to_move() == CHANCE:
            return Node(own, "chance", None)
        seat = None if _is_any_opponents_turn(position) else actual.to_move()
        return Node(own, "max" if is_max else "min", seat)

    def attach(self, child: Node, parent: Node, position: Any, move: Move) -> None:
        """`position` is the parent's."""
        child.move = self.written(position, move)
        if parent.kind == "chance":
            ways = sum(odds(position, roll) for roll in self.moves(position))
            child.probability = Fraction(odds(position, move), ways)
        parent.children.append(child)

    def written(self, position: Any, move: Move) -> str:
        is_named = _is_any_opponents_turn(position)
        if isinstance(position, Paranoid):
            position, move = position.actual_move(move)
        if isinstance(position, PlainPosition):
            return str(self._game.format_move(position.state, position.moves.values[move]))
        text = self._game.format_move(position, move)
        return f"{self._game.seat_name(position.to_move())}:{text}" if is_named else text


def _is_any_opponents_turn(position: Any) -> bool:
    return isinstance(position, BestReply) and position.to_move() == COALITION
