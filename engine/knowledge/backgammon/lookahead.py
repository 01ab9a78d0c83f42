"""Chooses among a roll's moves with filters, and says what each is likely to lead to."""

from collections.abc import Iterator

from plyground.engine.knowledge.backgammon import chances
from plyground.engine.knowledge.backgammon.chances import OUTPUTS
from plyground.engine.knowledge.backgammon.evaluation import POINT, BackgammonKnowledge
from plyground.engine.search.deepening import Iteration
from plyground.engine.search.filtering import Candidate, Filter, deepen_filtered, glance
from plyground.engine.search.limits import Limits
from plyground.engine.search.scores import Depth
from plyground.engine.search.specialist import Assignment, Specialist
from plyground.engine.search.state import Search
from plyground.games.backgammon.rules import MAX_MOVES, BackgammonPosition
from plyground.games.interface import CHANCE
from plyground.games.native import Floats, Ints, float_zeros, native, recursive, tail, zeros

_FILTERS = (Filter(16, 0.24 * POINT), Filter(8, 0.12 * POINT), Filter(4, 0.04 * POINT))
"""For depths 2, 3, and 4 or more."""

_MOST_ROLLS_FORESEEN = 2


class Lookahead(Specialist[BackgammonPosition]):
    ranks_moves = True

    def prepare(self, search: Search, start: BackgammonPosition) -> None:
        native(glance)(search, start)

    def iterate(self, job: Assignment[BackgammonPosition]) -> Iterator[Iteration]:
        if job.position.to_move() == CHANCE or not job.search.use.filters:
            yield from job.deepen(job.depths)
            return
        for ranking in _rankings(job):
            yield _iteration(ranking[0])

    def rank_moves(self, job: Assignment[BackgammonPosition]) -> list[Iteration]:
        *_, ranking = _rankings(job)
        return list(map(_iteration, ranking))

    def outlook(
        self, knowledge: BackgammonKnowledge, child: BackgammonPosition, depth: Depth
    ) -> dict[str, float]:
        rolls = max(0, min(depth - 1, _MOST_ROLLS_FORESEEN))
        sums = float_zeros(OUTPUTS * (rolls + 1))
        native(_foresee)(knowledge, child, rolls, sums, zeros(2 * MAX_MOVES + 21 * rolls), Limits())
        return dict(zip(chances.NAMES, sums.tolist(), strict=False))


def _rankings(job: Assignment[BackgammonPosition]) -> Iterator[list[Candidate]]:
    def filter_at(depth: Depth) -> Filter:
        return _FILTERS[min(depth - 2, len(_FILTERS) - 1)]

    return deepen_filtered(job.run, job.search, job.position, job.depths, filter_at)


def _iteration(candidate: Candidate) -> Iteration:
    return Iteration(candidate.depth, candidate.score / POINT, [candidate.move], candidate.proved)


@recursive
def _foresee(
    knowledge: BackgammonKnowledge,
    position: BackgammonPosition,
    rolls: int,
    sums: Floats,
    moves: Ints,
    limits: Limits,
) -> None:
    """Put in `sums` the chances of whoever has just moved, along the search's own lines."""
    is_leaf = rolls == 0 or position.is_over()
    if is_leaf:
        chances.assess(knowledge.network, knowledge.bearoff, position)
    for output in range(OUTPUTS):
        sums[output] = knowledge.network.values[output] if is_leaf else 0.0
    below, plays = tail(sums, OUTPUTS), tail(moves, 21)
    for index in range(0 if is_leaf else position.generate(moves)):
        rolled = position.play(moves[index])
        knowledge.keep_best(rolled, plays, rolled.generate(plays), 1, limits)
        _foresee(knowledge, rolled.play(plays[0]), rolls - 1, below, plays, limits)
        for output in range(OUTPUTS):
            sums[output] += below[output] * position.odds(moves[index]) / 36
    chances.turn_over(sums)
