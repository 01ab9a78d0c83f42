"""Generated openings: random lines of moves, of which the most even are kept."""

import random
import statistics
from collections.abc import Iterable
from typing import Any, NamedTuple

from plyground.engine.knowledge.profile import profile_of
from plyground.engine.matches.outcomes import usual_length
from plyground.engine.players.analysis import Analysis, Task
from plyground.engine.players.budget import Budget
from plyground.engine.players.game_player import GamePlayer
from plyground.games.game_type import type_of
from plyground.games.history import is_repetition
from plyground.games.interface import AnyGame
from plyground.games.notes import note_once
from plyground.games.puzzle import has_built_in_rules

_CANDIDATES_EACH = 3
_MOST_GENERATED = 2000
_JUDGING_NODES = 10_000
_PROVING_FACTOR = 20
_SHORTEST_GAME_IN_OPENINGS = 3


class _Line(NamedTuple):
    position: Any
    history: list[Any]
    moves: list[str]


def generated_lines(
    game: AnyGame, plies: int | None, count: int, luck: random.Random
) -> list[list[str]]:
    """Up to `count` different ones, or none. Without `plies`, as suits the game."""
    if plies == 0 or (plies is None and (game.has_chance or game.players == 1)):
        return []
    if game.has_chance:
        note_once("Openings are not generated for a game with dice: those vary its games")
        return []
    may_decline = plies is None and not has_built_in_rules(game)
    plies, count = plies or profile_of(game).opening_plies(), min(count, _MOST_GENERATED)
    if may_decline and usual_length(game) < _SHORTEST_GAME_IN_OPENINGS * plies:
        return _declined(game)
    player = GamePlayer(game)
    player.prepare()
    nodes = _JUDGING_NODES if player.is_compiled else 200
    if may_decline:
        start = player.think(Task(game.start(), Budget(nodes=_PROVING_FACTOR * nodes)))
        if start.exact and (start.score or type_of(game).plays_for_payoff):
            return _declined(game)
    budget = Budget(nodes=nodes // 10 if player.evaluation.word == "none" else nodes)
    judged = [
        (player.think(Task(line.position, budget, history=line.history)), line.moves)
        for line in _random_lines(game, plies, _CANDIDATES_EACH * count + 10, luck)
    ]
    if not judged:
        note_once(f"No opening is used, since the random games were over within {plies} plies")
        return []
    undecided = [(found, moves) for found, moves in judged if not _is_won(game, found)]
    if may_decline and not undecided:
        return _declined(game)
    chosen = _most_even(game, undecided or judged)[:count]
    luck.shuffle(chosen)
    return chosen


def _declined(game: AnyGame) -> list[list[str]]:
    note_once(
        f"Random openings could decide {game.name}, so none are used. "
        "To have them, give --openings N, or plies under [openings]"
    )
    return []


def _is_won(game: AnyGame, found: Analysis) -> bool:
    return bool(found.exact and found.score) and not type_of(game).plays_for_payoff


def _random_lines(game: AnyGame, plies: int, wanted: int, luck: random.Random) -> Iterable[_Line]:
    """Each ends in another position, where the game is not over."""
    lines: dict[str, _Line] = {}
    for _ in range(3 * wanted):
        position, history, moves = game.start(), list[Any](), list[str]()
        while legal := not is_repetition(game, history, position) and game.legal_moves(position):
            if len(moves) == plies:
                if len(lines) < wanted:
                    earlier = history if type_of(game).draw_by_repetition else []
                    line = _Line(position, earlier, moves)
                    lines.setdefault(game.format_position(position), line)
                break
            moves.append(game.format_move(position, move := luck.choice(legal)))
            history.append(position)
            position = game.play(position, move)
    return lines.values()


def _most_even(game: AnyGame, judged: list[tuple[Analysis, list[str]]]) -> list[list[str]]:
    """Where 0 is not the score of an even game, the median is taken for that."""
    is_around_zero = game.players == 2 and not type_of(game).plays_for_payoff
    even = 0 if is_around_zero else statistics.median(found.score for found, _ in judged)
    return [moves for _, moves in sorted(judged, key=lambda pair: abs(pair[0].score - even))]
