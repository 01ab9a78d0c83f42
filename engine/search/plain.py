"""Presents a game that is an ordinary Python class to the searches, which run uncompiled."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from plyground.engine.search.knowledge import Opinions
from plyground.engine.search.repetition import Repetitions
from plyground.engine.search.scores import MAX_PLY
from plyground.games.errors import RulesError
from plyground.games.interface import CHANCE, AnyGame, Move, Seat
from plyground.games.native import Floats, Ints
from plyground.games.ordinary.keys import Keys
from plyground.games.ordinary.questions import Evaluate, opinion, outcomes, real_payoffs
from plyground.games.ordinary.samples import MOST_MOVES, checked_child, checked_moves

MAX_MOVES = MOST_MOVES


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
    keys: Keys = field(default_factory=Keys)
    repetitions: Repetitions | None = None
    ply: int = 0
    is_drawn: bool = False
    """By repetition."""

    @cached_property
    def _legal(self) -> list[Any]:
        return [] if self.is_drawn else list(self.game.legal_moves(self.state))

    @cached_property
    def _outcomes(self) -> list[int]:
        return [0] * self.game.players if self.is_drawn else outcomes(self.game, self.state)

    def to_move(self) -> Seat:
        if (mover := self.game.to_move(self.state)) not in range(CHANCE, self.game.players):
            checked_moves(self.game, self.state)  # it says what is wrong
        return mover

    def turn_holder(self) -> Seat:
        return self.game.turn_holder(self.state)

    def odds(self, roll: Move) -> int:
        return self.game.odds(self.state, self.moves.values[roll])

    def generate(self, moves: Ints) -> int:
        if len(self._legal) > MAX_MOVES:
            checked_moves(self.game, self.state)  # it says where
        return write_moves(self._legal, self.moves, moves)

    def play(self, move: Move) -> "PlainPosition":
        state = self.game.play(self.state, self.moves.values[move])
        if state is None:
            checked_child(self.game, self.state, self.moves.values[move])
        child = PlainPosition(
            self.game, state, self.moves, self.keys, self.repetitions, self.ply + 1
        )
        if self.repetitions and child.ply < MAX_PLY:
            child.is_drawn = self.repetitions.arrive(child.ply, child.own_key)
        return child

    def is_over(self) -> bool:
        return not self._legal

    def payoff(self, seat: Seat) -> int:
        return self._outcomes[seat]

    def write_payoffs(self, players: int, payoffs: Floats) -> None:
        paid = [0.0] * players if self.is_drawn else real_payoffs(self.game, self.state)
        for seat in range(players):
            payoffs[seat] = paid[seat]

    @cached_property
    def own_key(self) -> int:
        """Of the position alone, however it was reached."""
        try:
            return self.keys.key((self.to_move(), self.state))
        except TypeError:  # Python programs may search a game whose positions are unhashable
            return self.keys.key((self.to_move(), self.game.format_position(self.state)))

    def key(self) -> int:
        repetitions = self.repetitions
        return repetitions.table_key(self.ply, self.own_key) if repetitions else self.own_key

    def depends_on_path(self) -> bool:
        return bool(self.repetitions and self.repetitions.is_open[self.ply])


@dataclass
class PlainOpinions(Opinions):
    game: AnyGame
    evaluation: Evaluate | None

    def opinion(self, position: Any, seat: Seat) -> float:
        state = position.state if isinstance(position, PlainPosition) else position
        return opinion(self.evaluation, self.game, state, seat) if self.evaluation else 0.0
