"""Runs Monte Carlo tree search in ever larger batches, and reads the best move off its trees."""

from collections.abc import Callable, Iterator
from typing import Any

from plyground.engine.search.deepening import Iteration
from plyground.engine.search.limits import NO_LIMIT, Limits
from plyground.engine.search.mcts import (
    CHILDREN,
    FIRST_CHILD,
    MOVE,
    MOVER,
    NODE_WORDS,
    ROOT,
    SURE,
    VISITS,
    WINNERS,
    Tree,
    replant,
    simulate,
)
from plyground.engine.search.specialist import Assignment, Specialist
from plyground.engine.search.state import Search
from plyground.games.interface import CHANCE, Move
from plyground.games.native import nanoseconds

TREE_BYTES = 256 << 20
"""For all the threads of one player. The system hands over only what gets used."""
_FIRST_BATCH = 16
_LONGEST_LINE = 12
_PROVING_SHARE = 0.05
_NANOSECONDS_A_KEPT_NODE = 400
"""Of the time for a move. Copying a node from the last tree takes about a tenth of that."""


class MonteCarlo(Specialist[Any]):
    """Each thread grows a tree of its own, and the first adds up their visits at the root."""

    def __init__(
        self,
        search: Search,
        new_tree: Callable[[int], Tree],
        runnable: Callable[[Any], Any],
        shown: Callable[[float], float],
        team: "list[MonteCarlo]",
        threads: int,
    ) -> None:
        self._search = search
        """As it is before any algorithm has adapted it."""
        capacity = TREE_BYTES // (2 * threads * 8 * (NODE_WORDS + 2))
        self._tree, self._spare = new_tree(capacity), new_tree(capacity)
        self._simulate, self._replant = runnable(simulate), runnable(replant)
        self._shown, self._team = shown, team
        self._limits = Limits()
        team.append(self)

    def prepare(self, search: Search, start: Any) -> None:
        self._replant(self._spare, self._tree, start, 0)
        self._simulate(self._search, self._tree, start, 0)

    def iterate(self, job: Assignment[Any]) -> Iterator[Iteration]:
        search, limits = self._search, job.search.limits
        search.limits = limits
        if job.is_shallow:
            limits.node_limit = min(limits.node_limit, 4 ** min(job.deepest + 1, 30))
        self._tree, self._spare = self._spare, self._tree
        room = (limits.deadline - nanoseconds()) // _NANOSECONDS_A_KEPT_NODE
        self._replant(self._spare, self._tree, job.position, room * job.may_remember)
        self._tree.luck.seed, self._tree.luck.draws, self._limits = job.search.shuffle, 0, limits
        batch, depth = _FIRST_BATCH, 0
        while True:
            size = self._tree.size
            self._simulate(search, self._tree, job.position, batch)
            if not self._tree.node(ROOT)[VISITS]:
                return
            line, share = self._verdict(job)
            is_proved, depth = bool(self._tree.node(ROOT)[WINNERS]), max(depth, len(line))
            # Who wins is known, but in a game such as Othello not by how much.
            is_exact = is_proved and (search.max_payoff == 1 or search.players > 2 or share == 0.5)
            yield Iteration(depth, self._shown(share), line, is_exact)
            if is_proved or limits.reached or self._is_played_out(size, batch):
                return
            batch += batch // 2

    def _is_played_out(self, size: int, batch: int) -> bool:
        """A guided search proves nothing, so it ends when a large batch finds no new position."""
        tree = self._tree
        return bool(tree.temperature) and batch > size == tree.size < tree.capacity // 2

    def _verdict(self, job: Assignment[Any]) -> tuple[list[Move], float]:
        tree, seat = self._tree, job.seat
        root, line, number = tree.node(ROOT), list[int](), ROOT
        while (node := tree.node(number))[CHILDREN] and node[MOVER] != CHANCE:
            number = node[SURE] if node[WINNERS] else self._favourite(number, job)
            if len(line) == _LONGEST_LINE or (line and not tree.node(number)[VISITS]):
                break
            line.append(number)
        if root[WINNERS]:
            share = tree.share(ROOT, seat)
        elif line and tree.node(line[0])[VISITS]:
            share = (tree.share if line[0] == root[SURE] else tree.mean)(line[0], seat)
        else:
            share = tree.mean(ROOT, seat)
        return [tree.node(child)[MOVE] for child in line], share

    def _favourite(self, parent: int, job: Assignment[Any]) -> int:
        """The most visited child that is not proved, unless a proved one looks better."""
        tree, node = self._tree, self._tree.node(parent)
        helped: dict[Move, int] = {}
        for helper in self._team[1:] if parent == ROOT and self is self._team[0] else ():
            if helper._limits.stop is job.search.limits.stop:  # it is on this position already
                for move, visits in helper._root_visits():
                    helped[move] = helped.get(move, 0) + visits

        def rank(child: int) -> tuple[bool, int, float]:
            move, visits, mean = (
                tree.node(child)[MOVE],
                tree.node(child)[VISITS],
                tree.bounds[2 * child],
            )
            return not tree.node(child)[WINNERS], visits and visits + helped.get(move, 0), mean

        best = max(range(node[FIRST_CHILD], node[FIRST_CHILD] + node[CHILDREN]), key=rank)
        is_outdone = node[SURE] and tree.share(node[SURE], node[MOVER]) > tree.bounds[2 * best]
        return node[SURE] if is_outdone else best

    def _root_visits(self) -> Iterator[tuple[Move, int]]:
        root = self._tree.node(ROOT)
        for child in map(
            self._tree.node, range(root[FIRST_CHILD], root[FIRST_CHILD] + root[CHILDREN])
        ):
            yield child[MOVE], child[VISITS]


class MonteCarloInPlay(MonteCarlo):
    """Leaves it to the full-width search to reach a given depth, or to solve."""

    def iterate(self, job: Assignment[Any]) -> Iterator[Iteration]:
        return job.deepen(job.depths) if job.is_shallow or job.is_for_proof else self._play(job)

    def _play(self, job: Assignment[Any]) -> Iterator[Iteration]:
        return super().iterate(job)


class ProofThenMonteCarlo(MonteCarloInPlay):
    """For a game with no evaluation. A full-width search is quicker to prove, so it goes first."""

    def _play(self, job: Assignment[Any]) -> Iterator[Iteration]:
        limits, now = job.search.limits, nanoseconds()
        deadline, node_limit = limits.deadline, limits.node_limit
        if deadline < NO_LIMIT:
            limits.deadline = now + int(_PROVING_SHARE * (deadline - now))
        limits.node_limit = max(1, int(_PROVING_SHARE * node_limit))
        found = [None, *job.deepen(job.depths)][-1]
        if found and found.proved:
            yield found
            return
        limits.deadline, limits.node_limit, limits.reached = deadline, node_limit, False
        yield from super()._play(job)
