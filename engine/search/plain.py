"""Presents a game that is an ordinary Python class to the searches, which run uncompiled."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from hashlib import blake2b
from typing import Any

from plyground.engine.search.knowledge import Opinions
from plyground.games.errors import RulesError
from plyground.games.interface import CHANCE, AnyGame, Move, Seat
from plyground.games.native import Ints
from plyground.games.ordinary.questions import Evaluate, opinion, outcomes
from plyground.games.ordinary.samples import checked_child, checked_moves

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
        raise RulesError(f"a position may have up to {MAX_MOVES} moves, not {len(legal)}")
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

    @cached_property
    def _outcomes(self) -> list[int]:
        return outcomes(self.game, self.state)

    def to_move(self) -> Seat:
        if (mover := self.game.to_move(self.state)) not in range(CHANCE, self.game.players):
            checked_moves(self.game, self.state)  # it says what is wrong
        return mover

    def turn_holder(self) -> Seat:
        return self.game.turn_holder(self.state)

    def odds(self, roll: Move) -> int:
        return self.game.odds(self.state, self.moves.values[roll])

    def generate(self, moves: Ints) -> int:
        return write_moves(self._legal, self.moves, moves)

    def play(self, move: Move) -> "PlainPosition":
        state = self.game.play(self.state, self.moves.values[move])
        if state is None:
            checked_child(self.game, self.state, self.moves.values[move])
        return PlainPosition(self.game, state, self.moves)

    def is_over(self) -> bool:
        return not self._legal

    def payoff(self, seat: Seat) -> int:
        return self._outcomes[seat]

    def key(self) -> int:
        # Python hashes -1 and -2 alike, and text differently in each process.
        text = f"{self.to_move()} {self.game.format_position(self.state)}"
        return int.from_bytes(blake2b(text.encode(), digest_size=8).digest(), signed=True)


@dataclass
class PlainOpinions(Opinions):
    game: AnyGame
    evaluation: Evaluate | None

    def opinion(self, position: Any, seat: Seat) -> float:
        state = position.state if isinstance(position, PlainPosition) else position
        return opinion(self.evaluation, self.game, state, seat) if self.evaluation else 0.0
