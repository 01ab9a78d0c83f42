"""Runs one game: turns, dice, clocks and the result. It is told the time, and does no I/O."""

import random
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import Any, NamedTuple, TypeAlias

from msgspec import structs

from plyground.engine.matches.clocks import Clocks
from plyground.engine.matches.results import REPETITION, TOO_LONG, check_payoffs, result_of
from plyground.games import InputError, Puzzle
from plyground.games.history import History
from plyground.games.interface import CHANCE, AnyGame, Reorderable, Seat
from plyground.games.ordinary.questions import step_cost
from plyground.games.ordinary.samples import checked_child, checked_moves
from plyground.games.ordinary.watchdog import watched
from plyground.games.readers.numbers import plain
from plyground.games.users.files import source_of
from plyground.protocol.faults import UNPLAYED
from plyground.protocol.records import Clock, Entry, Result
from plyground.protocol.replies import State
from plyground.protocol.requests import Allowances

MAX_PLIES = 100_000
"""Ends a match that its rules would let go on for ever."""


Dice: TypeAlias = Callable[[Sequence[str], Sequence[int]], str | None]
"""Picks one of the rolls, given their odds. None, as at the end of a record, halts play."""


def dice_from(source: random.Random) -> Dice:
    return lambda rolls, odds: source.choices(rolls, odds)[0]


def no_dice(rolls: Sequence[str], odds: Sequence[int]) -> None:
    """So that no roll is made up beyond the end of a record."""


SECURE_DICE = dice_from(random.SystemRandom())


class Step(NamedTuple):
    """A move and the turn that follows it, worked out but not yet taken."""

    position: Any
    legal: dict[str, Any]
    mover: Seat | None
    rolls: list[str]
    position_text: str | None
    passed: list[Any]
    """The positions that it leaves behind."""
    passed_texts: list[str]
    is_repetition: bool
    move: str | None = None
    cost: float = 0
    is_generated: bool = False


_POSITIONS_KEPT = 256
_CHARACTERS_KEPT = 10**7
"""Of large positions fewer are kept, going by the length of their text."""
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
        self.history = History(game)
        self.clocks = Clocks.full(clock, game.players) if clock else None
        self.result: Result | None = None
        self.to_move: Seat | None = None
        """None before the start and after the end."""
        self.turn_began: float | None = None
        self.grace = 0.0
        """Seconds of this turn that are not charged, to allow for lag."""
        self._allowances = Allowances()
        self._startups: dict[Seat, float] = {}
        self._position_text: str | None = None
        self._dice, self._spec = dice, game.spec
        self._is_users = source_of(game) is not None
        self._positions: deque[Any] = deque(maxlen=_POSITIONS_KEPT)

    @property
    def ply(self) -> int:
        return len(self.moves)

    @property
    def active_seats(self) -> list[Seat]:
        return [seat for seat in range(self.game.players) if seat not in self.dropouts]

    @property
    def deadline(self) -> float | None:
        """When the mover's time runs out."""
        if self.turn_began is None or self.to_move is None:
            return None
        if self.clocks:
            seconds = self.clocks.remaining[self.to_move] + self._allowances.margin_ms / 1000
        elif self._allowances.timeout_ms is None:
            return None
        else:
            seconds = self._allowances.timeout_ms / 1000
        return self._charged_from() + seconds

    @property
    def position_text(self) -> str:
        if self._position_text is None:
            self._position_text = self.game.format_position(self.position)
        return self._position_text

    def allow(self, allowances: Allowances) -> None:
        self._allowances = allowances
        self._startups = {seat: ms / 1000 for seat, ms in enumerate(allowances.startup_ms)}

    def start(self, now: float) -> None:
        self.take(self.step_for(None), now)

    def pause(self) -> None:
        """Go back to before `start`, with all that has been played."""
        self.turn_began, self.to_move, self.legal = None, None, {}

    def seconds_left(self, now: float) -> list[float] | None:
        if self.clocks is None:
            return None
        left = list(self.clocks.remaining)
        if self.to_move is not None:
            left[self.to_move] = max(0.0, left[self.to_move] - max(0.0, now - self._charged_from()))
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
            position=self.position_text,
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
        self.take(self.step_for(text), now)

    def play_generated(self, text: str) -> None:
        """Make a move that the mover did not choose, and is not charged for."""
        self.take(self.step_for(text)._replace(is_generated=True), self.turn_began or 0.0)

    def step_for(self, text: str | None, *, with_text: bool = False) -> Step:
        """All the rules' work for a move, or with None for the start.

        It changes nothing, since a user's rules may raise at any point. So any thread may do it.
        """
        game, position, legal = self.game, self.position, self.legal
        with self._watched():
            if text is None:
                return self._turn_at(position, [], with_text)
            if text not in legal:
                text = game.format_move(position, game.parse_move(position, text))
            cost = step_cost(game, position, legal[text]) if isinstance(game, Puzzle) else 0
            turn = self._turn_at(self._child(position, legal[text]), [position], with_text)
        return turn._replace(move=str(text), cost=cost)

    def take(self, step: Step, now: float) -> None:
        if step.move is not None:
            self._note_move(step.move, step, now)
        self.history.add(step.passed, step.passed_texts)
        self.log += (Entry("roll", roll) for roll in step.rolls)
        self.rolls += step.rolls
        self.position, self.legal, self.to_move = step.position, step.legal, step.mover
        self.turn_began, self.grace, self._position_text = now, 0.0, step.position_text
        if step.is_repetition:
            self._finish(self.dropouts, REPETITION)
        elif step.mover == CHANCE:
            self.legal, self.to_move = {}, None
        elif not step.legal or self.ply >= MAX_PLIES:
            self._finish(self.dropouts, TOO_LONG if step.legal else "finished")
        elif self.ply >= (self._allowances.max_plies or MAX_PLIES):
            self.end(TOO_LONG)

    def end_if_endless(self) -> None:
        """It is logged as an `end`, so a record replays whether or not this was called."""
        if self.history.is_endless and not self.result:
            self.end(TOO_LONG)

    def _note_move(self, text: str, step: Step, now: float) -> None:
        seat, clock_ms = self.to_move, None
        assert seat is not None
        if self.clocks:
            self.clocks.charge(seat, max(0.0, now - self._charged_from()))
            clock_ms = round(1000 * self.clocks.remaining[seat])
        self._startups.pop(seat, None)
        self.log.append(Entry("move", text, seat, clock_ms, step.is_generated))
        self.moves.append(self.log[-1])
        self._positions.append(self.position)
        if len(self._positions) * len(self._position_text or "") > _CHARACTERS_KEPT:
            self._positions.popleft()
        self.rolls = []
        self.cost = None if self.cost is None else plain(self.cost + step.cost)

    def was_played(self, ply: int, text: str) -> bool:
        """Whether `text` is the move that was made at `ply`; if that is recent, in any spelling."""
        if text == self.moves[ply].text:
            return True
        if self.ply - ply > len(self._positions):
            return False
        position = self._positions[ply - self.ply]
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
            self.start(now)

    def walk_over(self, reasons: dict[Seat, str]) -> None:
        """Forfeit those who cannot play at all. If that is everyone, nobody scores."""
        if len(reasons) == self.game.players > 1:
            self.end(UNPLAYED)
        for seat, reason in reasons.items():
            if not self.result:
                self.forfeit(seat, reason, self.turn_began or 0.0)

    def end(self, reason: str, winner: Seat | None = None) -> None:
        """Stop before the rules would. Without a winner, those still playing draw."""
        self.log.append(Entry("end", reason, winner))
        losers = [seat for seat in self.active_seats if winner not in (None, seat)]
        self._finish(self.dropouts + losers, reason)
        if reason == UNPLAYED:
            seats = self.game.players
            assert self.result
            self.result = structs.replace(self.result, scores=[0] * seats, ranks=[seats] * seats)

    def _charged_from(self) -> float:
        assert self.turn_began is not None
        assert self.to_move is not None
        return self.turn_began + self.grace + self._startups.get(self.to_move, 0.0)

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

    def _legal_at(self, position: Any) -> dict[str, Any]:
        if not self._is_users:
            return self.game._moves_by_text(position)
        if not (moves := checked_moves(self.game, position)):
            check_payoffs(self.game, position)
        return {str(self.game.format_move(position, move)): move for move in moves}

    def _turn_at(self, position: Any, passed: list[Any], with_text: bool) -> Step:
        game, rolls = self.game, []
        while True:
            legal = self._legal_at(position)
            mover = int(game.to_move(position)) if legal else None
            if is_repetition := self.history.is_repetition(position, passed):
                break
            if mover == CHANCE:
                odds = [game.odds(position, move) for move in legal.values()]
                if (roll := self._dice(list(legal), odds)) is None:
                    break
                rolls.append(roll)
                passed.append(position)
                position = self._child(position, legal[roll])
            elif mover in self.dropouts:
                passed.append(position)
                position = _without_turn(game, position)
            else:
                break
        text = game.format_position(position) if with_text or self._is_users else None
        texts = self.history.texts_of(passed)
        return Step(position, legal, mover, rolls, text, passed, texts, is_repetition)


def _without_turn(game: AnyGame, position: Any) -> Any:
    """The position once a mover who has left the game is out of the way."""
    if isinstance(position, Reorderable):
        return position.with_mover((position.to_move() + 1) % game.players)
    return game.play(position, game.legal_moves(position)[0])
