"""Plays a game: joins its rules, an evaluation and an algorithm, and searches."""

import contextlib
import itertools
import math
import zlib
from collections.abc import Callable, Iterator
from concurrent.futures import wait
from dataclasses import replace
from functools import partial
from time import perf_counter
from typing import TYPE_CHECKING, Any, NamedTuple

from plyground.engine.knowledge.profile import profile_of
from plyground.engine.players.algorithm import Purpose
from plyground.engine.players.algorithms import MONTE_CARLO, algorithm_for, takes_specialist
from plyground.engine.players.analysis import Analysis, Task, unsearched
from plyground.engine.players.backends import Backend, new_backend
from plyground.engine.players.budget import Budget
from plyground.engine.players.copying import Copying, FaultError, lower_own_stop
from plyground.engine.players.evaluations import Wanted, evaluation_for, scale_for
from plyground.engine.players.payoff_algorithms import PAYOFF_MAXN
from plyground.engine.players.payoff_samples import PayoffSum, note_unused_sizes, sampled_sum
from plyground.engine.search.deepening import Iteration, deepen, deepen_with_shortcut
from plyground.engine.search.foreign import STOPPED_FROM_WITHIN
from plyground.engine.search.interrupts import in_thread, interruptibly
from plyground.engine.search.limits import NO_LIMIT, Limits
from plyground.engine.search.mcts import NODE_WORDS, UCT, Guidance, Tree
from plyground.engine.search.payoff_mcts import PayoffTree
from plyground.engine.search.plain import PlainPosition
from plyground.engine.search.scores import MAX_DEPTH, MAX_PLY
from plyground.engine.search.simulating import MonteCarlo, MonteCarloInPlay, ProofThenMonteCarlo
from plyground.engine.search.specialist import Assignment, Specialist
from plyground.engine.search.state import Enhancements, Search
from plyground.engine.search.table import Table
from plyground.games import OptionError
from plyground.games.errors import RulesError
from plyground.games.game_type import type_of
from plyground.games.history import is_repetition
from plyground.games.interface import CHANCE, AnyGame, Position, Seat
from plyground.games.native import bits, zeros
from plyground.games.notes import note_once
from plyground.games.ordinary.questions import real_payoffs
from plyground.games.ordinary.samples import sample_steps
from plyground.games.puzzle import has_built_in_rules
from plyground.games.readers.numbers import plain as plain_number

if TYPE_CHECKING:
    from plyground.engine.learning.network_file import TrainedNetwork

TABLE_BYTES = 32 << 20
MAX_THREADS = 256
_DEEPEST_UNCUT, _UNCUT_PLIES = 12, 2
_users_builds = itertools.count(1)


class _Thread(NamedTuple):
    backend: Backend
    search: Search
    specialist: Specialist[Any]


class UnfitAlgorithmError(Exception):
    """The payoffs have turned out not to have the constant sum that the search has assumed."""


class GamePlayer:
    proves_only = False
    """Whether all of a budget goes to the full-width search, as it does where there is no limit."""
    _is_textbook = False
    """Whether a search is to visit just what the algorithm of its name does."""

    def __init__(
        self,
        game: AnyGame,
        algorithm: str | None = None,
        *,
        threads: int = 1,
        table: Table | None = None,
        use: Enhancements = Enhancements(),  # noqa: B008 (it is frozen)
        evaluate: Wanted = None,
        may_compile: bool = True,
    ) -> None:
        self.game, self.profile, self._type = game, profile_of(game), type_of(game)
        self.evaluation = evaluation_for(self.profile, evaluate)
        self._algorithm, self._is_default = (
            algorithm_for(self.profile, algorithm),
            algorithm is None,
        )
        self._table, self._use = table or Table.of_size(TABLE_BYTES), use
        self._may_compile, self._is_prepared = may_compile, False
        self._copying: Copying | None = None
        self._scale, self._sum = scale_for(game, None, []), PayoffSum()
        is_brought = self.evaluation.function or self.evaluation.network
        self._is_unstudied = bool(is_brought) or not has_built_in_rules(game)
        identity = f"{game.spec} {self._algorithm.name}" + (
            "" if self.evaluation.is_ours else " not ours"
        )
        self._salt = bits.mix(0, zlib.crc32(identity.encode()))
        self._threads: list[_Thread] = []
        self.set_threads(threads)

    @property
    def is_compiled(self) -> bool:
        """Known once it is prepared."""
        return self._threads[0].backend.is_compiled

    @property
    def refusal(self) -> str | None:
        """Why the user's code is not compiled."""
        return str(self._copying.refusal) if self._copying and self._copying.refusal else None

    def set_threads(self, threads: int) -> None:
        if not 1 <= threads <= MAX_THREADS:
            raise OptionError(f"threads must be from 1 to {MAX_THREADS}, not {threads}")
        if threads != len(self._threads):
            self._build_threads(threads)

    def _build_threads(self, count: int) -> None:
        team: list[MonteCarlo] = []
        self._threads = [self._new_thread(team, count) for _ in range(count)]
        self._is_prepared = False

    def _new_thread(self, team: list[MonteCarlo], threads: int) -> _Thread:
        game, copy = self.game, self._copying.copy if self._copying else None
        backend = new_backend(
            self.profile, self.evaluation, self._scale, copy, may_compile=self._may_compile
        )
        limits = backend.max_moves, backend.max_payoff
        search = Search(
            backend.knowledge, self._table, self._use, game.players, *limits, self._salt
        )
        specialist: Specialist[Any] = Specialist()
        if kind := self._simulation():
            new_tree = partial(
                self._new_tree, self.profile.guidance if kind is MonteCarloInPlay else None
            )
            specialist = kind(search, new_tree, backend.runnable, self._shown_share, team, threads)
        elif self.evaluation.is_ours and backend.is_compiled and self._use.specialist:
            if takes_specialist(self._algorithm, self.profile):
                specialist = self.profile.specialist()
        search = self._algorithm.adapt(search)
        self._algorithm.inform(search, self._sum, has_evaluation=self.evaluation.word != "none")
        return _Thread(backend, search, specialist)

    def _simulation(self) -> type[MonteCarlo] | None:
        if self._algorithm is MONTE_CARLO:
            return MonteCarlo
        if not (self._is_default and self._use.specialist):
            return None
        if self.evaluation.word == "none":
            return ProofThenMonteCarlo
        return MonteCarloInPlay if self.evaluation.is_ours and self.profile.guidance else None

    def _new_tree(self, guidance: Guidance | None, capacity: int) -> Tree:
        clear_lead = self.profile.clear_lead if self.evaluation.is_ours else self._scale[1]
        clear_lead *= self.evaluation.word != "none"
        settings = float(clear_lead), self.game.has_chance, *(guidance or UCT)
        if not self._type.plays_for_payoff:
            return Tree(capacity, *settings)
        players = self.game.players  # each takes a word more of a node
        return PayoffTree(
            capacity * NODE_WORDS // (NODE_WORDS + players), *settings, players=players
        )

    def _shown_share(self, share: float) -> float:
        if self._type.plays_for_payoff:
            return share
        is_chance = self.game.players > 2 or (
            self.profile.scores_are_chances and self.evaluation.is_ours
        )
        stakes = self._threads[0].backend.max_payoff if self.game.has_chance else 1
        return share if is_chance else stakes * (2 * share - 1)

    def prepare(self, position: Any = None) -> None:
        """Compile what a search of this position needs, or load it from the cache."""
        position = self.game.start() if position is None else position
        if not self._is_prepared or (self._copying and self._copying.is_behind(position)):
            interruptibly(lambda: self._prepare(position), zeros(1))

    def _prepare(self, position: Any) -> None:
        if self._is_unstudied:
            self._study()
        if self._copying and self._copying.is_behind(position):
            self._copying.catch_up(position)
            self._rebuild()
        self._table.touch()
        for backend, search, specialist in self._threads:
            backend.knowledge.prepare()
            self._run = backend.runnable(self._algorithm.run)
            # With no nodes to spend, nothing is written to a table that may be in use.
            search.limits = Limits(node_limit=0)
            root = self._root(backend, Task(position, Budget()))
            if self._algorithm is not MONTE_CARLO:
                self._run(search, self._algorithm.root(root, self.game.players), 1)
            specialist.prepare(search, root)
        self._is_prepared = True

    def _study(self) -> None:
        """Try the user's code on random games, and compile it."""
        game, function = self.game, self.evaluation.function
        if self._may_compile:
            method = self.evaluation.network and self.evaluation.network.design.inputs.method
            self._copying = Copying(game, function, game.start(), (method,) if method else ())
        steps = self._copying.copy.steps if self._copying and self._copying.copy else []
        if not steps and (function or not has_built_in_rules(game)):
            with contextlib.suppress(RulesError):
                steps = sample_steps(game, game.start(), is_brief=has_built_in_rules(game))
        self._scale, self._is_unstudied = scale_for(game, function, steps), False
        note_unused_sizes(game, steps)
        if self._type.plays_for_payoff:
            self._sum = sampled_sum(game, steps)
        self._rebuild()
        if self._has_unfit_algorithm():
            self._change_to_maxn()

    def _has_unfit_algorithm(self) -> bool:
        return any(self._algorithm.has_failed(thread.search) for thread in self._threads)

    def _change_to_maxn(self) -> None:
        if not self._is_default:
            note_once(
                f"{self._algorithm.name} needs payoffs with a constant sum. Those of "
                f"{type(self.game).__name__} have none, so maxn is used in its place."
            )
        self._algorithm = PAYOFF_MAXN
        self._rebuild()

    def change_network(self, network: "TrainedNetwork") -> None:
        """To one of the same design."""
        self.evaluation = self.evaluation._replace(network=network)
        self._rebuild()

    def _rebuild(self) -> None:
        """What was stored by other code, or just before a fault, must not be found again."""
        self._salt ^= bits.shift_left(bits.mix(0, next(_users_builds)), 32)
        self._build_threads(len(self._threads))

    def think(self, task: Task) -> Analysis:
        return self._think(task, None)

    def _think(self, task: Task, seat: Seat | None) -> Analysis:
        """In a game for payoffs, the score can be asked for any seat."""
        if (value := self._final_value(task, seat)) is not None:
            return Analysis(None, value, True, 0, 0, 0.0, ())
        self.prepare(task.position)
        began, knowledge = perf_counter(), self._threads[0].backend.knowledge
        may_skip_search = self._is_default and not task.budget.is_fixed
        if may_skip_search and (solution := knowledge.solution(task.position)):
            move, value = solution
            line = () if move is None else (move,)
            return Analysis(move, value, True, 0, 0, perf_counter() - began, line)
        return interruptibly(lambda: self._search_until_trusted(task, seat, began), task.stop)

    def _final_value(self, task: Task, seat: Seat | None) -> float | None:
        game, position = self.game, task.position
        if self._type.draw_by_repetition and is_repetition(game, task.history, position):
            return 0
        if self._type.plays_for_payoff:
            if game.legal_moves(position):
                return None
            return plain_number(real_payoffs(game, position)[self._scored_seat(position, seat)])
        is_built_in = has_built_in_rules(self.game)
        end = position if is_built_in else PlainPosition(self.game, position)
        return self._threads[0].backend.knowledge.final_value(end) if end.is_over() else None

    def _scored_seat(self, position: Any, seat: Seat | None) -> Seat:
        if self.game.players == 1:
            return 0
        return self.game.turn_holder(position) if seat is None else seat

    def score_moves(self, task: Task) -> list[Analysis]:
        """For two players, or for payoffs: every legal move with its own score, the best first."""
        self.prepare(task.position)
        specialist, began = self._threads[0].specialist, perf_counter()
        if not specialist.ranks_moves:
            return self._search_each_move(task)
        job = self._assignments(task)[0]
        ranking = interruptibly(lambda: specialist.rank_moves(job), task.stop)
        best, *others = (self._verdict(task.position, found) for found in ranking)
        return [self._spent(best, began), *others]  # the work is shared, so it is counted once

    def outlook(self, position: Any, found: Analysis) -> dict[str, float]:
        """The mover's chances of each kind of result after the move, in games that have them."""
        thread, child = self._threads[0], self.game.play(position, found.move)
        return thread.specialist.outlook(thread.backend.knowledge, child, found.depth)

    def _search_each_move(self, task: Task) -> list[Analysis]:
        game, position, budget = self.game, task.position, task.budget
        legal, scored, algorithm = game.legal_moves(position), [], self._algorithm
        seat = game.to_move(position) if self._type.plays_for_payoff else None
        history = (*task.history, position)
        for move in legal:
            share = Budget(
                budget.seconds and budget.seconds / len(legal),
                budget.depth and max(1, budget.depth - 1),
                budget.nodes and max(1, budget.nodes // len(legal)),
            )
            child = game.play(position, move)
            lower_own_stop(task.stop)
            reply = self._think(
                Task(child, share, stop=task.stop, is_thorough=task.is_thorough, history=history),
                seat,
            )
            if self._algorithm is not algorithm:  # the scores so far were those of another
                return self._search_each_move(task)
            is_same_side = seat is not None or game.turn_holder(child) == game.turn_holder(position)
            even = self._threads[0].backend.knowledge.shown(0)
            score = reply.score if is_same_side else plain_number(2 * even - reply.score)
            scored.append(
                replace(reply, move=move, score=score, depth=reply.depth + 1, pv=(move, *reply.pv))
            )
        return sorted(scored, key=lambda found: -found.score)

    def _search_until_trusted(self, task: Task, seat: Seat | None, began: float) -> Analysis:
        deadline = began + (task.budget.seconds or math.inf)
        while True:
            try:
                return self._search(task, seat, began)
            except (FaultError, UnfitAlgorithmError) as error:
                failure = error
            if isinstance(failure, FaultError):
                self._recover(failure)
            else:
                self._change_to_maxn()
            self._prepare(task.position)
            lower_own_stop(task.stop)
            seconds = task.budget.seconds and max(
                deadline - perf_counter(), task.budget.seconds / 10
            )
            task = replace(task, budget=replace(task.budget, seconds=seconds))

    def _recover(self, fault: FaultError) -> None:
        assert self._copying
        try:
            self._copying.recover(fault)
        finally:
            self._rebuild()

    def _search(self, task: Task, seat: Seat | None, began: float) -> Analysis:
        jobs = zip(self._threads, self._assignments(task, seat), strict=True)
        own, *others = (partial(thread.specialist.iterate, job) for thread, job in jobs)
        assists = [in_thread(partial(_exhaust, iterate)) for iterate in others]
        best = None
        try:
            for iteration in own():
                self._check()
                before, best = best, self._spent(self._verdict(task.position, iteration), began)
                if task.report:
                    task.report(best)
                if before and task.budget.is_spent(best.seconds, best.move == before.move):
                    break
        finally:
            task.stop[0] = task.stop[0] or STOPPED_FROM_WITHIN
            wait(assists)
        self._check()
        return self._spent(best or self._any_move(task.position), began)

    def _check(self) -> None:
        for thread in self._threads:
            thread.backend.check()
        if self._has_unfit_algorithm():
            raise UnfitAlgorithmError

    def _assignments(self, task: Task, seat: Seat | None = None) -> list[Assignment[Any]]:
        budget = task.budget
        if budget.is_fixed:
            self._table.start_afresh(min(budget.nodes or NO_LIMIT, 64 << 2 * (budget.depth or 30)))
        else:
            self._table.start_search()
        seat = self._scored_seat(task.position, seat)
        return [self._assignment(number, task, seat) for number in range(len(self._threads))]

    def _assignment(self, number: int, task: Task, seat: Seat) -> Assignment[Any]:
        (backend, search, specialist), budget = self._threads[number], task.budget
        algorithm = self._algorithm
        search.history.forget()
        search.may_narrow, search.is_narrowed = True, False
        search.limits = budget.limits(task.stop, threads=len(self._threads))
        search.shuffle = bits.mix(task.shuffle, number) if task.shuffle or number else 0
        is_affordable = (budget.depth or MAX_DEPTH) <= _DEEPEST_UNCUT
        search.uncut_plies = task.is_thorough * (MAX_PLY if is_affordable else _UNCUT_PLIES)
        may_remember = not backend.renumber(is_needed=budget.is_fixed)
        position = self._root(backend, task)
        root = algorithm.root(position, self.game.players)

        deepest = budget.depth or MAX_DEPTH
        depths = range(1 if search.use.deepening or not budget.depth else deepest, deepest + 1)
        job = Assignment(
            search,
            position,
            depths,
            self._run,
            partial(self._deepen, number, root),
            len(self._threads),
            budget.is_fixed,
            may_remember,
            seat,
            self.proves_only
            or budget.depth == MAX_DEPTH
            or not (budget.is_fixed or budget.seconds),
        )
        precedes_simulation = isinstance(specialist, ProofThenMonteCarlo) and not job.is_shallow
        algorithm.aim(search, Purpose(seat, job.is_for_proof or precedes_simulation, job.is_fixed))
        return job

    def _root(self, backend: Backend, task: Task) -> Position:
        root = backend.root(task.position, task.stop)
        if limit := self._type.draw_by_repetition:
            backend.count_repetitions(limit, task.history, root)
        return root

    def _deepen(self, number: int, root: Position, depths: range) -> Iterator[Iteration]:
        (backend, search, _), algorithm = self._threads[number], self._algorithm
        # Lazy SMP: threads search the same tree, out of step, and share only the table.
        depths = depths[number % 2 :]
        found = deepen(self._run, search, root, depths)
        if not self._is_textbook:
            if backend.repetitions.limit and algorithm.takes_shortcut(self.game):
                found = deepen_with_shortcut(self._run, search, root, depths, backend.repetitions)
            if number == 0:
                found = algorithm.checked(self._run, search, root, found)
        return (algorithm.for_users(search, iteration) for iteration in found)

    def _verdict(self, position: Any, iteration: Iteration) -> Analysis:
        depth, score, numbers, is_proved = iteration
        line = tuple(self._threads[0].backend.users_line(position, numbers))
        return Analysis(
            line[0] if line else None, plain_number(score), is_proved, depth, 0, 0.0, line
        )

    def _any_move(self, position: Any) -> Analysis:
        """For when the budget does not reach to the end of one ply."""
        if self.game.to_move(position) == CHANCE:
            return Analysis(None, 0, False, 0, 0, 0.0, ())
        return unsearched(self.game.legal_moves(position)[0])

    def _spent(self, analysis: Analysis, began: float) -> Analysis:
        nodes = sum(thread.search.limits.nodes for thread in self._threads)
        return replace(analysis, nodes=nodes, seconds=perf_counter() - began)


def _exhaust(iterate: Callable[[], Iterator[Iteration]]) -> None:
    list(iterate())
