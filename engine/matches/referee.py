"""Runs one game: turns, dice, clocks and the result. It is told the time, and does no I/O."""

import numbers
import random
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import Any, NamedTuple, TypeAlias

from plyground.engine.matches.clocks import Clocks
from plyground.games import InputError, Puzzle
from plyground.games.interface import CHANCE, AnyGame, Reorderable, Seat
from plyground.games.ordinary.questions import step_cost
from plyground.games.ordinary.samples import checked_child, checked_moves
from plyground.games.ordinary.watchdog import watched
from plyground.games.readers.numbers import plain
from plyground.games.users.files import source_of
from plyground.protocol.records import Clock, Entry, Result
from plyground.protocol.replies import State

MAX_PLIES = 100_000
"""Ends a match that its rules would let go on for ever."""


def _exact(payoff: float) -> float:
    """Of a class that every encoder knows, whatever the rules have returned."""
    return int(payoff) if isinstance(payoff, numbers.Integral) else float(payoff)


def result_of(
    game: AnyGame, position: Any, dropouts: Sequence[Seat] = (), reason: str = ""
) -> Result:
    """Rank the seats by payoff. Dropouts come last, and the first to go is the very last."""
    payoffs = None if game.legal_moves(position) else [_exact(p) for p in game.payoffs(position)]
    standings = [
        (0, dropouts.index(seat)) if seat in dropouts else (1, payoffs[seat] if payoffs else 0)
        for seat in range(game.players)
    ]
    if game.players == 1:
        return Result([int(bool(payoffs and payoffs[0] > 0))], [1], payoffs, reason or "finished")
    ranks = [1 + sum(other > own for other in standings) for own in standings]
    share = 1 if ranks.count(1) == 1 else 1 / ranks.count(1)
    return Result(
        [share if rank == 1 else 0 for rank in ranks], ranks, payoffs, reason or "finished"
    )


Dice: TypeAlias = Callable[[Sequence[str], Sequence[int]], str]
"""Picks one of the rolls, given their odds."""


def dice_from(source: random.Random) -> Dice:
    return lambda rolls, odds: source.choices(rolls, odds)[0]


SECURE_DICE = dice_from(random.SystemRandom())


class _Turn(NamedTuple):
    position: Any
    legal: dict[str, Any]
    mover: Seat | None
    rolls: list[str]


_UNWATCHED = nullcontext()


class Referee:
    """It rolls the dice and skips those who have dropped out, so the mover is an active seat.

    A roll is made only when it is due, so there is no future for a player to see.
    """

    def __init__(
        self, game: AnyGame, position: Any, clock: Clock | None = None, dice: Dice = SECURE_DICE
    ) -> None:
        self.game = game
        self.position = position
        self.legal: dict[str, Any] = {}
        self.log: list[Entry] = []
        self.moves: list[Entry] = []
        self.rolls: list[str] = []
        """Since the last move."""
        self.cost: float | None = 0 if isinstance(game, Puzzle) else None
        self.dropouts: list[Seat] = []
        self.clocks = Clocks.full(clock, game.players) if clock else None
        self.result: Result | None = None
        self.to_move: Seat | None = None
        """None before the start and after the end."""
        self.turn_began: float | None = None
        self.grace = 0.0
        """Seconds of this turn that are not charged, to allow for lag."""
        self._dice, self._spec = dice, game.spec
        self._is_users = source_of(game) is not None
        self._positions: list[Any] = []

    @property
    def ply(self) -> int:
        return len(self.moves)

    @property
    def active_seats(self) -> list[Seat]:
        return [seat for seat in range(self.game.players) if seat not in self.dropouts]

    @property
    def deadline(self) -> float | None:
        """When the mover's time runs out."""
        if self.clocks is None or self.turn_began is None or self.to_move is None:
            return None
        return self.turn_began + self.clocks.remaining[self.to_move] + self.grace

    def start(self, now: float) -> None:
        self._begin_turn(self.position, now)

    def pause(self) -> None:
        """Go back to before `start`, with all that has been played."""
        self.turn_began, self.to_move, self.legal = None, None, {}

    def seconds_left(self, now: float) -> list[float] | None:
        if self.clocks is None:
            return None
        left = list(self.clocks.remaining)
        if self.to_move is not None and self.deadline is not None:
            left[self.to_move] = max(0.0, min(self.deadline - now, left[self.to_move]))
        return left

    def state(
        self,
        match: str,
        players: list[str | None],
        now: float,
        rated: bool = False,
        draw_offers: Sequence[int] = (),
    ) -> State:
        """As a spectator is to see it."""
        seconds = self.seconds_left(now)
        return State(
            match=match,
            game=self._spec,
            players=players,
            rated=rated,
            you=[],
            ply=self.ply,
            position=self.game.format_position(self.position),
            to_move=self.to_move,
            legal=list(self.legal),
            last=self.moves[-1].text if self.moves else None,
            rolls=self.rolls[:],
            out=self.dropouts[:],
            draw_offers=list(draw_offers),
            cost=self.cost,
            clock_ms=[round(1000 * left) for left in seconds] if seconds else None,
            result=self.result,
        )

    def reset_clocks(self) -> None:
        """After an opening that the players did not choose."""
        self.clocks = self.clocks and Clocks.full(self.clocks.control, self.game.players)

    def play(self, text: str, now: float) -> None:
        """Make the mover's move. If it is unreadable or illegal, raise and change nothing."""
        game, seat = self.game, self.to_move
        assert seat is not None
        assert self.turn_began is not None
        with self._watched():
            if text not in self.legal:
                text = game.format_move(self.position, game.parse_move(self.position, text))
            move = self.legal[text]
            cost = step_cost(game, self.position, move) if isinstance(game, Puzzle) else 0
            turn = self._next_turn(self._child(self.position, move))
        clock_ms = None
        if self.clocks:
            self.clocks.charge(seat, max(0.0, now - self.turn_began - self.grace))
            clock_ms = round(1000 * self.clocks.remaining[seat])
        self.log.append(Entry("move", text, seat, clock_ms))
        self.moves.append(self.log[-1])
        self._positions.append(self.position)
        self.rolls = []
        self.cost = None if self.cost is None else plain(self.cost + cost)
        self._take_up(turn, now)

    def was_played(self, ply: int, text: str) -> bool:
        """Whether `text` is, in any spelling, the move that was made at `ply`."""
        if text == self.moves[ply].text:
            return True
        position = self._positions[ply]
        try:
            move = self.game.parse_move(position, text)
        except InputError:
            return False
        return self.game.format_move(position, move) == self.moves[ply].text

    def check_time(self, now: float) -> bool:
        """Forfeit a mover whose time is up, and say whether that happened."""
        seat, deadline = self.to_move, self.deadline
        if seat is None or deadline is None or now <= deadline:
            return False
        self.forfeit(seat, "timeout", now)
        return True

    def forfeit(self, seat: Seat, reason: str, now: float) -> None:
        """The seat ranks last. If two or more are left, they play on."""
        self.log.append(Entry("forfeit", reason, seat))
        if self.clocks and reason == "timeout":
            self.clocks.remaining[seat] = 0.0
        self.dropouts.append(seat)
        if len(self.dropouts) >= self.game.players - 1:
            self._finish(self.dropouts, reason)
        elif seat == self.to_move:
            self._begin_turn(self.position, now)

    def end(self, reason: str, winner: Seat | None = None) -> None:
        """Stop before the rules would. Without a winner, those still playing draw."""
        self.log.append(Entry("end", reason, winner))
        losers = [seat for seat in self.active_seats if winner not in (None, seat)]
        self._finish(self.dropouts + losers, reason)

    def _finish(self, losers: list[Seat], reason: str) -> None:
        self.result = result_of(self.game, self.position, losers, reason)
        self.legal, self.to_move = {}, None

    def _watched(self) -> AbstractContextManager[None]:
        return watched() if self._is_users else _UNWATCHED

    def _child(self, position: Any, move: Any) -> Any:
        return (
            checked_child(self.game, position, move)
            if self._is_users
            else self.game.play(position, move)
        )

    def _begin_turn(self, position: Any, now: float) -> None:
        with self._watched():
            turn = self._next_turn(position)
        self._take_up(turn, now)

    def _next_turn(self, position: Any) -> _Turn:
        """It changes nothing, since a user's rules may raise at any point."""
        game, rolls = self.game, []
        while True:
            moves = checked_moves(game, position) if self._is_users else game.legal_moves(position)
            legal = {game.format_move(position, move): move for move in moves}
            mover = int(game.to_move(position)) if legal else None
            if mover == CHANCE:
                rolls.append(
                    self._dice(list(legal), [game.odds(position, m) for m in legal.values()])
                )
                position = self._child(position, legal[rolls[-1]])
            elif mover in self.dropouts:
                position = _without_turn(game, position)
            else:
                break
        if self._is_users:
            game.format_position(position)
        return _Turn(position, legal, mover, rolls)

    def _take_up(self, turn: _Turn, now: float) -> None:
        self.log += (Entry("roll", roll) for roll in turn.rolls)
        self.rolls += turn.rolls
        self.position, self.legal, self.to_move = turn.position, turn.legal, turn.mover
        self.turn_began, self.grace = now, 0.0
        if not turn.legal or len(self.moves) >= MAX_PLIES:
            self._finish(self.dropouts, "too_long" if turn.legal else "finished")


def _without_turn(game: AnyGame, position: Any) -> Any:
    """The position once a mover who has left the game is out of the way."""
    if isinstance(position, Reorderable):
        return position.with_mover((position.to_move() + 1) % game.players)
    return game.play(position, game.legal_moves(position)[0])
