"""The engine's opinion of each move of a finished game."""

import itertools
from collections.abc import AsyncIterator
from dataclasses import dataclass
from typing import Any

from plyground.clients.bot.client import Client
from plyground.engine.knowledge.profile import profile_of
from plyground.games import Puzzle, load_game
from plyground.games.interface import AnyGame
from plyground.protocol.replies import Analysis, State

_TIME_MS = 80
_WORST_MOVES = 3
_NOTICEABLE = 0.1


@dataclass
class Judgement:
    """Of the move from one state to the next."""

    seat: int
    analysis: Analysis
    worth: float
    """Of the position, for the mover: from -1 to 1, or a puzzle's cost."""
    loss: float = 0.0


def _worth(game: AnyGame, found: Analysis) -> float:
    return (
        found.score if game.players == 1 else profile_of(game).advantage(found.score, found.exact)
    )


def _regret(
    puzzle: Puzzle[Any, Any], position: Any, move: Any, value: float, value_after: float
) -> float:
    """The cost that a move adds, from the values of the best solutions before and after it."""
    cost_after = puzzle.solution_value(puzzle.play(position, move), value_after)
    return puzzle.cost(position, move) + cost_after - puzzle.solution_value(position, value)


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
                new.loss = _regret(game, position, move, new.worth, after)
            else:
                is_same_side = game.turn_holder(child) == game.turn_holder(position)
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
