"""Strategy iteration, for cycles with chance.

The seats' moves are fixed, the Markov chain that results is solved, and moves that then look better
are switched to, until there are none. Of two moves of equal value, the better brings gains sooner
and losses later, as in Howard's multichain policy iteration. That is how a seat finds endless play
where every exit loses, and it makes strategies that nobody can improve a proof of the value.
"""

import contextlib
from array import array
from fractions import Fraction

from plyground.engine.search.enumeration.chains import Number, UnderflowError, expected_totals
from plyground.engine.search.enumeration.graph import Node, NoValueError, Pausable
from plyground.engine.search.enumeration.values import Values
from plyground.games.interface import CHANCE

_TIE = 1e-11
"""Floats cannot be trusted to order values closer than this share of the largest."""
_JOINT_ROUNDS = 12
"""Both sides switching at once is quicker, but may go round in circles."""


def iterate_strategies(values: Values, component: list[Node]) -> Pausable[None]:
    """Work out a component whose exits are known.

    If a seat has a choice in it, the game must be strictly competitive.
    """
    for worth in values.by_seat:
        iteration, found = _StrategyIteration(values, component, worth), None
        with contextlib.suppress(UnderflowError):
            found = yield from iteration.run(is_exact=False)
        # Round a cycle, a difference too small for a float can add up to any size.
        if found is None or iteration.has_tie(found):
            found = yield from iteration.run(is_exact=True)
        if found is None:
            raise NoValueError("the best strategies for its cycles with chance were not found")
        for node in component:
            worth[node] = found[node] + values.endless


def has_choice(values: Values, node: Node) -> bool:
    return values.graph.movers[node] != CHANCE and len(set(values.graph.children[node])) > 1


class _StrategyIteration:
    def __init__(self, values: Values, component: list[Node], worth: "array[float]") -> None:
        self._values, self._component, self._children = values, component, values.graph.children
        self._choosers = [node for node in component if has_choice(values, node)]
        exits = {child for node in component for child in self._children[node]} - set(component)
        self._exits = {node: worth[node] - values.endless for node in exits}
        self._tie = _TIE * max(map(abs, self._exits.values()), default=0)

    def run(self, *, is_exact: bool) -> Pausable[dict[Node, Number] | None]:
        """The values of the component and its exits. None if the strategies do not settle."""
        values, component, rounds, seen = self._values, self._component, 0, set()
        exits = {node: Fraction(own) if is_exact else own for node, own in self._exits.items()}
        while True:
            inside = yield from expected_totals(values, component, exits, is_exact=is_exact)
            delays = {}
            if is_exact and self._choosers:
                delays = yield from expected_totals(values, component, inside, is_exact=True)
            worth = inside | exits
            switches = yield from self._switches(worth, delays, 0 if is_exact else self._tie)
            if not switches:
                return worth
            if (rounds := rounds + 1) > _JOINT_ROUNDS:
                # As Hoffman and Karp do: one side switches only once the other has its best reply.
                switches = {n: to for n, to in switches.items() if values.sign(n) < 0} or switches
                strategies = hash(tuple(values.choices[node] for node in self._choosers))
                if strategies in seen:
                    return None
                seen.add(strategies)
            for node, child in switches.items():
                values.choices[node] = self._children[node].index(child)

    def _switches(
        self, worth: dict[Node, Number], delays: dict[Node, Number], margin: float
    ) -> Pausable[dict[Node, Node]]:
        """`delays` has the expected product of the payoff and the plies until it comes."""
        switches = {}
        for node in self._choosers:
            yield
            sign = self._values.sign(node)
            merits = {c: (sign * worth[c], -sign * delays.get(c, 0)) for c in self._children[node]}
            best = max(merits, key=merits.__getitem__)
            present, promptness = merits[self._chosen(node)]
            if merits[best] > (present + margin, promptness):
                switches[node] = best
        return switches

    def has_tie(self, worth: dict[Node, Number]) -> bool:
        """Whether a move that stays in the component is about as good as the chosen one."""
        return any(
            child != self._chosen(node)
            and child not in self._exits
            and abs(worth[child] - worth[node]) <= 2 * self._tie
            for node in self._choosers
            for child in self._children[node]
        )

    def _chosen(self, node: Node) -> Node:
        return self._children[node][self._values.choices[node]]
