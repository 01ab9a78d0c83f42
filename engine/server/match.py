"""A live match: the referee, those who play and follow it, and its timer."""

import asyncio
import random
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

from plyground.engine.budget import clock_allowance
from plyground.engine.player import EnginePlayer
from plyground.engine.referee import Referee
from plyground.engine.server.accounts import Account
from plyground.engine.server.orders import Think, Verdict
from plyground.engine.server.pool import Job, Pool
from plyground.engine.server.process import WorkerProcess
from plyground.engine.server.seats import Occupant, RandomPlayer, name_of
from plyground.engine.server.settings import Settings
from plyground.protocol.codec import ServerError
from plyground.protocol.replies import State
from plyground.protocol.requests import RequestId

Asker = tuple[Account, RequestId | None]
"""Whose request caused a change, and so gets the new state as its direct answer."""


@dataclass(frozen=True)
class Venue:
    """What all matches share."""

    settings: Settings
    pool: Pool
    on_end: Callable[["Match"], None]


class Match:
    def __init__(
        self, id: str, referee: Referee, seats: list[Occupant], creator: Account, venue: Venue
    ) -> None:
        self.id = id
        self.referee = referee
        self.seats = seats
        self.creator = creator
        self._venue = venue
        self._followers: dict[Account, None] = {}
        self._timer: asyncio.Handle | None = None
        self._job: Job | None = None
        self._last_worker: WorkerProcess | None = None
        self._awaited_turn: tuple[int, int | None] = (0, None)

    def open(self, asker: Asker) -> None:
        self._follow(asker[0])
        self._start_if_full(asker)

    def join(self, asker: Asker) -> None:
        if None not in self.seats or self.referee.result:
            raise ServerError("match_full", f"match {self.id} has no open seat")
        self.seats[self.seats.index(None)] = asker[0]
        self.open(asker)

    def watch(self, asker: Asker) -> None:
        if not self.referee.result:
            self._follow(asker[0])
        self.show(asker)

    def show(self, asker: Asker) -> None:
        asker[0].send(self._state(*asker))

    def move(self, asker: Asker, ply: int, text: str) -> None:
        referee, own_seats, now = (
            self.referee,
            self._seats_of(asker[0], required=True),
            time.monotonic(),
        )
        if ply < referee.ply:
            if referee.moves[ply].seat not in own_seats or not referee.was_played(ply, text):
                message = f"ply {ply} has been played; the match is at ply {referee.ply}"
                raise ServerError("stale_move", message)
            self.show(asker)  # a retry, whose first answer may have been lost
            return
        # A move can arrive after the deadline and yet before the timer has had its turn.
        if referee.to_move in own_seats and referee.check_time(now):
            self._changed()
        self._require_running()
        if referee.to_move not in own_seats:
            raise ServerError("not_your_turn", f"it is seat {referee.to_move}'s turn")
        if ply > referee.ply:
            raise ServerError("bad_ply", f"the match is at ply {referee.ply}, not {ply}")
        referee.play(text, now)
        self._changed(asker)

    def resign(self, asker: Asker) -> None:
        own_seats = self._seats_of(asker[0], required=True)
        self._require_running()
        mover = self.referee.to_move
        playing = [seat for seat in own_seats if seat not in self.referee.dropouts]
        if not playing:
            raise ServerError("not_seated", f"you have already left match {self.id}")
        self.referee.forfeit(
            mover if mover in playing else playing[0], "resigned", time.monotonic()
        )
        self._changed(asker)

    def halt(self) -> None:
        """Stop whatever was waiting for the current turn."""
        if self._timer:
            self._timer.cancel()
        if self._job:
            self._last_worker = self._job.worker
            self._venue.pool.cancel(self._job)
        self._timer = self._job = None

    def _require_running(self) -> None:
        if self.referee.result:
            raise ServerError("match_over", f"the match is over ({self.referee.result.reason})")
        if self.referee.to_move is None:
            raise ServerError("not_started", "the match still has an open seat")

    def _seats_of(self, account: Account, *, required: bool = False) -> list[int]:
        seats = [seat for seat, occupant in enumerate(self.seats) if occupant is account]
        if required and not seats:
            raise ServerError("not_seated", f"you have no seat in match {self.id}")
        return seats

    def _follow(self, account: Account) -> None:
        self._followers[account] = None
        account.matches[self.id] = self

    def _start_if_full(self, asker: Asker) -> None:
        if None not in self.seats:
            self.referee.start(time.monotonic())
        self._changed(asker)

    def _changed(self, asker: Asker | None = None) -> None:
        if (turn := (self.referee.ply, self.referee.to_move)) != self._awaited_turn:
            self._awaited_turn = turn
            self.halt()
            self._await_mover()
        for account in self._followers:
            account.send(self._state(account, asker[1] if asker and asker[0] is account else None))
        if self.referee.result:
            for account in self._followers:
                del account.matches[self.id]
            self._followers.clear()
            self._venue.on_end(self)

    def _state(self, account: Account, re: RequestId | None) -> State:
        referee = self.referee
        seconds = referee.seconds_left(time.monotonic())
        return State(
            re=re,
            match=self.id,
            game=referee.game.spec,
            players=[name_of(occupant) for occupant in self.seats],
            you=self._seats_of(account),
            ply=referee.ply,
            position=referee.game.format_position(referee.position),
            to_move=referee.to_move,
            legal=[] if referee.to_move is None else list(referee.legal),
            last=referee.moves[-1].text if referee.moves else None,
            rolls=referee.rolls,
            out=referee.dropouts,
            cost=referee.cost,
            clock_ms=[round(1000 * left) for left in seconds] if seconds else None,
            result=referee.result,
        )

    def _await_mover(self) -> None:
        referee, loop = self.referee, asyncio.get_running_loop()
        if referee.to_move is None:
            return
        mover = self.seats[referee.to_move]
        if isinstance(mover, RandomPlayer) or (
            isinstance(mover, EnginePlayer) and len(referee.legal) == 1
        ):
            self._timer = loop.call_soon(self._play_for_the_house, None)
            return
        if isinstance(mover, EnginePlayer):
            assert referee.turn_began is not None
            order = self._order_for(mover)
            self._job = Job(order, self.creator, referee.turn_began, self._play_for_the_house)
            self._job.worker = self._last_worker
            self._venue.pool.submit(self._job)
        if referee.deadline is not None:
            self._timer = loop.call_later(referee.deadline - time.monotonic(), self._time_is_up)

    def _order_for(self, player: EnginePlayer) -> Think:
        referee, allowance = self.referee, None
        if referee.clocks and referee.to_move is not None:
            allowance = clock_allowance(
                referee.clocks.control, referee.clocks.remaining[referee.to_move]
            )
        budget, longest = player.budget(allowance), self._venue.settings.max_think_seconds
        game, seconds = referee.game, min(budget.seconds or longest, longest)
        budget = replace(budget, seconds=seconds - min(game._listing_seconds, seconds / 5))
        return Think(game.spec, game.format_position(referee.position), player, budget, self.id)

    def _play_for_the_house(self, verdict: Verdict | None) -> None:
        """A busy server must not cost its own players the game, so their moves are never late."""
        referee, now = self.referee, time.monotonic()
        referee.play(verdict.pv[0] if verdict else random.choice(list(referee.legal)), now)
        self._changed()

    def _time_is_up(self) -> None:
        if self._job:
            self._play_for_the_house(self._job.best)
        elif self.referee.check_time(time.monotonic()):
            self._changed()
        else:  # timers can fire a little early
            self._timer = asyncio.get_running_loop().call_later(0.001, self._time_is_up)
