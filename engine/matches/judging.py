"""The engine's opinion of each move of a finished game."""

import itertools
import math
from collections.abc import AsyncIterator, Awaitable, Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple, Protocol

from plyground.engine.knowledge.profile import profile_of
from plyground.engine.matches.mirrors import are_mirrors
from plyground.games import Puzzle
from plyground.games.interface import AnyGame
from plyground.games.registry import game_named
from plyground.protocol.replies import Analysis, State

_TIME_MS = 80
_WORST_MOVES = 3
_NOTICEABLE = 0.1
_NOISE = 0.05
"""Two short searches of equal positions can differ by this much."""


class Analyzer(Protocol):
    async def __call__(self, game: str, position: str, /, *, time_ms: int) -> Analysis: ...


@dataclass
class Judgement:
    """Of the move from one state to the next."""

    seat: int
    analysis: Analysis
    worth: float
    """Of the position, for the mover: from -1 to 1, or a puzzle's cost."""
    loss: float = 0.0
    was_best: bool = False


def _worth(game: AnyGame, found: Analysis) -> float:
    return (
        found.score if game.players == 1 else profile_of(game).advantage(found.score, found.exact)
    )


def _are_alike(game: AnyGame, state: State, move: str | None, other: str | None) -> bool:
    """Whether two moves lead to the same position, or to mirror images."""
    if move == other or move is None or other is None:
        return True
    position = game.parse_position(state.position)
    first, second = (game.play(position, game.parse_move(position, text)) for text in (move, other))
    return game.players > 1 and are_mirrors(game, first, second)  # a puzzle's moves have costs


class _Outcome(NamedTuple):
    """Of a move, before any roll, so that luck does not count."""

    position: str
    worth: Callable[[Analysis], float]
    """To the move's maker, from an analysis of that position."""


def _outcome(game: AnyGame, state: State, text: str | None) -> _Outcome:
    position = game.parse_position(state.position)
    child = game.play(position, move := game.parse_move(position, str(text)))

    def worth(found: Analysis) -> float:
        if not isinstance(game, Puzzle):
            is_same_side = game.turn_holder(child) == game.turn_holder(position)
            return _worth(game, found) * (1 if is_same_side else -1)
        if found.move is None and not game.is_solved(child):
            return -math.inf
        return -game.cost(position, move) - game.solution_value(child, found.score)

    return _Outcome(game.format_position(child), worth)


async def _at_once(work: Callable[[], Any]) -> Any:
    return work()


async def judge(
    analyze: Analyzer,
    states: list[State],
    run: Callable[[Callable[[], Any]], Awaitable[Any]] = _at_once,
) -> AsyncIterator[list[Judgement]]:
    """The judgements so far, after each new one. The game's rules are called through `run`."""
    game = game_named(states[0].game)
    known: dict[str, Analysis] = {}
    judgements: list[Judgement] = []

    async def analysis(position: str) -> Analysis:
        if position not in known:
            known[position] = await analyze(game.spec, position, time_ms=_TIME_MS)
        return known[position]

    async def after(state: State, text: str | None) -> tuple[float, bool]:
        """What a move is worth to its maker, and whether that is proved."""
        outcome = await run(partial(_outcome, game, state, text))
        found = await analysis(outcome.position)
        worth = await run(partial(outcome.worth, found))
        return worth, found.exact or math.isinf(worth)

    for state, following in itertools.pairwise(states):
        found = await analysis(state.position)
        new = Judgement(state.to_move or 0, found, _worth(game, found))
        played = following.last if following.ply > state.ply else None
        new.was_best = await run(partial(_are_alike, game, state, played, found.move))
        if game.players > 2:  # others' scores say little of this seat's, so wait for its next turn
            earlier = next((j for j in reversed(judgements) if j.seat == new.seat), None)
            if earlier and not earlier.was_best and earlier.worth - new.worth > _NOISE:
                earlier.loss = earlier.worth - new.worth
        elif not new.was_best:
            # Both moves are judged from the same side, as a score swings with whose turn it is.
            (best, is_sure), (own, is_proved) = (
                await after(state, found.move),
                await after(state, played),
            )
            if best - own > (1e-9 if is_sure and is_proved else _NOISE):
                new.loss = best - own
        judgements.append(new)
        yield judgements


def worst_moves(judgements: list[Judgement]) -> set[int]:
    """Each seat's worst few, by their place in the list."""
    worst: set[int] = set()
    for seat in {judgement.seat for judgement in judgements}:
        own = [at for at, j in enumerate(judgements) if j.seat == seat and j.loss > _NOTICEABLE]
        worst.update(sorted(own, key=lambda at: -judgements[at].loss)[:_WORST_MOVES])
    return worst
