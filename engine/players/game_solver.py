"""Proves a game's value, by the search or by enumerating its positions, whichever is done first.

The search needs no memory and skips most positions, but it stops at a depth, and cannot prove that
play is endless. Enumeration can, but runs in Python and keeps every position. Neither knows in
advance how long it needs, so they take turns of growing length.
"""

import math
from dataclasses import replace
from time import perf_counter
from typing import NamedTuple

from plyground.engine.players.analysis import Analysis, Task
from plyground.engine.players.budget import SHORTEST_SEARCH, Budget
from plyground.engine.players.copying import lower_own_stop
from plyground.engine.players.enumerator import OUTNUMBERED, Enumerator
from plyground.engine.players.factory import algorithm_name
from plyground.engine.players.game_player import GamePlayer
from plyground.engine.players.puzzle_solver import DEFAULT_MEMORY_MB
from plyground.engine.search.interrupts import interruptibly
from plyground.engine.search.scores import MAX_DEPTH
from plyground.games import OptionError
from plyground.games.game_type import type_of
from plyground.games.history import is_repetition
from plyground.games.puzzle import has_built_in_rules

_FIRST_TURN_SECONDS, _TURN_GROWTH = 2.0, 3
_HEAD_START_STEPS = 30_000
"""A small game is enumerated first if the search might round its fractions, or would have to
follow each path of its repetitions."""
_NO_TIME = "the time ran out"


class Verdict(NamedTuple):
    analysis: Analysis
    """If it is not exact, it holds the search's last estimate."""
    method: str
    """`search` or `enumeration`."""
    reason: str | None
    """Why there is no proof."""


class GameSolver:
    def __init__(
        self, player: GamePlayer, algorithm: str | None, memory_mb: int = DEFAULT_MEMORY_MB
    ) -> None:
        """`algorithm` is the one that the player was asked to use. That one then works alone."""
        if memory_mb < 1:
            raise OptionError(f"the memory must be at least 1 MiB, not {memory_mb}")
        self._player, self._algorithm, self._memory_mb = player, algorithm, memory_mb
        self._type = type_of(player.game)
        self.enumerates = algorithm is None and not has_built_in_rules(player.game)

    def solve(self, task: Task) -> Verdict:
        game = self._player.game
        if not game.legal_moves(task.position) or is_repetition(game, task.history, task.position):
            return Verdict(self._player.think(task), "search", None)
        self._player.prepare(task.position)
        if self.enumerates:
            return interruptibly(lambda: self._take_turns(task), task.stop)
        found, has_ended = self._search(task, task.budget.seconds or math.inf)
        if found.exact or not has_ended:
            return Verdict(found, "search", None if found.exact else _NO_TIME)
        if self._is_outnumbered(found):
            return Verdict(found, "search", OUTNUMBERED)
        advice = "; try the default algorithm" * bool(self._algorithm)
        return Verdict(found, "search", self._why_search_ended(found) + advice)

    def _take_turns(self, task: Task) -> Verdict:
        began, seconds = perf_counter(), task.budget.seconds or math.inf
        deadline, turn = began + seconds, min(_FIRST_TURN_SECONDS, seconds / 4)
        enumerator = Enumerator(self._player.game, task, self._memory_mb)
        estimate, searched, has_ended = None, 0, False

        def verdict(found: Analysis, method: str, reason: str | None = None) -> Verdict:
            nodes, spent = searched + enumerator.positions, perf_counter() - began
            return Verdict(replace(found, nodes=nodes, seconds=spent), method, reason)

        if self._type.has_chance or self._type.plays_for_payoff or self._type.draw_by_repetition:
            enumerator.work(began + seconds / 2, _HEAD_START_STEPS)
        while not enumerator.proof:
            if not has_ended:
                allowed = math.inf if enumerator.is_stuck else turn
                found, has_ended = self._search(task, min(allowed, deadline - perf_counter()))
                searched += found.nodes
                if found.exact:
                    return verdict(found, "search")
                if has_ended and self._is_outnumbered(found):
                    return verdict(found, "search", OUTNUMBERED)
                estimate = estimate if estimate and estimate.depth > found.depth else found
            assert estimate
            end = math.inf if has_ended else perf_counter() + turn * self._enumerations_share()
            enumerator.work(min(end, deadline))
            is_late = perf_counter() >= deadline or bool(task.stop[0])
            if enumerator.has_no_value or (enumerator.is_stuck and has_ended):
                ending = f"{self._why_search_ended(estimate)}, and " * enumerator.is_stuck
                return verdict(estimate, "search", ending + enumerator.failure())
            if is_late and not enumerator.proof:
                return verdict(estimate, "search", _NO_TIME)
            turn *= _TURN_GROWTH
        return verdict(enumerator.proof, "enumeration")

    def _enumerations_share(self) -> float:
        """Its time for each second of the search's, which is at its best in compiled alpha-beta."""
        if self._type.has_chance or self._type.players == 1:
            return 3
        return 1 if self._type.draw_by_repetition or not self._player.is_compiled else 0.2

    def _search(self, task: Task, seconds: float) -> tuple[Analysis, bool]:
        """Its result, and whether it ended in time. The table keeps its work for the next turn."""
        began, seconds = perf_counter(), max(seconds, SHORTEST_SEARCH)
        budget = Budget(seconds if seconds < math.inf else None)
        self._player.proves_only = True
        try:
            found = self._player.think(replace(task, budget=budget))
        finally:
            self._player.proves_only = False
        lower_own_stop(task.stop)
        return found, perf_counter() - began < seconds and not task.stop[0]

    def _is_outnumbered(self, found: Analysis) -> bool:
        """Whether a search that has ended by itself is a paranoid one that has found a loss."""
        is_paranoid = algorithm_name(self._player.game, self._algorithm) == "paranoid"
        is_lost = found.score == -1 and found.depth < MAX_DEPTH
        return is_paranoid and is_lost and not self._type.plays_for_payoff

    def _why_search_ended(self, found: Analysis) -> str:
        if found.depth >= MAX_DEPTH:
            return f"the search stops at a depth of {MAX_DEPTH} plies"
        return f"{self._algorithm or 'the search'} ends without a proof"
