"""Positions as arrays, and moves as numbered actions. Users' policies depend on both staying so."""

import copy
from collections import Counter
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from plyground.engine.learning.inputs import PlainReader, choose_inputs
from plyground.games import InputError
from plyground.games.interface import CHANCE, AnyGame
from plyground.games.native import Ints, zeros
from plyground.games.ordinary.samples import Step

Observation: TypeAlias = dict[str, NDArray[np.int8]]
_MOST_NAMED_MOVES = 2048


class Numbering:
    def __init__(self, game: AnyGame, steps: list[Step]) -> None:
        """`steps` are those of the game's seeded random games."""
        choices = [s.legal for s in steps if s.legal and game.to_move(s.position) != CHANCE]
        if not choices:
            raise InputError(f"no seat ever has a move in {game.spec}, so it is no environment")
        seen, most = Counter(move for legal in choices for move in legal), max(map(len, choices))
        named = _in_order(list(seen)) if len(seen) <= _MOST_NAMED_MOVES else []
        # Where a move was seen only once, others were probably not seen at all.
        room = 0 if named and min(seen.values()) > 1 else getattr(game, "max_moves", 4 * most)
        self._game, self._actions = game, {move: action for action, move in enumerate(named)}
        self._action_count = max(len(named), room)
        self._inputs = choose_inputs(game, [step.position for step in steps], None)
        self._input_count = self._inputs.count

    @cached_property
    def _reader(self) -> tuple[PlainReader, Ints]:
        """With the buffer that it writes to."""
        buffer = zeros(self._inputs.words)
        return PlainReader(self._game, self._inputs, buffer), buffer

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_reader"}

    def __deepcopy__(self, memo: dict[int, Any]) -> "Numbering":
        """Nothing changes but the buffer, and the copy makes its own."""
        return copy.copy(self)

    def action_space(self) -> "spaces.Discrete[np.int64]":
        return spaces.Discrete(self._action_count)

    def observation_space(self) -> spaces.Dict:
        sizes = self._input_count + self._game.players, self._action_count
        board, mask = (spaces.Box(0, 1, (size,), np.int8) for size in sizes)
        return spaces.Dict({"observation": board, "action_mask": mask})

    def moves(self, position: Any) -> dict[int, Any]:
        """By action. A move that random games never show borrows an action that is free here."""
        legal = self._game.legal_moves(position)
        if len(legal) > self._action_count:
            raise InputError(f"{len(legal)} legal moves do not fit {self._action_count} actions")
        moves = {self._actions[move]: move for move in legal if move in self._actions}
        free = (action for action in range(self._action_count) if action not in moves)
        return moves | {next(free): move for move in legal if move not in self._actions}

    def mask(self, position: Any, seat: int | None) -> NDArray[np.int8]:
        mask = np.zeros(self._action_count, np.int8)
        if self._game.legal_moves(position) and self._game.to_move(position) == seat:
            mask[list(self.moves(position))] = 1
        return mask

    def observe(self, position: Any, seat: int, *, is_drawn: bool = False) -> Observation:
        reader, buffer = self._reader
        reader.read(position)
        board = np.unpackbits(np.asarray(buffer).view(np.uint8), bitorder="little")
        seats = np.arange(self._game.players) == seat
        mask = self.mask(position, None if is_drawn else seat)
        numbers = np.concatenate([board[: self._input_count], seats]).astype(np.int8)
        return {"observation": numbers, "action_mask": mask}


def _in_order(moves: list[Any]) -> list[Any]:
    try:
        return sorted(moves)
    except TypeError:
        return sorted(moves, key=repr)
