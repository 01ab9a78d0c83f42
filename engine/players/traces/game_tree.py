"""Runs a game's search as the textbook has it, and keeps its tree."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from time import perf_counter
from typing import Any

from plyground.engine.players.algorithms import MONTE_CARLO
from plyground.engine.players.analysis import Analysis, Task
from plyground.engine.players.budget import SHORTEST_SEARCH, Budget
from plyground.engine.players.evaluations import Wanted
from plyground.engine.players.game_player import GamePlayer, UnfitAlgorithmError
from plyground.engine.players.traces.calls import watch
from plyground.engine.players.traces.nodes import Node, Notation, Value
from plyground.engine.players.traces.tree_recorder import TreeRecorder
from plyground.engine.search import mcts
from plyground.engine.search.alphabeta import alphabeta
from plyground.engine.search.deepening import Iteration
from plyground.engine.search.expectiminimax import expectiminimax
from plyground.engine.search.scores import (
    CERTAIN,
    INFINITY,
    MAX_DEPTH,
    Depth,
    Score,
    is_decisive,
    payoff_and_distance,
)
from plyground.engine.search.simulating import MonteCarlo
from plyground.engine.search.state import Enhancements, Search
from plyground.games import InputError, OptionError
from plyground.games.errors import quoted, suggestion
from plyground.games.interface import AnyGame, Position
from plyground.games.readers.numbers import plain

MOST_NODES = 500
"""Where a search to a given depth stops, unless the budget has a node count."""
USUAL_NODES = 60
"""Without a depth, the tree is the deepest that has no more, or of two plies if they fit."""
USUAL_SIMULATIONS = 30

DRAWABLE = ("hint", "killers", "history", "table", "star1", "immediate_pruning", "shallow_pruning")
"""The enhancements under which a move is searched once, and to the stated depth."""


@dataclass(frozen=True)
class GameTree:
    game: AnyGame
    algorithm: str
    enhancements: list[str]
    evaluation: str
    root: Node
    depth: int
    size: int
    """The most nodes, or simulations, that it was allowed."""
    found: Analysis
    """Without a move or a score, if the search was stopped."""
    stopped_by: str | None
    """`size` or `time`."""
    is_depth_chosen: bool = False
    """One ply more would not have fitted."""


class TreePlayer(GamePlayer):
    _is_textbook = True

    def __init__(
        self, game: AnyGame, algorithm: str | None, evaluate: Wanted, enhancements: Collection[str]
    ) -> None:
        self._enhancements = list(dict.fromkeys(name.strip().lower() for name in enhancements))
        use = Enhancements.without(*set(Enhancements.names()) - set(self._enhancements))
        super().__init__(game, algorithm, use=use, evaluate=evaluate, may_compile=False)
        offered = [name for name in DRAWABLE if name in self._algorithm.enhancements]
        for name in self._enhancements:
            if name not in offered:
                choices = suggestion(name, offered) if offered else "it has no enhancements"
                raise OptionError(
                    f"{self._algorithm.name} cannot be drawn with {quoted(name)}; {choices}"
                )
        self._notation = Notation(game)

    def tree(self, position: Any, budget: Budget, history: Sequence[Any] = ()) -> GameTree:
        self._history = history
        if self._final_value(Task(position, budget, history=history), None) is not None:
            raise InputError("the game is over, so there is no tree to draw")
        try:
            return self._tree(position, budget)
        except UnfitAlgorithmError:
            self._change_to_maxn()
            return self._tree(position, budget)

    def _tree(self, position: Any, budget: Budget) -> GameTree:
        self.prepare(position)
        if self._algorithm.run is alphabeta:
            self._run = _textbook_alphabeta
        if self._algorithm is MONTE_CARLO:
            return self._simulated(position, budget)
        if budget.depth:
            return self._searched(position, replace(budget, nodes=budget.nodes or MOST_NODES))
        began = perf_counter()
        tree = self._searched(position, Budget(budget.seconds, 1, budget.nodes or MOST_NODES))
        while not (tree.stopped_by or tree.depth == MAX_DEPTH or _is_played_out(tree.root)):
            left = budget.seconds and max(budget.seconds + began - perf_counter(), SHORTEST_SEARCH)
            # It takes two plies to show a cut-off.
            size = budget.nodes or (MOST_NODES if tree.depth == 1 else USUAL_NODES)
            deeper = self._searched(position, Budget(left, tree.depth + 1, size))
            if deeper.stopped_by == "time":
                return replace(tree, stopped_by="time")
            if deeper.stopped_by:
                return replace(tree, size=size, is_depth_chosen=True)
            tree = deeper
        return tree

    def _searched(self, position: Any, budget: Budget) -> GameTree:
        task, began = Task(position, budget, history=self._history), perf_counter()
        job = self._assignments(task)[0]
        search = job.search
        search.may_narrow = False
        recorder = TreeRecorder(search, self._notation, self._shown)
        results = watch(
            lambda: list(job.deepen(job.depths)), task.stop, recorder.on_call, recorder.on_return
        )
        self._check()
        assert recorder.root
        found, stopped_by = Analysis(None, 0, False, 0, 0, 0.0, ()), None
        if search.limits.reached:
            stopped_by = "size" if search.limits.nodes == budget.nodes else "time"
        else:
            found = self._verdict(position, results[-1])
        found = self._spent(found, began)
        return self._described(recorder.root, job.depths[0], budget, found, stopped_by)

    def _shown(self, score: Score) -> Value | None:
        if self._type.plays_for_payoff:
            return Value(plain(score)) if math.isfinite(score) else None
        if abs(score) >= (CERTAIN + 1 if self._algorithm.run is expectiminimax else INFINITY):
            return None
        if is_decisive(score):
            payoff, plies = payoff_and_distance(score)
            return Value(min(payoff, 1) if self.game.players > 2 else payoff, plies)
        iteration = Iteration(0, score, [], proved=False)
        return Value(self._algorithm.for_users(self._threads[0].search, iteration).score)

    def _simulated(self, position: Any, budget: Budget) -> GameTree:
        usual = MOST_NODES if budget.depth else USUAL_SIMULATIONS
        task = Task(position, replace(budget, nodes=budget.nodes or usual), history=self._history)
        found = self.think(task)
        backend, search, specialist = self._threads[0]
        assert isinstance(specialist, MonteCarlo)
        root = self._grown(specialist._tree, mcts.ROOT, self._root(backend, task))
        node = root
        if not root.visits:  # the time ran out at once
            found, root.is_finished = replace(found, move=None, pv=()), False
        for move in found.pv:
            written = self.game.format_move(node.position, move)
            for child in node.children:  # it has none for a move that was never tried
                if child.move == written:
                    node, child.is_chosen = child, True
        stopped_by = None
        if not (root.winners or root.is_proved) and (root.visits or 0) < search.limits.node_limit:
            stopped_by = "time"
        elif budget.depth and found.nodes == task.budget.nodes:
            stopped_by = "size"
        return self._described(root, found.depth, task.budget, found, stopped_by)

    def _grown(self, tree: mcts.Tree, number: int, position: Any) -> Node:
        """What Monte Carlo search has visited from here, the most visited first."""
        words, node = tree.node(number), self._notation.node(position)
        node.visits, node.is_finished = words[mcts.VISITS], True
        if self._type.plays_for_payoff:
            node.is_proved = bool(words[mcts.WINNERS])
            node.payoffs = [plain(tree.mean(number, seat)) for seat in range(self.game.players)]
        elif winners := words[mcts.WINNERS]:
            node.winners = [seat for seat in range(self.game.players) if winners >> seat & 1]
        first = words[mcts.FIRST_CHILD]
        children = range(first, first + words[mcts.CHILDREN])
        for child in sorted(children, key=lambda child: -tree.node(child)[mcts.VISITS]):
            move = tree.node(child)[mcts.MOVE]
            if not tree.node(child)[mcts.VISITS]:
                node.skipped.append(self._notation.written(position, move))
                continue
            below = self._grown(tree, child, position.play(move))
            if not below.winners and node.seat is not None:
                below.value = Value(tree.mean(child, node.seat))
            self._notation.attach(below, node, position, move)
        return node

    def _described(
        self, root: Node, depth: int, budget: Budget, found: Analysis, stopped_by: str | None
    ) -> GameTree:
        setting = self.game, self._algorithm.name, self._enhancements, self.evaluation.word
        return GameTree(*setting, root, depth, budget.nodes or 0, found, stopped_by)


def _textbook_alphabeta(search: Search, position: Position, depth: Depth) -> Score:
    """Ours also cuts where no win could be greater or faster. Here a greater one seems possible."""
    search.max_payoff += 1
    try:
        return alphabeta(search, position, depth)
    finally:
        search.max_payoff -= 1


def _is_played_out(root: Node) -> bool:
    return all(node.kind != "leaf" for node in root.walk())
