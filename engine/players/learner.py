"""Improves a network by self-play on several threads, compiled or not.

Each thread fits a copy of its own, since threads that write the same weights would keep waiting
for each other's caches. After each round the copies are averaged.
"""

import statistics
from collections.abc import Callable
from concurrent.futures import wait
from functools import partial
from typing import NamedTuple, TypeVar, cast

import numpy as np

from plyground.engine.knowledge.profile import profile_of
from plyground.engine.learning.descent import LONGEST_OPENING, NODE_WORDS, Tree, play_game
from plyground.engine.learning.designing import design_for
from plyground.engine.learning.inputs import choose_inputs, extra_method, sampled_games
from plyground.engine.learning.network import Network
from plyground.engine.learning.network_file import TrainedNetwork
from plyground.engine.learning.replay import Replay, fit
from plyground.engine.learning.value import Judge
from plyground.engine.players.backends import Backend, new_backend
from plyground.engine.players.budget import Budget
from plyground.engine.players.copying import Copying, FaultError
from plyground.engine.players.evaluations import Evaluation
from plyground.engine.search.interrupts import in_thread, interruptibly
from plyground.engine.search.limits import Limits
from plyground.engine.search.luck import Luck
from plyground.games.compiler.paths import paths_in
from plyground.games.game_type import type_of
from plyground.games.interface import AnyGame, is_overridden
from plyground.games.native import Ints, bits, nanoseconds, native, zeros
from plyground.games.puzzle import has_built_in_rules

_T = TypeVar("_T")
_TREE_BYTES = _REPLAY_BYTES = 384 << 20
"""For all threads together."""
_MOST_SAMPLES = 1 << 20
_FIRST_RATE, _LAST_RATE = 0.02, 0.0004
_USUAL_INPUTS = 30
"""With more of them on, a step moves the sums further, so the rate is less."""
_ROUND_NANOSECONDS = 200_000_000
_LOSS_OVER_A_GAME = 0.15
"""Of a lead, by discounting."""
_RETURNS_IN_ENDLESS_PLAY = 3
"""Without dice, play that has come to a position so often is taken to go round for ever."""


class _Thread(NamedTuple):
    backend: Backend
    network: Network
    """With the weights of the backend's judge, and sums of its own."""
    tree: Tree
    replay: Replay


class Learner:
    def __init__(self, game: AnyGame, threads: int, seed: int) -> None:
        self.game, self._thread_count, self._seed = game, threads, seed
        games = sampled_games(game)
        self._positions = [step.position for steps in games for step in steps if step.legal]
        self._ends = [steps[-1].position for steps in games if not steps[-1].legal]
        self._plies = round(statistics.median(map(len, games)))
        has_twins = is_overridden(game, "symmetries") and not has_built_in_rules(game)
        if has_twins:
            self._positions += [twin for at in self._positions[::5] for twin in game.symmetries(at)]
        aids = tuple(filter(None, (extra_method(game), "symmetries" * has_twins)))
        self._copying = Copying(game, None, game.start(), aids)
        self._threads: list[_Thread] = []

    @property
    def is_compiled(self) -> bool:
        return self._copying.copy is not None

    def untrained(self, digest: str) -> TrainedNetwork:
        paths = set(paths_in(copy.position)) if (copy := self._copying.copy) else None
        inputs = choose_inputs(self.game, self._positions, paths)
        design = design_for(self.game, digest, inputs, self._positions, self._ends)
        return TrainedNetwork(design, design.shape.untrained(self._seed))

    def improve(self, network: TrainedNetwork, progress: float, most_seconds: float) -> None:
        """One short round, in place. The rate falls as `progress` goes from 0 to 1."""
        rate = _FIRST_RATE * (_LAST_RATE / _FIRST_RATE) ** progress
        rate *= min(1, _USUAL_INPUTS / max(1, *network.design.stages))
        self._trusted(partial(self._round, network, rate, most_seconds))

    def _trusted(self, work: Callable[[Ints], _T]) -> _T:
        while True:
            stop = zeros(1)
            try:
                return interruptibly(partial(work, stop), stop)
            except FaultError as fault:
                self._threads = []
                self._copying.recover(fault)

    def _backend(self, network: TrainedNetwork) -> Backend:
        evaluation, copy = Evaluation("trained", network=network), self._copying.copy
        return new_backend(profile_of(self.game), evaluation, (1, 1), copy, may_compile=True)

    def _tree(self, backend: Backend, capacity: int, opening: int, seed: int) -> Tree:
        kind = type_of(self.game)
        sizes = capacity, kind.players, backend.max_moves, 4 * self._plies + 20
        discount = 1.0 if kind.plays_for_payoff else 1 - _LOSS_OVER_A_GAME / self._plies
        may_go_round = not (kind.has_chance or has_built_in_rules(self.game))
        repetitions = kind.draw_by_repetition or _RETURNS_IN_ENDLESS_PLAY * may_go_round
        rules = discount, kind.plays_for_payoff, repetitions
        return Tree(*sizes, min(opening, LONGEST_OPENING), *rules, Luck(seed))

    def _new_thread(self, network: TrainedNetwork, number: int, count: int) -> _Thread:
        own, shape, players = network.copy(), network.design.shape, self.game.players
        backend, seed = self._backend(own), bits.mix(self._seed + len(network.curve), number)
        nodes = _TREE_BYTES // count // (8 * (NODE_WORDS + players))
        samples = min(_REPLAY_BYTES // count // (8 * shape.words + 8 + 4 * players), _MOST_SAMPLES)
        return _Thread(
            backend,
            Network.of(shape, own.weights),
            self._tree(backend, nodes, self._plies // 2, seed),
            Replay(samples, shape.words, players),
        )

    def _round(self, network: TrainedNetwork, rate: float, seconds: float, stop: Ints) -> None:
        count = self._thread_count if self.is_compiled else 1
        self._threads = self._threads or [self._new_thread(network, n, count) for n in range(count)]
        for thread in self._threads:
            thread.network.weights[:] = network.weights
        works = [
            in_thread(partial(self._practise, thread, rate, Budget(seconds).limits(stop)))
            for thread in self._threads
        ]
        wait(works)
        for work, thread in zip(works, self._threads, strict=True):
            work.result()
            thread.backend.check()
        if not stop[0]:
            copies = [np.asarray(thread.network.weights) for thread in self._threads]
            np.asarray(network.weights)[:] = np.mean(copies, axis=0)

    def _practise(self, thread: _Thread, rate: float, limits: Limits) -> None:
        backend, network, tree, replay = thread
        play, end = backend.runnable(play_game), nanoseconds() + _ROUND_NANOSECONDS
        backend.renumber(is_needed=False)
        start = backend.root(self.game.start(), limits.stop)
        while True:
            before = replay.added
            play(cast(Judge, backend.knowledge), tree, replay, start, limits)
            native(fit)(network, replay, replay.added - before, rate, tree.luck)
            if nanoseconds() >= end or limits.is_late():
                return
