"""Picks the kind of player that a game needs."""

from typing import TypeAlias

from plyground.engine.knowledge.profile import profile_of
from plyground.engine.players.algorithms import algorithm_for
from plyground.engine.players.evaluations import Wanted, evaluation_for
from plyground.engine.players.game_player import GamePlayer
from plyground.engine.players.puzzle_player import PuzzlePlayer
from plyground.engine.players.puzzle_solver import puzzle_algorithm
from plyground.engine.search.state import Enhancements
from plyground.engine.search.table import Table
from plyground.games import OptionError
from plyground.games.interface import AnyGame
from plyground.games.puzzle import Puzzle

Player: TypeAlias = GamePlayer | PuzzlePlayer


def player_for(
    game: AnyGame,
    algorithm: str | None = None,
    table: Table | None = None,
    *,
    evaluate: Wanted = None,
    may_compile: bool = True,
    use: Enhancements | None = None,
) -> Player:
    if isinstance(game, Puzzle):
        check_evaluation(game, evaluate)
        return PuzzlePlayer(game, algorithm, may_compile=may_compile)
    return GamePlayer(
        game,
        algorithm,
        table=table,
        use=use or Enhancements(),
        evaluate=evaluate,
        may_compile=may_compile,
    )


def check_evaluation(game: AnyGame, evaluate: Wanted) -> None:
    if not isinstance(game, Puzzle):
        evaluation_for(profile_of(game), evaluate)
    elif evaluate is not None:
        raise OptionError(
            f"{game.name} is a puzzle, and takes no evaluation; solve takes a heuristic"
        )


def algorithm_name(game: AnyGame, name: str | None) -> str:
    """The algorithm that `name` stands for. Raises if it does not fit the game."""
    profile = profile_of(game)
    return (
        puzzle_algorithm(profile, name)
        if isinstance(game, Puzzle)
        else algorithm_for(profile, name).name
    )
