"""The positions that a game has left behind, for draws by repetition and for endless play."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from plyground.games.errors import IllegalMoveError
from plyground.games.game_type import type_of
from plyground.games.interface import AnyGame
from plyground.games.puzzle import has_built_in_rules


def endless_plies(game: AnyGame) -> int:
    """Play counts as endless after this many moves in a row from positions that stood before.

    Dice can bring a game back to old positions for a long time, and yet let it end.
    """
    return 2000 if game.has_chance else 200


def is_repetition(game: AnyGame, earlier: Sequence[Any], position: Any) -> bool:
    """Whether `position` ends the game as a draw, after the `earlier` ones."""
    history = History(game)
    history.add(earlier)
    return history.is_repetition(position)


def positions_before(game: AnyGame, start: Any, moves: str) -> list[Any]:
    """Before each of a list of moves, if the game has a rule of repetition; otherwise none."""
    history = History(game)
    for number, (position, _) in enumerate(game.parse_moves(moves, start), 1):
        if history.is_repetition(position):
            raise IllegalMoveError(f"move {number}: the game is over, as a draw by repetition")
        history.add([position])
    return history.positions


class History:
    """Every position counts, also one in which the dice are still to be rolled."""

    def __init__(self, game: AnyGame) -> None:
        kind = type_of(game)
        self._game, self._repetitions = game, kind.draw_by_repetition
        # The rule ends all play in circles, and so do the built-in games' own rules.
        self._may_be_endless = not (self._repetitions or kind.is_puzzle or has_built_in_rules(game))
        self._counts: Counter[Any] = Counter()
        self._hashes: dict[int, None] = {}
        """In place of the positions, which can be large, where they only show endless play."""
        self._plies_in_old_positions = 0
        self.positions: list[Any] = []
        """The oldest first, for the searches. It stays empty without `draw_by_repetition`."""
        self.texts: list[str] = []
        """The same in the game's notation, if `add` was given that."""

    @property
    def is_endless(self) -> bool:
        """Hashes can collide, so some position must really have stood twice in that stretch."""
        is_long = self._plies_in_old_positions >= endless_plies(self._game)
        return is_long and self._counts.total() > len(self._counts)

    def is_repetition(self, position: Any, passed: Sequence[Any] = ()) -> bool:
        """`passed` are the positions on the way to it that have not been added yet."""
        if not self._repetitions:
            return False
        return self._counts[position] + passed.count(position) + 1 >= self._repetitions

    def texts_of(self, passed: Sequence[Any]) -> list[str]:
        """What `add` needs of them. It is a step of its own since it calls the game's rules."""
        return list(map(self._game.format_position, passed)) if self._repetitions else []

    def add(self, passed: Sequence[Any], texts: Sequence[str] = ()) -> None:
        """The positions that one turn has left behind."""
        if self._repetitions:
            self._counts.update(passed)
            self.positions += passed
            self.texts += texts
        elif self._may_be_endless and passed:
            hashes = dict.fromkeys(map(hash, passed))
            if hashes.keys() <= self._hashes.keys():
                self._plies_in_old_positions += 1
                self._counts.update(passed)
            else:
                self._plies_in_old_positions = 0
                self._counts.clear()
                self._hashes |= hashes
