"""Positions as arrays, and moves as numbered actions. Users' policies depend on both staying so."""

from collections import Counter
from typing import Any, TypeAlias

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from plyground.engine.learning.inputs import PlainReader, choose_inputs, sampled_games
from plyground.games import InputError
from plyground.games.interface import CHANCE, AnyGame
from plyground.games.native import zeros

Observation: TypeAlias = dict[str, NDArray[np.int8]]
_MOST_NAMED_MOVES = 2048


class Numbering:
    def __init__(self, game: AnyGame) -> None:
        steps = [step for steps in sampled_games(game) for step in steps]
        choices = [s.legal for s in steps if s.legal and game.to_move(s.position) != CHANCE]
        seen, most = Counter(move for legal in choices for move in legal), max(map(len, choices))
        named = _in_order(list(seen)) if len(seen) <= _MOST_NAMED_MOVES else []
        # Where a move was seen only once, others were probably not seen at all.
        room = 0 if named and min(seen.values()) > 1 else getattr(game, "max_moves", 4 * most)
        self._game, self._actions = game, {move: action for action, move in enumerate(named)}
        self._action_count = max(len(named), room)
        inputs = choose_inputs(game, [step.position for step in steps], None)
        self._input_count, self._inputs = inputs.count, zeros(inputs.words)
        self._reader = PlainReader(game, inputs, self._inputs)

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

    def observe(self, position: Any, seat: int) -> Observation:
        self._reader.read(position)
        board = np.unpackbits(np.asarray(self._inputs).view(np.uint8), bitorder="little")
        seats, mask = np.arange(self._game.players) == seat, np.zeros(self._action_count, np.int8)
        if self._game.legal_moves(position) and self._game.to_move(position) == seat:
            mask[list(self.moves(position))] = 1
        numbers = np.concatenate([board[: self._input_count], seats]).astype(np.int8)
        return {"observation": numbers, "action_mask": mask}


def _in_order(moves: list[Any]) -> list[Any]:
    try:
        return sorted(moves)
    except TypeError:
        return sorted(moves, key=repr)
