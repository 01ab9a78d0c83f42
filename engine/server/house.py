"""Moves for the seats that the server plays itself: the engine and `random`."""

import asyncio
import random
from collections.abc import Callable
from dataclasses import replace

from plyground.engine.budget import clock_allowance
from plyground.engine.knowledge import decisions_left
from plyground.engine.player import EnginePlayer
from plyground.engine.referee import Referee
from plyground.engine.server.accounts import Account
from plyground.engine.server.orders import Think, Verdict
from plyground.engine.server.pool import Job, Pool
from plyground.engine.server.process import WorkerProcess
from plyground.engine.server.seats import RandomPlayer


class House:
    """For one match."""

    def __init__(
        self,
        match: str,
        referee: Referee,
        owner: Account,
        pool: Pool,
        on_move: Callable[[str | None], None],
        on_thought: Callable[[Verdict], None],
    ) -> None:
        self._match, self._referee, self._owner, self._pool = match, referee, owner, pool
        self._on_move, self._on_thought = on_move, on_thought
        self._job: Job | None = None
        self._timer: asyncio.Handle | None = None
        self._last_worker: WorkerProcess | None = None

    def take_turn(self, player: EnginePlayer | RandomPlayer, longest: float, delay: float) -> None:
        """Call `on_move` in time, allowing for `delay` seconds until the move will be sent."""
        referee, loop = self._referee, asyncio.get_running_loop()
        if isinstance(player, RandomPlayer) or len(referee.legal) == 1:
            self._timer = loop.call_soon(self._move, None)
            return
        assert referee.turn_began is not None
        assert referee.to_move is not None
        allowance = None
        if referee.clocks:
            left = referee.clocks.remaining[referee.to_move]
            allowance = clock_allowance(
                referee.clocks.control, left, decisions_left(referee.position)
            )
            # A busy server must not cost its own player the game: play the best move so far.
            self._timer = loop.call_later(
                left, lambda: self._move(self._job.best if self._job else None)
            )
        game, budget = referee.game, player.budget(allowance)
        seconds = min(budget.seconds or longest, longest)
        budget = replace(budget, seconds=seconds - min(game._listing_seconds + delay, seconds / 4))
        order = Think(
            game.spec, game.format_position(referee.position), player, budget, self._match
        )
        self._job = Job(
            order,
            self._owner,
            referee.turn_began,
            self._move,
            self._on_thought,
            worker=self._last_worker,
        )
        self._pool.submit(self._job)

    def halt(self) -> None:
        if self._timer:
            self._timer.cancel()
        if self._job:
            self._last_worker = self._job.worker
            self._pool.cancel(self._job)
        self._timer = self._job = None

    def leave(self) -> None:
        """Let go of the match, so that it is freed without waiting for a full collection."""
        self._on_move, self._on_thought = lambda _: None, lambda _: None

    def _move(self, verdict: Verdict | None) -> None:
        if verdict:
            self._on_thought(verdict)
        line = verdict.pv if verdict else [random.choice(list(self._referee.legal))]
        self._on_move(line[0] if line else None)
