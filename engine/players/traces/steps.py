"""Builds the steps of a path search from its calls and returns."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from types import FrameType
from typing import Any, Literal, NamedTuple

from plyground.engine.players.puzzle_backends import PuzzleBackend
from plyground.engine.players.traces.calls import Listeners, callers_variables
from plyground.engine.search.paths import bestfirst, depthfirst, idastar
from plyground.engine.search.paths.nodes import NO_NODE, Queue
from plyground.engine.search.paths.plain import PlainRules
from plyground.engine.search.paths.problem import Problem
from plyground.engine.search.paths.rtastar import Agent, Decision
from plyground.games.interface import Move
from plyground.games.puzzle import Situation, State

FRONTIER_KEPT = 20


class Visit(NamedTuple):
    """A position, and the way by which the search has come to it."""

    position: Any
    moves: tuple[Any, ...]
    g: float
    h: float
    f: float
    is_stored: bool = False
    """In RTA*: h is what was stored on leaving it."""


@dataclass
class Step:
    kind: Literal["expand", "dive", "move", "goal"]
    at: Visit
    frontier: list[Visit] = field(default_factory=list)
    """The first of those that wait afterwards, in order. In RTA*, the neighbours."""
    frontier_size: int = 0
    bound: float | None = None
    """IDA*'s bound on f; in branch-and-bound, the cost of the best solution so far."""
    beyond: list[Visit] = field(default_factory=list)
    """The children that exceed IDA*'s bound."""
    iteration: int | None = None
    stored: float | None = None
    """What RTA* stores as this position's h."""


class Recorder:
    def __init__(self, backend: PuzzleBackend, start: Any, most_steps: int) -> None:
        self._backend, self._problem, self._most_steps = backend, backend.problem, most_steps
        self._start = backend.state_of(start)
        self.steps: list[Step] = []
        self.on_call: Listeners = {}
        self.on_return: Listeners = {}

    def waiting(self) -> list[Any]:
        """The positions of the whole frontier, at the end."""
        return [visit.position for step in self.steps[-1:] for visit in step.frontier]

    def _add(self, step: Step) -> None:
        self.steps.append(step)
        if len(self.steps) >= self._most_steps:  # the search then ends as at any other limit
            limits = self._problem.limits
            limits.node_limit = limits.next_look = limits.nodes

    def _position(self, state: State) -> Any:
        rules = self._problem.rules
        if isinstance(rules, PlainRules):
            return rules.positions.values[state[0]]
        return Situation(rules, state)

    def _visit(
        self, state: State, moves: Sequence[Move], g: float, h: float, f: float | None = None
    ) -> Visit:
        line = tuple(map(self._backend.users_move, moves))
        return Visit(self._position(state), line, g, h, g + h if f is None else f)


class BestFirstRecorder(Recorder):
    def __init__(self, backend: PuzzleBackend, start: Any, most_steps: int) -> None:
        super().__init__(backend, start, most_steps)
        self._open: list[int] = []
        self._visits: dict[tuple[int, float], Visit] = {}
        self.on_call = {bestfirst.best_first: self._begin}
        self.on_return = {bestfirst._expand: self._expanded, bestfirst.best_first: self._end}

    def waiting(self) -> list[Any]:
        return [self._position(self._frontier.nodes.state(n, self._start)) for n in self._open]

    def _begin(self, frame: FrameType, _: None) -> None:
        self._frontier: bestfirst.Frontier = frame.f_locals["frontier"]

    def _expanded(self, frame: FrameType, _: int) -> None:
        frontier = self._frontier
        nodes, queue = frontier.nodes, frontier.queue
        entries = map(queue.entry, range(queue.size))
        self._open = [int(node) for _, cost, node in entries if cost <= nodes.cost(int(node))]
        is_dive = callers_variables(frame)["diver"] != NO_NODE
        step = Step("dive" if is_dive else "expand", self._node(frame.f_locals["node"]))
        step.frontier, step.frontier_size = self._first_in_queue(), len(self._open)
        if frontier.order.dives and frontier.solution != NO_NODE:
            step.bound = frontier.solution_cost
        self._add(step)

    def _first_in_queue(self) -> list[Visit]:
        """Only the heap knows how it will break ties, so a copy of it is asked."""
        queue, first = self._frontier.queue, list[Visit]()
        copy = Queue(queue.size, queue.size)
        copy.entries[: 3 * queue.size] = queue.entries[: 3 * queue.size]
        while copy.size and len(first) < FRONTIER_KEPT:
            _, cost, node = copy.pop()
            if cost <= self._frontier.nodes.cost(node):
                first.append(self._node(node))
        return first

    def _end(self, frame: FrameType, _: None) -> None:
        frontier = self._frontier
        if frontier.solution != NO_NODE and not (frontier.is_full or self._problem.limits.reached):
            self.steps.append(Step("goal", self._node(frontier.solution)))

    def _node(self, node: int) -> Visit:
        nodes = self._frontier.nodes
        g, h = nodes.cost(node), nodes.estimate(node)
        if (node, g) not in self._visits:
            f = self._frontier.order.priority(g, h, nodes.depth(node))
            state = nodes.state(node, self._start)
            self._visits[node, g] = self._visit(state, nodes.path_to(node), g, h, f)
        return self._visits[node, g]


class DepthFirstRecorder(Recorder):
    def __init__(self, backend: PuzzleBackend, start: Any, most_steps: int) -> None:
        super().__init__(backend, start, most_steps)
        self._open: list[int] = []
        self.on_call = {depthfirst.depth_first: self._begin}
        self.on_return = {depthfirst._expand: self._expanded, depthfirst.depth_first: self._end}

    def waiting(self) -> list[Any]:
        return [self._position(self._stack.nodes.state(n, self._start)) for n in self._open]

    def _begin(self, frame: FrameType, _: None) -> None:
        self._stack: depthfirst.Stack = frame.f_locals["stack"]

    def _expanded(self, frame: FrameType, _: None) -> None:
        from_the_top = dict.fromkeys(self._stack.entries[: self._stack.size].tolist()[::-1])
        self._open = [node for node in from_the_top if not self._stack.is_closed[node]]
        first = list(map(self._node, self._open[:FRONTIER_KEPT]))
        self._add(Step("expand", self._node(frame.f_locals["node"]), first, len(self._open)))

    def _end(self, frame: FrameType, goal: int | None) -> None:
        if goal is not None and goal != NO_NODE:
            self.steps.append(Step("goal", self._node(goal)))

    def _node(self, node: int) -> Visit:
        nodes = self._stack.nodes
        state, depth = nodes.state(node, self._start), nodes.depth(node)
        return self._visit(state, nodes.path_to(node), nodes.cost(node), 0.0, depth)


class DeepeningRecorder(Recorder):
    def __init__(self, backend: PuzzleBackend, start: Any, most_steps: int) -> None:
        super().__init__(backend, start, most_steps)
        self._stack: list[Visit] = []
        self._iteration = self._kept = 0
        self._is_judging = False
        self.on_call = {idastar._within_bound: self._reach}
        self.on_return = {
            Problem.enter: self._entered,
            Problem.turns_back: self._generated,
            idastar._step: self._judged,
        }

    def waiting(self) -> list[Any]:
        last = [step for step in self.steps if step.iteration == self.steps[-1].iteration]
        return [visit.position for step in last for visit in (*step.beyond, *step.frontier)]

    def _reach(self, frame: FrameType, _: None) -> None:
        given = frame.f_locals
        self._iteration += given["ply"] == 0
        self._stack, self._kept = self._stack[1:], 0
        path = self._problem.path[: given["ply"]].tolist()
        at = self._visit(given["state"], path, given["cost"], given["estimate"])
        self._step = Step("expand", at, bound=given["contour"].bound, iteration=self._iteration)
        if self._problem.rules.is_goal(given["state"]):
            self._step.kind = "goal"
            self.steps.append(self._step)

    def _entered(self, frame: FrameType, is_expanded: bool) -> None:
        if is_expanded:
            self._add(self._step)
            self._note_stack()

    def _generated(self, frame: FrameType, is_on_the_path: bool) -> None:
        self._is_judging = not is_on_the_path

    def _judged(self, frame: FrameType, step_cost: float | None) -> None:
        if not self._is_judging or step_cost is None:
            return
        self._is_judging, above = False, callers_variables(frame)
        path = [*self._problem.path[: above["ply"]].tolist(), above["move"]]
        g, h = above["cost"] + step_cost, above["estimates"][above["kept"]]
        child = self._visit(above["child"], path, g, h)
        if child.f > above["bound"]:
            self._step.beyond.append(child)
        else:
            self._stack.insert(self._kept, child)
            self._kept += 1
            self._note_stack()

    def _note_stack(self) -> None:
        self._step.frontier = self._stack[:FRONTIER_KEPT]
        self._step.frontier_size = len(self._stack)


class WalkRecorder(Recorder):
    def __init__(self, backend: PuzzleBackend, start: Any, most_steps: int) -> None:
        super().__init__(backend, start, most_steps)
        self._path: list[Move] = []
        self._walked = 0.0
        self._stored: dict[State, float] = {}
        self.on_return = {Agent.decide: self._decided}

    def _decided(self, frame: FrameType, decision: Decision | None) -> None:
        if decision is None or self._problem.limits.reached:  # its lookahead was cut short
            return
        seen, rules = frame.f_locals, self._problem.rules
        state, values = seen["state"], dict(zip(seen["moves"], seen["values"], strict=True))
        neighbours = []
        for _, _, move in seen["ranked"]:
            child, cost = rules.play(state, move), rules.cost(state, move)
            visit = self._visit(child, [*self._path, move], cost, values[move])
            neighbours.append(visit._replace(is_stored=child in self._stored))
        is_stored = state in self._stored
        h = self._stored[state] if is_stored else self._problem.heuristic.estimate(state)
        at = self._visit(state, self._path, self._walked, h, neighbours[0].f)
        self._stored[state] = seen["self"].learned[state]
        self.steps.append(
            Step(
                "move",
                at._replace(is_stored=is_stored),
                neighbours[:FRONTIER_KEPT],
                len(neighbours),
                stored=self._stored[state],
            )
        )
        self._path.append(decision.move)
        self._walked += rules.cost(state, decision.move)
        if rules.is_goal(end := rules.play(state, decision.move)):
            self.steps.append(Step("goal", self._visit(end, self._path, self._walked, 0.0, 0.0)))
        elif len(self.steps) >= self._most_steps:
            self._problem.limits.reached = True
