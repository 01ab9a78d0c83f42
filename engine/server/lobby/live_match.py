"""A live match: the referee, those who play and follow it, and its timer."""

import asyncio
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from msgspec import structs

from plyground.engine.matches.referee import Referee, Step
from plyground.engine.server.lobby.accounts import Account
from plyground.engine.server.lobby.engine_seats import EngineSeats
from plyground.engine.server.lobby.leaderboards import rated_names
from plyground.engine.server.lobby.restrictions import Restrictions
from plyground.engine.server.lobby.rules_threads import RulesThreads, is_large
from plyground.engine.server.lobby.seats import Occupant, name_of
from plyground.engine.server.settings import Settings
from plyground.engine.server.storage.database import Pairing
from plyground.engine.server.storage.store import Store
from plyground.engine.server.workers.messages import SearchResult
from plyground.engine.server.workers.pool import Pool
from plyground.games.errors import InputError, RulesError
from plyground.games.game_type import type_of
from plyground.games.users.blame import blamed
from plyground.protocol import printable
from plyground.protocol.codec import ServerError
from plyground.protocol.faults import Fault
from plyground.protocol.records import Record
from plyground.protocol.replies import State, Summary, Thinking
from plyground.protocol.requests import RequestId

Requester = tuple[Account, RequestId | None]
"""Whose request caused a change, and so gets the new state as its direct answer."""

_T = TypeVar("_T")

RULES_FAILED = "rules_failed"
_SECONDS_TO_RETURN = 30.0


@dataclass(frozen=True)
class Services:
    """What all matches share."""

    settings: Settings
    pool: Pool
    store: Store
    rules: RulesThreads
    restrictions: Restrictions
    on_end: Callable[["Match"], None]


class Match:
    """It awaits only the rules' work on a slow turn, and changes nothing until that is done.

    So each request's changes are made at one go, and stored whole.
    """

    def __init__(
        self,
        number: int,
        header: Record,
        referee: Referee,
        seats: list[Occupant],
        creator: Account,
        pairing: Pairing | None,
        services: Services,
    ) -> None:
        self.number, self.id, self.header = number, header.match, header
        self.referee, self.seats, self.creator = referee, seats, creator
        self.pairing, self._services = pairing, services
        self._is_slow = services.rules.has_slow_turns(header.game, referee)
        self._moving = asyncio.Lock()
        """Held while a move is being worked out. The mover's time cannot run out meanwhile."""
        self._engine_move: asyncio.Task[None] | None = None
        self._followers: dict[Account, None] = {}
        self._engine_seats = EngineSeats(
            self.id, referee, creator, services.pool, self._hear_engine_move, self._share_thought
        )
        self._timer: asyncio.TimerHandle | None = None
        self._awaited_turn: tuple[int, int | None] | None = None
        self._stored_entries = len(header.log)
        self._draw_offers: set[int] = set()
        self._not_back_yet: set[Occupant] = set()
        self._note_seats()

    def _note_seats(self) -> None:
        """Worked out once, as every state needs it."""
        self.names = [name_of(seat) for seat in self.seats]
        self.is_rated = self.header.rated and (None in self.seats or bool(rated_names(self.seats)))
        # By name, since a finished match outlasts the accounts that were in memory for it.
        self._seats_by_name = {
            name: [seat for seat, other in enumerate(self.names) if other == name]
            for name in self.names
        }

    def summary(self) -> Summary:
        header, names = self.header, self.names
        referee, created = self.referee, header.created or ""
        return Summary(
            self.id,
            header.game,
            names,
            header.clock,
            self.is_rated,
            created,
            referee.ply,
            referee.result,
        )

    def open(self, requester: Requester | None) -> None:
        """After the match has been made, or a seat has been taken."""
        self._gather()
        if self.referee.to_move is not None:
            self.referee.turn_began = time.perf_counter()
        self._store_header()
        if self.pairing:
            self._services.store.put("pairings", self.number, self.pairing)
        self._changed(requester)

    def resume(self) -> None:
        """The turn begins again, and each clock waits for its player to find the server again."""
        self._gather()
        if None in self.seats:
            self.referee.pause()
        else:
            self.referee.turn_began = time.perf_counter()
            self._not_back_yet = {s for s in self.seats if not getattr(s, "connection", None)}
        self._changed()

    def welcome_back(self, account: Account) -> None:
        referee, was_missed = self.referee, account in self._not_back_yet
        self._not_back_yet.discard(account)
        if was_missed and referee.to_move in self._seats_of(account):
            assert referee.turn_began is not None
            referee.turn_began = min(time.perf_counter(), referee.turn_began + _SECONDS_TO_RETURN)
            self._await_mover()
        self.show((account, None))

    async def join(self, requester: Requester) -> None:
        async with self._moving:
            referee, is_last = self.referee, self.seats.count(None) == 1
            first_turn = await self._step_for(None) if is_last and not referee.result else None
            if None not in self.seats or referee.result:
                raise ServerError("match_full", f"match {self.id} has no open seat")
            if first_turn:
                referee.take(first_turn, time.perf_counter())
                self._is_slow |= is_large(referee)
            self.seats[self.seats.index(None)] = requester[0]
            self._note_seats()
            self.open(requester)

    def watch(self, requester: Requester) -> None:
        if not self.referee.result:
            self._follow(requester[0])
        self.show(requester)

    def unwatch(self, account: Account) -> None:
        """Those who play in a match or have created it go on following it."""
        if account in self._followers and account not in (self.creator, *self.seats):
            del self._followers[account], account.matches[self.id]

    def show(self, requester: Requester) -> None:
        self._send(self._state(), *requester)

    async def move(self, requester: Requester, ply: int, text: str) -> bool:
        """False if it was a retry of a move that has been made."""
        referee, own_seats, now = self.referee, self.own_seats(requester[0]), time.perf_counter()
        async with self._moving:
            if ply < referee.ply:
                await self._require_retry(own_seats, ply, text)
                self.show(requester)
                return False
            # A move can arrive after the deadline and yet before the timer has had its turn.
            if referee.to_move in own_seats:
                self._check_time(now)
            while True:
                mover = self._require_turn(own_seats, ply)
                try:
                    if await self._play(text, now):
                        break
                except InputError as error:
                    if self.pairing:
                        self._forfeit(mover, "illegal_move", str(error))
                        self._changed()
                    raise
            self._draw_offers &= {mover}  # moving on declines the others' offers
            self._changed(requester)
        return True

    async def _require_retry(self, own_seats: list[int], ply: int, text: str) -> None:
        referee = self.referee
        if referee.moves[ply].seat not in own_seats or not await self._worked_out(
            lambda: referee.was_played(ply, text)
        ):
            raise ServerError(
                "stale_move", f"ply {ply} has been played; the match is at ply {referee.ply}"
            )

    def _require_turn(self, own_seats: list[int], ply: int) -> int:
        referee = self.referee
        self._require_running()
        if referee.to_move is None or referee.to_move not in own_seats:
            raise ServerError("not_your_turn", f"it is seat {referee.to_move}'s turn")
        if ply > referee.ply:
            raise ServerError("bad_ply", f"the match is at ply {referee.ply}, not {ply}")
        return referee.to_move

    def resign(self, requester: Requester, fault: Fault | None, note: str) -> None:
        referee = self.referee
        is_unstarted = None in self.seats and requester[0] in (self.creator, *self.seats)
        is_pointless = requester[0] is self.creator and self._has_no_client_left()
        if not referee.result and (is_unstarted or is_pointless):
            referee.end("cancelled")
        else:
            playing = self._playing_seats(requester[0])
            seat = referee.to_move if referee.to_move in playing else playing[0]
            self._forfeit(seat, fault if fault and self.pairing else "resigned", note)
        self._changed(requester)

    def cancel(self) -> None:
        self.referee.end("cancelled")
        self._changed()

    def offer_draw(self, requester: Requester) -> None:
        playing, active = self._playing_seats(requester[0]), self.referee.active_seats
        if len(self.seats) == 1 and not type_of(self.referee.game).is_puzzle:
            raise ServerError("no_draw", "in a game for one there is nobody to agree a draw with")
        if len(self.seats) == 1 or not all(
            isinstance(self.seats[seat], Account) for seat in active
        ):
            raise ServerError(
                "no_draw", "puzzles have no draws, and the server's players take none"
            )
        self._draw_offers.update(playing)
        if self._draw_offers.issuperset(active):
            self.referee.end("agreed")
        self._changed(requester)

    def check_abandoned(self, now: float) -> None:
        settings, seat = self._services.settings, self.referee.to_move
        waited_for = self.creator if seat is None else self.seats[seat]
        if not isinstance(waited_for, Account):
            return
        began = self.referee.turn_began or now
        is_gone = not waited_for.connection and now - waited_for.left_at > settings.abandon_seconds
        is_idle = self.referee.deadline is None and now - began > settings.idle_seconds
        if seat is None and is_gone:
            self.cancel()
        elif seat is not None and (is_gone or is_idle):
            self.referee.forfeit(seat, "abandoned", now)
            self._changed()

    def close(self) -> None:
        """The server is stopping."""
        self._halt()
        if self._engine_move:
            self._engine_move.cancel()

    def _halt(self) -> None:
        """Stop whatever was waiting for the current turn."""
        self._engine_seats.halt()
        if self._timer:
            self._timer.cancel()
            self._timer = None

    def own_seats(self, account: Account) -> list[int]:
        if not (seats := self._seats_of(account)):
            raise ServerError("not_seated", f"you have no seat in match {self.id}")
        return seats

    def _seats_of(self, account: Account) -> list[int]:
        return self._seats_by_name.get(account.name, [])

    def _has_no_client_left(self) -> bool:
        return not any(isinstance(self.seats[seat], Account) for seat in self.referee.active_seats)

    def _playing_seats(self, account: Account) -> list[int]:
        own_seats = self.own_seats(account)
        self._require_running()
        if not (playing := [seat for seat in own_seats if seat in self.referee.active_seats]):
            raise ServerError("not_seated", f"you have already left match {self.id}")
        return playing

    def _require_running(self) -> None:
        if self.referee.result:
            raise ServerError("match_over", f"the match is over ({self.referee.result.reason})")
        if self.referee.to_move is None:
            raise ServerError("not_started", "the match still has an open seat")

    def _gather(self) -> None:
        for occupant in (self.creator, *self.seats):
            if isinstance(occupant, Account):
                self._follow(occupant)

    def _follow(self, account: Account) -> None:
        self._followers[account] = None
        account.matches[self.id] = None

    def _changed(self, requester: Requester | None = None) -> None:
        """Store first: each frame waits for what was stored before it."""
        referee = self.referee
        for entry in referee.log[self._stored_entries :]:
            self._services.store.put(
                "entries", self.number, self._stored_entries, *structs.astuple(entry)
            )
            self._stored_entries += 1
        if referee.result:
            self._store_header()
            self._services.on_end(self)
        if (turn := (referee.ply, referee.to_move)) != self._awaited_turn:
            self._awaited_turn = turn
            self._await_mover()
        state = self._state()
        for account in self._followers:
            self._send(
                state, account, requester[1] if requester and requester[0] is account else None
            )
            if referee.result:
                del account.matches[self.id]
        if referee.result:
            self._followers.clear()
            self._engine_seats.leave()

    def _store_header(self) -> None:
        row = *structs.astuple(self.summary()), self.header.position, self.creator.name
        self._services.store.put("matches", self.number, *row)

    def _send(self, state: State, account: Account, re: RequestId | None) -> None:
        if account.connection:
            you = self._seats_of(account)
            account.send(structs.replace(state, you=you, re=re) if you or re is not None else state)

    def _state(self) -> State:
        offers = sorted(self._draw_offers)
        return self.referee.state(self.id, self.names, time.perf_counter(), self.is_rated, offers)

    def _await_mover(self) -> None:
        self._halt()
        referee, settings, store = self.referee, self._services.settings, self._services.store
        mover = None if referee.to_move is None else self.seats[referee.to_move]
        if isinstance(mover, Account):
            lag = store.commit_seconds + (mover.connection.latency if mover.connection else 0.0)
            referee.grace = (
                _SECONDS_TO_RETURN
                if mover in self._not_back_yet
                else min(lag, settings.max_lag_seconds)
            )
            self._watch_the_clock()
        elif mover:
            self._engine_seats.take_turn(mover, settings, store)

    def _watch_the_clock(self) -> None:
        if (deadline := self.referee.deadline) is not None:
            wait = max(deadline - time.perf_counter(), 0.001)
            self._timer = asyncio.get_running_loop().call_later(wait, self._time_is_up)

    def _time_is_up(self) -> None:
        # Timers can fire a little early.
        if self._moving.locked() or not self._check_time(time.perf_counter()):
            self._watch_the_clock()

    def _check_time(self, now: float) -> bool:
        referee = self.referee
        seat, began = referee.to_move, referee.turn_began
        if seat is None or began is None or not referee.check_time(now):
            return False
        self._note(seat, f"no answer in {now - began:.3g} s")
        self._changed()
        return True

    def _forfeit(self, seat: int, reason: str, note: str) -> None:
        self.referee.forfeit(seat, reason, time.perf_counter())
        self._note(seat, note)

    def _note(self, seat: int, note: str) -> None:
        if self.pairing and note:
            text = printable(f"{self.names[seat]}: {note}")
            self._services.store.put("notes", self.number, seat, text)

    def _hear_engine_move(self, text: str | None) -> None:
        self._halt()
        self._engine_move = asyncio.create_task(self._play_engine_move(text, self._awaited_turn))

    async def _play_engine_move(self, text: str | None, turn: object) -> None:
        """None gives up a puzzle that has no solution."""
        now = time.perf_counter()
        async with self._moving:
            while turn == self._awaited_turn:  # unless someone has resigned meanwhile
                try:
                    if text is None:
                        self.referee.forfeit(0, "resigned", now)
                    elif not await self._play(text, now):
                        continue
                except InputError as error:  # the worker has read another position from its text
                    self._fail(
                        RulesError(f"the engine's move does not fit: {error}. Run plyground check")
                    )
                self._changed()
        if self._engine_move is asyncio.current_task():
            self._engine_move = None  # or the match would be part of a cycle

    async def _worked_out(self, work: Callable[[], _T]) -> _T:
        return await self._services.rules.run(self.header.game, work) if self._is_slow else work()

    async def _step_for(self, text: str | None) -> Step:
        def work() -> Step:
            return self.referee.step_for(text, with_text=True)

        return await (
            self._worked_out(work) if text else self._services.rules.at_start(self.header, work)
        )

    async def _play(self, text: str, arrived: float) -> bool:
        """False if a forfeit came in between, so that the move must be looked at again."""
        referee, entries = self.referee, len(self.referee.log)
        try:
            step = await self._step_for(text)
        except Exception as error:
            if len(referee.log) != entries:
                return False
            if (explained := blamed(error)) is None:
                raise
            self._fail(explained)
            return True
        if len(referee.log) != entries:
            return False
        referee.take(step, arrived)
        if self.pairing or self._services.settings.ends_endless_play or self._has_no_client_left():
            referee.end_if_endless()
        referee.turn_began = time.perf_counter()
        self._is_slow |= is_large(referee)
        return True

    def _fail(self, error: RulesError) -> None:
        self._services.settings.on_rules_error(error)
        self.referee.end(RULES_FAILED)

    def _share_thought(self, found: SearchResult) -> None:
        """Not in a rated game, where it would be advice."""
        thought = Thinking(
            self.id, self.referee.ply, found.score, found.exact, found.depth, found.pv
        )
        for account in () if self.is_rated else self._followers:
            if account.connection and account.connection.wants_thoughts:
                if not self._services.restrictions.withholder(account):
                    account.send(thought)
