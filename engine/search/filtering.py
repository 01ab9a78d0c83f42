"""Deepening with move filters: each ply deeper is spent only on the moves that are still close."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from plyground.engine.search.deepening import FixedDepthSearch
from plyground.engine.search.scores import INFINITY, Depth
from plyground.engine.search.state import Search
from plyground.games.interface import Move, Position
from plyground.games.native import native


class Candidate(NamedTuple):
    move: Move
    depth: Depth
    score: float
    proved: bool = False


class Filter(NamedTuple):
    """The moves that go on to a depth: the best two, and others up to these limits."""

    most: int
    behind_by: float


def glance(search: Search, position: Position) -> int:
    """List the moves, and behind them what each one's result is evaluated at. Returns how many."""
    moves = search.moves_at(0)
    count = position.generate(moves)
    for index in range(count):
        search.limits.count_node()
        moves[count + index] = search.knowledge.evaluate(position.play(moves[index]))
    return count


def deepen_filtered(
    run: FixedDepthSearch,
    search: Search,
    position: Position,
    depths: range,
    filter_at: Callable[[Depth], Filter],
) -> Iterator[list[Candidate]]:
    """Ever better rankings of all the moves, each of which must end the turn.

    Those that were searched deeper come first.
    """
    count, listed = native(glance)(search, position), search.moves_at(0)
    ranking = _best_first(Candidate(listed[at], 1, -listed[count + at]) for at in range(count))
    yield ranking
    for depth in range(2, depths.stop):
        most, behind_by = filter_at(depth) if search.may_narrow else (count, INFINITY)
        deeper: list[Candidate] = []
        is_guess = False
        for move, _, score, _ in ranking[:most]:
            if len(deeper) > 1 and score < ranking[0].score - behind_by:
                break
            value = run(search, position.play(move), depth - 1)
            if search.limits.reached:
                break
            deeper.append(Candidate(move, depth, -value))
            is_guess |= search.guessed
        is_proved = not (is_guess or search.is_narrowed or len(deeper) < count)
        # The previous best move went first, so even an unfinished round is a fair comparison.
        ranking = (
            _best_first(found._replace(proved=is_proved) for found in deeper)
            + ranking[len(deeper) :]
        )
        if deeper:
            yield ranking
        if is_proved or search.limits.reached:
            return
        if not is_guess:  # the end is in sight, so it is time to look at everything
            search.may_narrow = search.is_narrowed = False


def _best_first(candidates: Iterable[Candidate]) -> list[Candidate]:
    return sorted(candidates, key=lambda candidate: -candidate.score)
