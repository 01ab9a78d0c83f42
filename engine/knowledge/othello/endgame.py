"""Near the end: deepen a little, solve with ever more caution, and at last solve exactly."""

from collections.abc import Generator, Iterator

from plyground.engine.knowledge.othello.ledger import SURE, Ledger
from plyground.engine.knowledge.othello.solver import solve
from plyground.engine.search.deepening import Iteration
from plyground.engine.search.specialist import Assignment, Specialist
from plyground.engine.search.state import Search
from plyground.games.native import native
from plyground.games.othello.two import OthelloPosition

_SOLVED_PLIES = 12
"""A selective solve costs about as much as a search that stops so many plies short."""

_LEVELS_FROM = (15, 20, 26, 0)
"""By level of certainty: with fewer empty squares, it is quicker to go on to the next at once."""


class Endgame(Specialist[OthelloPosition]):
    def prepare(self, search: Search, start: OthelloPosition) -> None:
        native(solve)(Ledger(search), start, -1, 1)

    def iterate(self, job: Assignment[OthelloPosition]) -> Iterator[Iteration]:
        empties, latest = job.position.empties(), Iteration(0, 0, [], proved=False)
        if job.deepest < empties:
            yield from job.deepen(job.depths)
            return
        for latest in job.deepen(range(1, max(2, empties - _SOLVED_PLIES + 1))):
            yield latest
        if latest.proved:
            return
        job.search.lines.start_iteration([])
        for level, fewest in enumerate(_LEVELS_FROM):
            if empties >= fewest and not job.search.limits.reached:
                ledger = Ledger(job.search, level, is_shared=job.threads > 1)
                latest = yield from _home_in(ledger, job.position, latest)


def _home_in(
    ledger: Ledger, position: OthelloPosition, latest: Iteration
) -> Generator[Iteration, None, Iteration]:
    """Search a window of one result, and move it until the result is inside."""
    search, guess, width = ledger.search, 2 * round(latest.score / 2), 1
    alpha, beta = guess - 1, guess + 1
    while True:
        score = native(solve)(ledger, position, alpha, beta)
        line = search.lines.from_root()
        if search.limits.reached:
            if line and line[:1] != latest.line[:1]:  # it has beaten the previous best move
                yield latest._replace(score=search.root_score, line=line)
            return latest
        if alpha < score < beta:
            yield (latest := Iteration(position.empties(), score, line, ledger.level == SURE))
            return latest
        if score >= beta and line[:1] != latest.line[:1]:
            yield (latest := latest._replace(score=score, line=line))
        alpha, beta = (score - 1, score + width) if score >= beta else (score - width, score + 1)
        width += 2
