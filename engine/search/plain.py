"""Presents a game that is an ordinary Python class to the searches, which run uncompiled."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from hashlib import blake2b
from typing import Any

from plyground.engine.search.knowledge import Knowledge
from plyground.engine.search.scores import CERTAIN, Score
from plyground.games.interface import AnyGame, Move, Seat
from plyground.games.native import Ints

MAX_MOVES = 10_000


@dataclass
class Numbering:
    """Numbers for values, in the order first seen. Unlike hashes, they never collide."""

    values: list[Any] = field(default_factory=list)
    _numbers: dict[Any, int] = field(default_factory=dict)

    def number(self, value: Any) -> int:
        number = self._numbers.setdefault(value, len(self.values))
        if number == len(self.values):
            self.values.append(value)
        return number


def write_moves(legal: Sequence[Any], numbering: Numbering, moves: Ints) -> int:
    if len(legal) > MAX_MOVES:
        raise ValueError(f"a position may have up to {MAX_MOVES} moves, not {len(legal)}")
    for index, move in enumerate(legal):
        moves[index] = numbering.number(move)
    return len(legal)


@dataclass(eq=False)
class PlainPosition:
    game: AnyGame
    state: Any
    moves: Numbering = field(default_factory=Numbering)

    @cached_property
    def _legal(self) -> list[Any]:
        return list(self.game.legal_moves(self.state))

    def to_move(self) -> Seat:
        return self.game.to_move(self.state)

    def turn_holder(self) -> Seat:
        return self.game.turn_holder(self.state)

    def odds(self, roll: Move) -> int:
        return self.game.odds(self.state, self.moves.values[roll])

    def generate(self, moves: Ints) -> int:
        return write_moves(self._legal, self.moves, moves)

    def play(self, move: Move) -> "PlainPosition":
        state = self.game.play(self.state, self.moves.values[move])
        return PlainPosition(self.game, state, self.moves)

    def is_over(self) -> bool:
        return not self._legal

    def payoff(self, seat: Seat) -> int:
        """The seats beaten less the seats lost to: a whole number, whatever the payoffs are."""
        payoffs = self.game.payoffs(self.state)
        return sum((payoffs[seat] > other) - (payoffs[seat] < other) for other in payoffs)

    def key(self) -> int:
        # Python hashes -1 and -2 alike, and text differently in each process.
        text = f"{self.to_move()} {self.game.format_position(self.state)}"
        return int.from_bytes(blake2b(text.encode(), digest_size=8).digest(), signed=True)


@dataclass
class PlainKnowledge(Knowledge[PlainPosition]):
    unit: int
    """The score for an evaluation of 1."""

    def evaluate(self, position: PlainPosition) -> Score:
        return self._standing(position, position.turn_holder())

    def standings(self, position: PlainPosition, players: int, standings: Ints) -> None:
        for seat in range(players):
            standings[seat] = self._standing(position, seat)

    def _standing(self, position: PlainPosition, seat: Seat) -> Score:
        return round(self.unit * max(-1.0, min(position.game.evaluate(position.state, seat), 1.0)))

    def shown(self, score: float) -> float:
        return score / self.unit


def knowledge(game: AnyGame) -> PlainKnowledge:
    # No evaluation may pass for a proof, not even when summed over many seats.
    return PlainKnowledge(CERTAIN - 1 if game.has_chance else 10_000)
