"""Iterative deepening: search one ply deeper each time, so that a move is always ready."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

from plyground.engine.search.repetition import Repetitions
from plyground.engine.search.scores import (
    CERTAIN,
    MAX_DEPTH,
    Depth,
    is_decisive,
    payoff_and_distance,
)
from plyground.engine.search.state import Search
from plyground.games.interface import Move, Position

FixedDepthSearch: TypeAlias = Callable[[Search, Position, Depth], float]

# Forcing moves can prove a long win before a shorter, quiet one is within the horizon. Looking
# for that one gets this many more nodes: milliseconds, so the answer still comes at once.
_NODES_TO_FIND_A_FASTER_WIN = 50_000


class Iteration(NamedTuple):
    depth: Depth
    score: float
    line: list[Move]
    proved: bool
    """The score is the game's value under perfect play."""


def deepen(
    run: FixedDepthSearch, search: Search, position: Position, depths: range
) -> Iterator[Iteration]:
    """Ever better results, until the depths run out, a limit is reached or the value is proved."""
    line: list[Move] = []
    finished, has_proof = 0, False
    for depth in depths:
        search.lines.start_iteration(line)
        score = run(search, position, depth)
        rank = 0 if search.knowledge.scores_are_payoffs else int(score)
        if has_proof and (search.limits.reached or not is_decisive(rank)):
            return  # looking for a faster win must not lose the one that is known
        if search.limits.reached:
            # The previous best move went first, so any other that is ahead now has beaten it.
            unfinished = search.lines.from_root()
            if unfinished and unfinished[:1] != line[:1] and (search.lines.retraced or not line):
                yield Iteration(finished, search.root_score, unfinished, proved=False)
            return
        line, finished = search.lines.from_root(), depth
        payoff, distance = payoff_and_distance(rank) if is_decisive(rank) else (0, 0)
        is_greatest_win = abs(payoff) == search.max_payoff
        is_proved = is_greatest_win or rank == CERTAIN or not search.guessed
        if is_proved and search.is_narrowed:
            # A move that was left out may be the defence.
            is_proved = is_greatest_win = search.may_narrow = search.is_narrowed = False
        yield Iteration(depth, score, line, proved=is_proved)
        has_proof = is_proved
        if is_proved and (distance <= depth + 1 or not search.guessed):
            return
        if is_greatest_win:
            search.limits.node_limit = min(
                search.limits.node_limit, search.limits.nodes + _NODES_TO_FIND_A_FASTER_WIN
            )


def deepen_with_shortcut(
    run: FixedDepthSearch, search: Search, position: Position, depths: range, known: Repetitions
) -> Iterator[Iteration]:
    """As `deepen`, with a first repetition taken as a draw."""
    known.takes_shortcut, last = True, None
    for last in deepen(run, search, position, depths):
        yield last
    if last and last.depth == MAX_DEPTH and not last.proved:
        # Along a cycle, old estimates in the table can keep each other alive. New keys end that.
        known.last_returns ^= 1
        yield from deepen(run, search, position, depths[-1:])
    known.takes_shortcut = False
