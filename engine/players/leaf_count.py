"""Runs perft on any game."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from plyground.engine.knowledge.profile import profile_of
from plyground.engine.players.backends import new_backend
from plyground.engine.players.copying import Copying, FaultError
from plyground.engine.players.evaluations import Evaluation
from plyground.engine.search.interrupts import interruptibly
from plyground.engine.search.perft import perft
from plyground.games.interface import AnyGame, Game
from plyground.games.native import zeros
from plyground.games.puzzle import Puzzle, has_built_in_rules


class LeafCounter:
    """Compiled and ready once it is made."""

    def __init__(self, game: AnyGame, *, may_compile: bool = True) -> None:
        is_users = not has_built_in_rules(game)
        self._game = _Moves(game) if isinstance(game, Puzzle) else game
        # A built-in puzzle's rules are not of the kind that perft compiles.
        self._may_compile = may_compile and (is_users or not isinstance(game, Puzzle))
        self._copying = None
        if self._may_compile and is_users:
            self._copying = interruptibly(lambda: Copying(self._game, None, game.start()), zeros(1))
        self(game.start(), 0)

    def __call__(self, position: Any, depth: int) -> int:
        copying = self._copying
        while True:
            if copying and copying.is_behind(position):
                copying.catch_up(position)
            backend = new_backend(
                profile_of(self._game),
                Evaluation("none"),
                (1, 1),
                copying.copy if copying else None,
                may_compile=self._may_compile,
            )
            self.is_compiled, stop = backend.is_compiled, zeros(1)
            moves, root = zeros(backend.max_moves * (depth + 1)), backend.root(position, stop)
            leaves = interruptibly(partial(backend.runnable(perft), root, depth, moves, stop), stop)
            try:
                backend.check()
            except FaultError as error:
                fault = error
            else:
                return leaves
            assert copying
            copying.recover(fault)


class _Moves(Game[Any, Any]):
    """A puzzle, as a game of one seat."""

    players = 1

    def __init__(self, puzzle: Puzzle[Any, Any]) -> None:
        self._puzzle = puzzle

    def start(self) -> Any:
        return self._puzzle.start()

    def to_move(self, position: Any) -> int:
        return 0

    def legal_moves(self, position: Any) -> Sequence[Any]:
        return self._puzzle.legal_moves(position)

    def play(self, position: Any, move: Any) -> Any:
        return self._puzzle.play(position, move)

    def payoffs(self, position: Any) -> Sequence[float]:
        return [0]
