"""Moves for the seats that the server plays itself: the engine and `random`."""

import asyncio
from collections.abc import Callable
from dataclasses import replace

from plyground.engine.knowledge.profile import profile_of
from plyground.engine.matches.referee import Referee
from plyground.engine.players.budget import clock_allowance
from plyground.engine.players.spec import EngineSpec
from plyground.engine.server.lobby.accounts import Account
from plyground.engine.server.lobby.seats import RandomSpec
from plyground.engine.server.settings import Settings
from plyground.engine.server.storage.store import Store
from plyground.engine.server.workers.messages import Search, SearchResult
from plyground.engine.server.workers.pool import Job, Pool
from plyground.engine.server.workers.process import WorkerProcess
from plyground.engine.server.workers.readiness import setup_for
from plyground.games.errors import RulesError


class EngineSeats:
    """For one match."""

    def __init__(
        self,
        match: str,
        referee: Referee,
        owner: Account,
        pool: Pool,
        on_move: Callable[[str | None], None],
        on_thought: Callable[[SearchResult], None],
    ) -> None:
        self._match, self._referee, self._owner, self._pool = match, referee, owner, pool
        self._on_move, self._on_thought = on_move, on_thought
        self._job: Job | None = None
        self._timer: asyncio.Handle | None = None
        self._forced_turn: object = None
        self._last_worker: WorkerProcess | None = None

    def take_turn(self, player: EngineSpec | RandomSpec, settings: Settings, store: Store) -> None:
        """Call `on_move` in time, allowing for the commit before the move is sent."""
        self._on_failure = settings.on_rules_error
        referee, loop = self._referee, asyncio.get_running_loop()
        self._luck, longest = (
            settings.luck(referee.ply, referee.to_move),
            settings.max_think_seconds,
        )
        if isinstance(player, RandomSpec) or len(referee.legal) == 1:
            # Not before the last move is stored, or a long run of them would outpace the disk.
            turn = self._forced_turn = object()
            store.when_durable(lambda: self._move(None) if turn is self._forced_turn else None)
            return
        assert referee.turn_began is not None
        assert referee.to_move is not None
        allowance, profile = None, profile_of(referee.game)
        if referee.clocks:
            left = referee.clocks.remaining[referee.to_move]
            allowance = clock_allowance(
                referee.clocks.control, left, profile.decisions_left(referee.position)
            )
            # A busy server must not cost its own player the game: play the best move so far.
            self._timer = loop.call_later(
                left, lambda: self._move(self._job.best if self._job else None)
            )
        if player.seed is None:
            player = replace(player, seed=self._luck.getrandbits(62))
        game, budget = referee.game, player.budget(allowance)
        seconds = min(budget.seconds or longest, longest)
        budget = replace(
            budget,
            seconds=seconds - min(profile.listing_seconds + store.commit_seconds, seconds / 4),
        )
        command = Search(
            setup_for(game, player, settings),
            referee.position_text,
            player,
            budget,
            self._match,
            referee.history.texts[:],
        )
        self._job = Job(
            command,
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
        self._timer = self._job = self._forced_turn = None

    def leave(self) -> None:
        """Let go of the match, so that it is freed without waiting for a full collection."""
        self._on_move, self._on_thought = lambda _: None, lambda _: None

    def _move(self, found: SearchResult | None) -> None:
        if self._job and self._job.failure:
            self._on_failure(RulesError(self._job.failure))
        if found:
            self._on_thought(found)
        line = found.pv if found else [self._luck.choice(list(self._referee.legal))]
        self._on_move(line[0] if line else None)
