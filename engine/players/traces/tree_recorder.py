"""Builds the tree of a depth-first search from its calls and returns."""

from collections.abc import Callable
from types import FrameType
from typing import Any, NamedTuple

from plyground.engine.players.traces.calls import Listeners, callers_variables
from plyground.engine.players.traces.nodes import Node, Notation, Value
from plyground.engine.search.alphabeta import negamax
from plyground.engine.search.expectiminimax import _expect
from plyground.engine.search.maxn import _maxn
from plyground.engine.search.minimax import _minimax
from plyground.engine.search.payoff_search import _back_up
from plyground.engine.search.payoffs import PayoffKnowledge
from plyground.engine.search.quiescence import quiesce, window_for
from plyground.engine.search.scores import CERTAIN, INFINITY, Score
from plyground.engine.search.state import Search
from plyground.games.interface import Move
from plyground.games.readers.numbers import plain

_ONE_CALL_A_NODE: tuple[Callable[..., Any], ...] = (
    _minimax,
    negamax,
    quiesce,
    _expect,
    _maxn,
    _back_up,
)


class _Call(NamedTuple):
    node: Node
    position: Any
    sign: int
    """-1 if its scores are the opponent's."""
    window: tuple[float, float]
    nodes_before: int
    tried: set[Move]


class TreeRecorder:
    def __init__(
        self, search: Search, notation: Notation, shown: Callable[[Any], Value | None]
    ) -> None:
        self._search, self._notation, self._shown = search, notation, shown
        self._calls: list[_Call] = []
        self.root: Node | None = None
        self.on_call: Listeners = {
            **dict.fromkeys(_ONE_CALL_A_NODE, self._enter),
            Search.found_best: self._choose,
        }
        self.on_return: Listeners = dict.fromkeys(_ONE_CALL_A_NODE, self._leave)

    def _enter(self, frame: FrameType, _: None) -> None:
        given, sign = frame.f_locals, 1
        if self._calls:
            sign = self._calls[-1].sign * callers_variables(frame).get("sign", 1)
        node = self._notation.node(given["position"], is_max=sign > 0)
        if isinstance(payoffs := self._search.knowledge, PayoffKnowledge):
            if node.kind == "max" and payoffs.has_sides and node.seat != payoffs.seat:
                node.kind = "min"
        if node.kind != "end" and not given.get("depth"):
            node.kind = "leaf"
        window = window_for(sign, given.get("alpha", -INFINITY), given.get("beta", INFINITY))
        node.alpha, node.beta = map(self._shown, window)
        nodes = self._search.limits.nodes
        self._calls.append(_Call(node, given["position"], sign, window, nodes, set()))

    def _choose(self, frame: FrameType, _: None) -> None:
        children = self._calls[-1].node.children
        for child in children:
            child.is_chosen = child is children[-1]

    def _leave(self, frame: FrameType, score: Score | None) -> None:
        call, limits = self._calls.pop(), self._search.limits
        node, is_maxn = call.node, frame.f_code is _maxn.__code__
        if not self._calls:
            self.root = node
        elif limits.nodes > call.nodes_before:  # or else the limit came first
            above, parent = callers_variables(frame), self._calls[-1]
            parent.tried.add(move := above["moves"][above["index"]])
            self._notation.attach(node, parent.node, parent.position, move)

        payoffs = self._search.knowledge
        has_result = is_maxn or isinstance(payoffs, PayoffKnowledge) or score is not None
        node.is_finished = not limits.reached and has_result
        if node.kind not in ("leaf", "end"):
            node.is_from_table = node.is_finished and not node.children
            moves = [] if node.is_from_table else self._notation.moves(call.position)
            node.skipped = [
                self._notation.written(call.position, move)
                for move in moves
                if move not in call.tried
            ]
        if node.is_finished and isinstance(payoffs, PayoffKnowledge):
            values = payoffs.values_at(frame.f_locals["ply"])[: payoffs.players]
            self._note_value(node, values[payoffs.seat], *call.window)
            node.payoffs = None if payoffs.has_sides else list(map(plain, values))
        elif node.is_finished and is_maxn:
            self._note_shares(node, frame.f_locals["ply"])
        elif node.is_finished and score is not None:
            self._note_value(node, call.sign * score, *call.window)

    def _note_shares(self, node: Node, ply: int) -> None:
        shares = self._search.shares_at(ply)[: self._search.players]
        node.shares = [share / CERTAIN for share in shares]
        if node.skipped and CERTAIN not in shares.tolist():
            node.bound = "partial"

    def _note_value(self, node: Node, score: float, alpha: float, beta: float) -> None:
        node.value = self._shown(score)
        is_whole = all(child.bound == "exact" for child in node.children)
        if node.skipped or node.is_from_table or not is_whole:
            node.bound = "upper" if score <= alpha else "lower" if score >= beta else "exact"
