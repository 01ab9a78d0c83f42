"""Plays a game of two or more: joins its profile and an algorithm, and runs the search."""

import zlib
from collections.abc import Iterator
from concurrent.futures import Future, wait
from dataclasses import replace
from functools import partial
from time import perf_counter
from typing import Any, cast

from plyground.engine.knowledge.profile import profile_of
from plyground.engine.players.algorithms import algorithm_for
from plyground.engine.players.analysis import Analysis, Task, unsearched
from plyground.engine.players.budget import Budget
from plyground.engine.search import plain
from plyground.engine.search.deepening import Iteration, deepen
from plyground.engine.search.interrupts import in_thread, interruptibly
from plyground.engine.search.knowledge import Knowledge
from plyground.engine.search.limits import NO_LIMIT
from plyground.engine.search.scores import MAX_DEPTH
from plyground.engine.search.specialist import Assignment, Specialist
from plyground.engine.search.state import Enhancements, Search
from plyground.engine.search.table import Table
from plyground.games import OptionError
from plyground.games.interface import CHANCE, NOBODY, AnyGame, CompiledGame, Position
from plyground.games.native import bits, native, zeros
from plyground.games.readers.numbers import plain as plain_number

TABLE_BYTES = 32 << 20
MAX_THREADS = 256


class GamePlayer:
    def __init__(
        self,
        game: AnyGame,
        algorithm: str | None = None,
        *,
        threads: int = 1,
        table: Table | None = None,
        use: Enhancements = Enhancements(),  # noqa: B008 (it is frozen)
    ) -> None:
        self.game, self.profile = game, profile_of(game)
        self._algorithm = algorithm_for(self.profile, algorithm)
        self._may_skip_search = algorithm is None
        self._table = table or Table.of_size(TABLE_BYTES)
        self._knowledge: list[Knowledge[Any]] = []
        self._specialists: list[Specialist[Any]] = []
        self._is_prepared = False
        self._searches = [self._new_search(use)]
        self.set_threads(threads)
        self._run = self._algorithm.run

    def set_threads(self, threads: int) -> None:
        if not 1 <= threads <= MAX_THREADS:
            raise OptionError(f"threads must be from 1 to {MAX_THREADS}, not {threads}")
        del self._searches[threads:], self._knowledge[threads:], self._specialists[threads:]
        while len(self._searches) < threads:
            self._searches.append(self._new_search(self._searches[0].use))
            self._is_prepared = False

    def _new_search(self, use: Enhancements) -> Search:
        game = self.game
        salt = bits.mix(0, zlib.crc32(f"{game.spec} {self._algorithm.name}".encode()))
        if isinstance(game, CompiledGame):
            knowledge, limits = self.profile.knowledge(), (game.max_moves, game.max_payoff)
        else:
            knowledge, limits = plain.knowledge(game), (plain.MAX_MOVES, 1)
        self._knowledge.append(knowledge)
        is_usual = isinstance(game, CompiledGame) and self._algorithm.takes_specialist(self.profile)
        self._specialists.append(
            self.profile.specialist() if is_usual and use.specialist else Specialist()
        )
        return self._algorithm.adapt(
            Search(knowledge, self._table, use, game.players, *limits, salt)
        )

    def prepare(self, position: Any = None) -> None:
        """Compile the search, or load it from the cache. It is the same for every position."""
        if not self._is_prepared:
            interruptibly(self._prepare, zeros(1))
            self._is_prepared = True

    def _prepare(self) -> None:
        for knowledge in self._knowledge:
            knowledge.prepare()
        self._table.touch()
        if isinstance(self.game, CompiledGame):
            self._run = native(self._algorithm.run)
            search, start = self._searches[0], self.game.start()
            search.limits.node_limit = 0  # so that nothing is written to a table that may be in use
            self._run(search, self._algorithm.root(start, self.game.players), 1)
            for specialist in self._specialists:
                specialist.prepare(search)

    def think(self, task: Task) -> Analysis:
        position, knowledge = self._searchable(task.position), self._knowledge[0]
        if position.is_over():
            return Analysis(None, knowledge.final_value(position), True, 0, 0, 0.0, ())
        self.prepare()
        began = perf_counter()
        may_skip_search = self._may_skip_search and not task.budget.is_fixed
        if may_skip_search and (solution := knowledge.solution(position)):
            move, value = solution
            return Analysis(
                move, value, True, 0, 0, perf_counter() - began, () if move is None else (move,)
            )
        return interruptibly(lambda: self._search(position, task, began), task.stop)

    def score_moves(self, task: Task) -> list[Analysis]:
        """For two players: every legal move with its own score, the best first."""
        self.prepare()
        if not self._specialists[0].ranks_moves:
            return self._search_each_move(task)
        self._reset(task)
        position, began = self._searchable(task.position), perf_counter()
        job = self._assignment(0, position, task.budget)
        ranking = interruptibly(lambda: self._specialists[0].rank_moves(job), task.stop)
        best, *others = (self._verdict(position, found) for found in ranking)
        return [self._spent(best, began), *others]  # the work is shared, so it is counted once

    def outlook(self, position: Any, found: Analysis) -> dict[str, float]:
        """The mover's chances of each kind of result after the move, in games that have them."""
        child = self.game.play(position, found.move)
        return self._specialists[0].outlook(self._knowledge[0], child, found.depth)

    def _search_each_move(self, task: Task) -> list[Analysis]:
        game, position, budget = self.game, task.position, task.budget
        legal, scored = game.legal_moves(position), []
        for move in legal:
            share = Budget(
                budget.seconds and budget.seconds / len(legal),
                budget.depth and max(1, budget.depth - 1),
                budget.nodes and max(1, budget.nodes // len(legal)),
            )
            child = game.play(position, move)
            reply = self.think(Task(child, share))
            is_same_side = game.turn_holder(child) == game.turn_holder(position)
            even = self._knowledge[0].shown(0)
            score = reply.score if is_same_side else plain_number(2 * even - reply.score)
            scored.append(
                replace(reply, move=move, score=score, depth=reply.depth + 1, pv=(move, *reply.pv))
            )
        return sorted(scored, key=lambda found: -found.score)

    def _searchable(self, position: Any) -> Position:
        if isinstance(self.game, CompiledGame):
            return cast(Position, position)
        return plain.PlainPosition(self.game, position)

    def _assignment(self, thread: int, position: Position, budget: Budget) -> Assignment[Any]:
        search, root = self._searches[thread], self._algorithm.root(position, self.game.players)

        def generic(depths: range) -> Iterator[Iteration]:
            # Lazy SMP: threads search the same tree, out of step, and share only the table.
            for iteration in deepen(self._run, search, root, depths[thread % 2 :]):
                yield self._algorithm.for_users(search, iteration)

        deepest = budget.depth or MAX_DEPTH
        depths = range(1 if search.use.deepening or not budget.depth else deepest, deepest + 1)
        return Assignment(
            search, position, depths, self._run, generic, len(self._searches), budget.is_fixed
        )

    def _iterations(self, thread: int, position: Position, budget: Budget) -> Iterator[Iteration]:
        return self._specialists[thread].iterate(self._assignment(thread, position, budget))

    def _search(self, position: Position, task: Task, began: float) -> Analysis:
        self._reset(task)
        assists: list[Future[list[Iteration]]] = [
            in_thread(partial(list, self._iterations(thread, position, task.budget)))
            for thread in range(1, len(self._searches))
        ]
        best = None
        try:
            for iteration in self._iterations(0, position, task.budget):
                before, best = best, self._spent(self._verdict(position, iteration), began)
                if task.report:
                    task.report(best)
                if before and task.budget.is_spent(best.seconds, best.move == before.move):
                    break
        finally:
            task.stop[0] = 1
            wait(assists)
        return self._spent(best or self._any_move(task.position), began)

    def _reset(self, task: Task) -> None:
        budget = task.budget
        if budget.is_fixed:
            self._table.start_afresh(min(budget.nodes or NO_LIMIT, 64 << 2 * (budget.depth or 30)))
        else:
            self._table.start_search()
        for number, search in enumerate(self._searches):
            search.history.forget()
            search.may_narrow, search.is_narrowed, search.wary_seat = True, False, NOBODY
            search.limits = budget.limits(task.stop, threads=len(self._searches))
            search.shuffle = bits.mix(task.shuffle, number) if task.shuffle or number else 0

    def _verdict(self, position: Position, iteration: Iteration) -> Analysis:
        depth, score, line, is_proved = iteration
        if isinstance(position, plain.PlainPosition):
            line = [position.moves.values[move] for move in line]
        score = plain_number(score)
        return Analysis(line[0] if line else None, score, is_proved, depth, 0, 0.0, tuple(line))

    def _any_move(self, position: Any) -> Analysis:
        """For when the budget does not reach to the end of one ply."""
        if self.game.to_move(position) == CHANCE:
            return Analysis(None, 0, False, 0, 0, 0.0, ())
        return unsearched(self.game.legal_moves(position)[0])

    def _spent(self, analysis: Analysis, began: float) -> Analysis:
        nodes = sum(search.limits.nodes for search in self._searches)
        return replace(analysis, nodes=nodes, seconds=perf_counter() - began)
