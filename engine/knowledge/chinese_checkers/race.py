"""Once nobody can get in an army's way, the best that it can do is to go home by the shortest."""

from collections.abc import Iterator

from plyground.engine.knowledge.chinese_checkers.beam import LONGEST, WIDEST, Beam, shortest_way
from plyground.engine.knowledge.chinese_checkers.foresight import UPRIGHT, network_for, upright
from plyground.engine.search.deepening import Iteration
from plyground.engine.search.limits import Limits
from plyground.engine.search.specialist import Assignment, Specialist
from plyground.engine.search.state import Search
from plyground.games.checkers.rules import CheckersPosition, destinations, ends_of, moving
from plyground.games.checkers.star import GOALS, TO_TIP, Holes, corner, each, only
from plyground.games.interface import Move
from plyground.games.native import native

_PROVABLE = 3
"""With so few moves to go, the generic search takes over if there is time, to prove the result."""


def is_racing(position: CheckersPosition) -> bool:
    """Every other piece is behind the mover's last, or else shut in the mover's goal."""
    goal, pieces = GOALS[position.players][position.seat], position.pieces(position.seat)
    last = max(TO_TIP[goal][hole] for hole in each(pieces))
    others = position.occupied().less(pieces).less(corner(goal))
    return all(TO_TIP[goal][hole] >= last for hole in each(others))


class Race(Specialist[CheckersPosition]):
    def __init__(self) -> None:
        self._beam = Beam(network_for(1))
        self._plans: dict[tuple[Holes, Holes], list[Move]] = {}
        """The rest of the best way found, since a new search may not find as good a one."""

    def prepare(self, search: Search, start: CheckersPosition) -> None:
        native(shortest_way)(self._beam, search.limits, Holes(0, 0), Holes(0, 0), 1, 0)

    def iterate(self, job: Assignment[CheckersPosition]) -> Iterator[Iteration]:
        if not is_racing(job.position) or job.is_shallow:
            yield from job.deepen(job.depths)
            return
        if job.is_fixed:
            self._plans.clear()
        # A glance at the whole board gives the score, and a move in case there is no plan.
        glance = [*job.deepen(range(1, 3))]
        yield from glance
        if not glance or glance[-1].proved:
            return
        way: list[Move] = []
        for way in self.ways_home(job.position, job.search.limits):
            yield Iteration(len(way), glance[-1].score, way[:1], proved=False)
            if len(way) <= _PROVABLE:
                break
        for iteration in job.deepen(job.depths[2:]):
            if not way or (iteration.proved and iteration.score > 0):
                yield iteration
            elif iteration.proved:
                yield iteration._replace(line=way[:1])

    def ways_home(self, position: CheckersPosition, limits: Limits) -> Iterator[list[Move]]:
        """Ever shorter ways, from ever wider beams. Only pieces in the goal are thought to stay."""
        goal, pieces = GOALS[position.players][position.seat], position.pieces(position.seat)
        parked = corner(goal).less(corner(goal).less(position.occupied().less(pieces)))
        army, others = upright(pieces, goal), upright(parked, goal)
        way, width, is_new = self._plans.pop((army, others), []), 4, True
        while width <= WIDEST and not limits.reached:
            longest = len(way) - 1 if way else LONGEST
            if length := native(shortest_way)(self._beam, limits, army, others, width, longest):
                way, is_new = self._beam.line[:length].tolist(), True
            if way and is_new:
                self._remember(army, others, way)
                real = [moving(*map(UPRIGHT[goal].index, ends_of(move))) for move in way]
                start, end = ends_of(real[0])
                if not destinations(start, position.occupied()).has(end):
                    return
                yield real
            width, is_new = 4 * width if width < 256 else 2 * width, False

    def _remember(self, army: Holes, others: Holes, way: list[Move]) -> None:
        if len(self._plans) > 10_000:
            self._plans.clear()
        start, end = ends_of(way[0])
        self._plans[army.less(only(start, 1)).joined(only(end, 1)), others] = way[1:]
