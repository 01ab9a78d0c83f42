"""Best-first search. Breadth-first, Dijkstra, greedy, A* and least-cost branch-and-bound are this
one loop with different priorities.
"""

import math
from dataclasses import dataclass

from plyground.engine.search.paths.nodes import NO_NODE, Nodes, Queue
from plyground.engine.search.paths.problem import SLACK, Problem
from plyground.games.interface import Move
from plyground.games.native import compiled
from plyground.games.puzzle import NO_MOVE, State

_EXPANSIONS_BETWEEN_DIVES = 64


@compiled
@dataclass(frozen=True)
class Order:
    """What comes first: the least weighted sum of a node's g, h and depth."""

    cost: float = 0.0
    estimate: float = 0.0
    steps: float = 0.0
    fades_over: float = 0.0
    """Dynamic weighting: the weight of h falls to 1 by this depth."""
    dives: bool = False
    """Branch-and-bound: now and then, follow the best child down to a solution to prune with."""

    def priority(self, cost: float, estimate: float, depth: int) -> float:
        weight = self.estimate
        if self.fades_over:
            weight = 1 + (weight - 1) * max(0.0, 1 - depth / self.fades_over)
        return self.cost * cost + weight * estimate + self.steps * depth


@compiled
@dataclass
class Frontier:
    nodes: Nodes
    queue: Queue
    order: Order
    solution: int = NO_NODE
    """The cheapest goal reached so far."""
    solution_cost: float = math.inf
    bound: float = 0.0
    """The greatest priority taken from the queue. Under plain A*, no solution is cheaper."""
    is_full: bool = False


def best_first(problem: Problem, frontier: Frontier, start: State) -> None:
    """Search until `frontier.solution` is first in the queue, the queue is empty or a limit hit."""
    nodes, queue = frontier.nodes, frontier.queue
    nodes.clear(start)
    queue.size = 0
    _reach(problem, frontier, start, NO_NODE, NO_MOVE, 0.0, 0.0)
    diver, until_dive = NO_NODE, 0
    while queue.size:
        if diver == NO_NODE:
            priority, cost, node = queue.pop()
            if cost > nodes.cost(node):
                continue  # a cheaper way there has been queued since
            frontier.bound = max(frontier.bound, priority)
            if node == frontier.solution or (
                frontier.order.dives and priority >= frontier.solution_cost - SLACK
            ):
                return
            until_dive -= 1
        else:
            node = diver
        frontier.is_full = max(nodes.size, queue.size) + problem.rules.max_moves >= nodes.capacity
        if frontier.is_full or not problem.limits.count_node():
            return
        best_child = _expand(problem, frontier, node, nodes.state(node, start))
        if frontier.order.dives and until_dive <= 0:
            diver = best_child
            until_dive = _EXPANSIONS_BETWEEN_DIVES if diver == NO_NODE else 0


@compiled
def _expand(problem: Problem, frontier: Frontier, node: int, state: State) -> int:
    """Queue the children, and return the most promising of those that were queued."""
    rules, nodes, moves = problem.rules, frontier.nodes, problem.moves_at(0)
    best, least = NO_NODE, math.inf
    for index in range(0 if rules.is_goal(state) else rules.generate(state, moves)):
        move, step = moves[index], rules.cost(state, moves[index])
        problem.generated += 1
        # Pathmax: a child cannot be closer to the goal than its parent is, less the step.
        at_least = nodes.estimate(node) - step
        child = _reach(
            problem,
            frontier,
            rules.play(state, move),
            node,
            move,
            nodes.cost(node) + step,
            at_least,
        )
        if child != NO_NODE and nodes.cost(child) + nodes.estimate(child) < least:
            best, least = child, nodes.cost(child) + nodes.estimate(child)
    return best


@compiled
def _reach(
    problem: Problem,
    frontier: Frontier,
    state: State,
    parent: int,
    move: Move,
    cost: float,
    at_least: float,
) -> int:
    """Queue a state and return its node, unless it is known more cheaply or cannot pay."""
    nodes, order = frontier.nodes, frontier.order
    node, is_new = nodes.node_for(state)
    # Even a closed node is opened again for a cheaper way, as an inconsistent heuristic needs.
    if not is_new and (cost >= nodes.cost(node) - SLACK or not order.cost):
        return NO_NODE
    is_goal = problem.rules.is_goal(state)
    estimate = problem.heuristic.estimate(state) if is_new else nodes.estimate(node)
    estimate = 0.0 if is_goal else max(estimate, at_least) if order.cost else estimate
    nodes.link(node, parent, move, cost, estimate)
    if estimate == math.inf or (order.dives and cost + estimate >= frontier.solution_cost - SLACK):
        return NO_NODE
    if is_goal and cost < frontier.solution_cost and (order.cost or frontier.solution == NO_NODE):
        frontier.solution, frontier.solution_cost = node, cost
    frontier.queue.push(order.priority(cost, estimate, nodes.depth(node)), cost, node)
    return node
