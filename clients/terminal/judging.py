"""The engine's opinion of each move of a finished game."""

import itertools
import math
from collections.abc import AsyncIterator
from dataclasses import dataclass

from plyground.clients.client import Client
from plyground.games import Puzzle, load_game
from plyground.games.interface import AnyGame
from plyground.protocol.replies import Analysis, State

_TIME_MS = 80
_WORST_MOVES = 3
_NOTICEABLE = 0.1

# The score that is a clear lead, where it is not 1.
_CLEAR_LEAD = {"othello": 24, "tictactoe": 8, "tictactoe3d": 24, "chinese-checkers": 6}


@dataclass
class Judgement:
    """Of the move from one state to the next."""

    seat: int
    analysis: Analysis
    worth: float
    """Of the position, for the mover: from -1 to 1, or a puzzle's cost."""
    loss: float = 0.0


def _worth(game: AnyGame, found: Analysis) -> float:
    if game.players == 1:
        return found.score
    if game.name == "pig" or (game.name == "othello" and game.players > 2):  # a chance of winning
        return 2 * found.score - 1
    if found.exact and not game.has_chance:
        return float((found.score > 0) - (found.score < 0))
    return math.tanh(found.score / _CLEAR_LEAD.get(game.name, 1))


async def judge(client: Client, states: list[State]) -> AsyncIterator[list[Judgement]]:
    """The judgements so far, after each new one."""
    game = load_game(states[0].game)
    known: dict[str, Analysis] = {}
    judgements: list[Judgement] = []

    async def analysis(position: str) -> Analysis:
        if position not in known:
            known[position] = await client.analyze(game.spec, position, time_ms=_TIME_MS)
        return known[position]

    for state, following in itertools.pairwise(states):
        found = await analysis(state.position)
        new = Judgement(state.to_move or 0, found, _worth(game, found))
        if game.players > 2:  # others' scores say little of this seat's, so wait for its next turn
            for earlier, ply in (
                (j, n) for n, j in enumerate(judgements[::-1]) if j.seat == new.seat
            ):
                was_best = earlier.analysis.move == states[len(judgements) - ply].last
                earlier.loss = 0.0 if was_best else earlier.worth - new.worth
                break
        elif following.ply > state.ply and following.last not in (None, found.move):
            position = game.parse_position(state.position)
            move = game.parse_move(position, str(following.last))
            child = game.play(position, move)  # before any roll, so that luck does not count
            after = _worth(game, await analysis(game.format_position(child)))
            if isinstance(game, Puzzle):
                new.loss = game._regret(position, move, new.worth, after)
            else:
                is_same_side = game._turn_holder(child) == game._turn_holder(position)
                new.loss = new.worth - (after if is_same_side else -after)
        judgements.append(new)
        yield judgements


def worst_moves(judgements: list[Judgement]) -> set[int]:
    """Each seat's worst few, by their place in the list."""
    worst: set[int] = set()
    for seat in {judgement.seat for judgement in judgements}:
        own = [at for at, j in enumerate(judgements) if j.seat == seat and j.loss > _NOTICEABLE]
        worst.update(sorted(own, key=lambda at: -judgements[at].loss)[:_WORST_MOVES])
    return worst
