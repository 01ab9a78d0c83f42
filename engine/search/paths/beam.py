"""Beam search: breadth first, but each level keeps only the states with the least f."""

from plyground.engine.search.paths.nodes import NO_NODE, Nodes, Queue
from plyground.engine.search.paths.problem import SLACK, Problem
from plyground.games.native import compiled
from plyground.games.puzzle import NO_MOVE, State


def beam_search(
    problem: Problem, nodes: Nodes, queue: Queue, start: State, width: int, bound: float
) -> int:
    """The node of the cheapest goal that it finds for less than `bound`, or `NO_NODE`.

    A child becomes a node only once it is in the beam. Until then it is its parent and an index.
    """
    rules, choices = problem.rules, problem.rules.max_moves
    nodes.clear(start)
    nodes.link(nodes.node_for(start)[0], NO_NODE, NO_MOVE, 0.0, 0.0)
    first, goal = 0, NO_NODE
    while first < nodes.size:
        queue.size = 0
        for node in range(first, nodes.size):
            if max(nodes.size + width, queue.size + choices) >= nodes.capacity:
                problem.limits.reached = True
            if problem.limits.reached or not problem.limits.count_node():
                return goal
            _queue_children(problem, nodes, queue, node, nodes.state(node, start), bound)
        first = nodes.size
        while queue.size and nodes.size < first + width:
            _, cost, way = queue.pop()
            parent, index = divmod(way, choices)
            before = nodes.state(parent, start)
            move = rules.onward(before, nodes.move(parent), problem.moves_at(0))[0][index]
            state = rules.play(before, move)
            node, is_new = nodes.node_for(state)
            is_better_goal = cost < bound - SLACK and rules.is_goal(state)
            if is_new or is_better_goal:
                nodes.link(node, parent, move, cost, 0.0)
            if is_better_goal:
                goal, bound = node, cost
    return goal


@compiled
def _queue_children(
    problem: Problem, nodes: Nodes, queue: Queue, node: int, state: State, bound: float
) -> None:
    rules, heuristic = problem.rules, problem.heuristic
    if rules.is_goal(state):
        return
    estimate = heuristic.estimate(state)
    moves, count = rules.onward(state, nodes.move(node), problem.moves_at(0))
    problem.generated += count
    for index in range(count):
        cost = nodes.cost(node) + rules.cost(state, moves[index])
        total = cost + heuristic.after(estimate, state, rules.play(state, moves[index]))
        if total < bound - SLACK:
            queue.push(total, cost, node * rules.max_moves + index)
