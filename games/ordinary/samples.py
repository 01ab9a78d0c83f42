"""Seeded random games of an ordinary class, with each answer checked for its form."""

import contextlib
import dataclasses
import math
import numbers
import random
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from plyground.games.errors import RulesError
from plyground.games.ordinary.questions import as_number, where_is, wrong_result
from plyground.games.ordinary.shapes import items_of
from plyground.games.ordinary.watchdog import EndlessError, watched

LONGEST_GAME = 500
LONGEST_WALK = 30
"""In a puzzle, where a random walk may never end, and its numbers may grow without bound."""
MOST_MOVES = 10_000
"""In one position."""
_STEPS = 1000
_MOST_SAMPLED = 1_500_000
"""Moves and cells, in all the steps together. Only a very large game comes to so many."""
_FEWEST_GAMES, _MOST_GAMES = 4, 200
_SINGLE = frozenset((int, bool, float, str, type(None)))


class Step(NamedTuple):
    position: Any
    legal: Sequence[Any]
    move: Any
    """None at the end of a game."""
    child: Any


def random_game(game: Any, position: Any, luck: random.Random, longest: int) -> Iterator[Step]:
    """Raises `RulesError` for a result of the wrong form, and lets the rules' errors through."""
    for _ in range(longest):
        with watched():
            if not (legal := checked_moves(game, position)):
                break
            move = luck.choice(legal)
            child = checked_child(game, position, move)
        yield Step(position, legal, move, child)
        position = child
    else:
        return
    yield Step(position, legal, None, None)


def random_roll(game: Any, position: Any, luck: random.Random) -> Any:
    """By its odds, where chance is to move."""
    rolls = game.legal_moves(position)
    return luck.choices(rolls, [game.odds(position, roll) for roll in rolls])[0]


def longest_sample(game: Any) -> int:
    return LONGEST_WALK if game._is_puzzle else LONGEST_GAME


def size_of(position: Any) -> int:
    """The number of its cells: all the single values in it, however they are nested."""
    if dataclasses.is_dataclass(position):
        position = items_of(position)
    if not isinstance(position, tuple | frozenset):
        return 1
    if _SINGLE.issuperset(map(type, position)):
        return len(position)
    return sum(map(size_of, position))


def sample_steps(game: Any, start: Any, *, is_brief: bool = False) -> list[Step]:
    """A game that meets an exception ends there: a search may well never go that way."""
    luck, steps, size = random.Random(0), list[Step](), 0
    for number in range(_MOST_GAMES):
        if len(steps) >= _STEPS // (4 if is_brief else 1) and (is_brief or number >= _FEWEST_GAMES):
            break
        try:
            for step in random_game(game, start, luck, longest_sample(game)):
                steps.append(step)  # those before an error are kept
                if (size := size + len(step.legal) + size_of(step.position)) > _MOST_SAMPLED:
                    return steps
        except (RulesError, EndlessError):
            raise
        except Exception:
            continue
    return steps


def checked_start(game: Any) -> Any:
    with watched():
        return _checked_position(game.start(), game.start, game, None)


def checked_child(game: Any, position: Any, move: Any) -> Any:
    return _checked_position(game.play(position, move), game.play, game, position)


def _checked_position(result: Any, method: Any, game: Any, position: Any) -> Any:
    if result is None:
        raise wrong_result(method, result, "it must return a position", game, position)
    if not _is_hashable(result):
        rule = "a position must be hashable: use tuples for lists, and frozen=True on a dataclass"
        raise wrong_result(method, result, rule, game, position)
    return result


def _is_hashable(value: Any) -> bool:
    with contextlib.suppress(TypeError):
        return hash(value) is not None
    return False


def checked_moves(game: Any, position: Any) -> Sequence[Any]:
    """It also checks the mover, or else the payoffs."""
    legal, lister = game.legal_moves(position), game.moves if game._is_puzzle else game.legal_moves
    if not isinstance(legal, Sequence):
        raise wrong_result(lister, legal, "it must return a list of moves", game, position)
    if len(legal) > MOST_MOVES:
        rule = f"a position may have up to {MOST_MOVES} moves, not {len(legal)}"
        raise RulesError(f"{where_is(lister)}{rule}; split a move into several steps")
    if not _is_hashable(tuple(legal)):
        raise wrong_result(lister, legal, "a move must be hashable: use a tuple", game, position)
    if not legal:
        payoffs = game.payoffs(position)
        is_list = isinstance(payoffs, Sequence) or hasattr(payoffs, "tolist")
        if (
            not is_list
            or len(payoffs) != game.players
            or any(map(math.isnan, map(as_number, payoffs)))
        ):
            rule = f"it must return a number for each of the {game.players} seats"
            raise wrong_result(game.payoffs, payoffs, rule, game, position)
        return legal
    mover, chance = game.to_move(position), -1
    if not isinstance(mover, numbers.Integral) or mover not in range(
        chance if game.has_chance else 0, game.players
    ):
        rule = f"seats count from 0 to {game.players - 1}"
        rule += ", and CHANCE needs has_chance = True" * (mover == chance)
        raise wrong_result(game.to_move, mover, rule, game, position)
    for roll in legal if mover == chance else ():
        if not isinstance(ways := game.odds(position, roll), numbers.Integral) or int(ways) < 1:
            rule = "it must count the ways, as a whole number from 1"
            raise wrong_result(game.odds, ways, rule, game, position)
    return legal
