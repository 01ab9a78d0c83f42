"""Runs one game: turns, clocks and the result. It is told the time, and does no I/O."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from plyground.games import InputError
from plyground.games.interface import AnyGame, Seat
from plyground.protocol.replies import Result
from plyground.protocol.requests import Clock


def result_of(
    game: AnyGame, position: Any, dropouts: Sequence[Seat] = (), reason: str = ""
) -> Result:
    """Rank the seats by payoff. Dropouts come last, and the first to go is the very last."""
    payoffs = None if game.legal_moves(position) else list(game.payoffs(position))
    standings = [
        (0, dropouts.index(seat)) if seat in dropouts else (1, payoffs[seat] if payoffs else 0)
        for seat in range(game.players)
    ]
    ranks = [1 + sum(other > own for other in standings) for own in standings]
    share = 1 if ranks.count(1) == 1 else 1 / ranks.count(1)
    return Result(
        [share if rank == 1 else 0 for rank in ranks], ranks, payoffs, reason or "finished"
    )


@dataclass
class Clocks:
    """Each seat's seconds, as they stood when the current turn began."""

    control: Clock
    remaining: list[float]

    @classmethod
    def full(cls, control: Clock, seats: int) -> "Clocks":
        return cls(control, [(control.move_ms or control.base_ms or 0) / 1000] * seats)

    def charge(self, seat: Seat, seconds: float) -> None:
        if self.control.base_ms:
            left = max(0.0, self.remaining[seat] - seconds)
            self.remaining[seat] = left + self.control.increment_ms / 1000


class Referee:
    def __init__(self, game: AnyGame, position: Any, clock: Clock | None = None) -> None:
        self.game = game
        self.moves: list[tuple[Seat, str]] = []
        self.clocks = Clocks.full(clock, game.players) if clock else None
        self.result: Result | None = None
        self.legal: dict[str, Any] = {}
        self._positions: list[Any] = []
        self._dropouts: list[Seat] = []
        self._turn_began: float | None = None
        self._arrive(position)

    @property
    def ply(self) -> int:
        return len(self.moves)

    @property
    def to_move(self) -> Seat | None:
        """None before the start and after the end."""
        if self._turn_began is None or self.result:
            return None
        return self.game.to_move(self.position)

    @property
    def deadline(self) -> float | None:
        """When the mover's time runs out."""
        if self.clocks is None or self._turn_began is None or self.to_move is None:
            return None
        return self._turn_began + self.clocks.remaining[self.to_move]

    def start(self, now: float) -> None:
        self._turn_began = now

    def seconds_left(self, now: float) -> list[float] | None:
        if self.clocks is None:
            return None
        left = list(self.clocks.remaining)
        if self.to_move is not None and self.deadline is not None:
            left[self.to_move] = max(0.0, self.deadline - now)
        return left

    def play(self, text: str, now: float) -> None:
        """Make the mover's move. If it is unreadable or illegal, raise and change nothing."""
        seat, began = self.to_move, self._turn_began
        assert seat is not None
        assert began is not None
        move = self.legal[text] if text in self.legal else self.game.parse_move(self.position, text)
        self.moves.append((seat, self.game.format_move(self.position, move)))
        self._positions.append(self.position)
        if self.clocks:
            self.clocks.charge(seat, now - began)
        self._turn_began = now
        self._arrive(self.game.play(self.position, move))

    def was_played(self, ply: int, text: str) -> bool:
        """Whether `text` is, in any spelling, the move that was made at `ply`."""
        if text == self.moves[ply][1]:
            return True
        position = self._positions[ply]
        try:
            move = self.game.parse_move(position, text)
        except InputError:
            return False
        return self.game.format_move(position, move) == self.moves[ply][1]

    def check_time(self, now: float) -> bool:
        """Forfeit a mover whose time is up, and say whether that happened."""
        seat, deadline = self.to_move, self.deadline
        if seat is None or deadline is None or now <= deadline:
            return False
        assert self.clocks
        self.clocks.remaining[seat] = 0.0
        self.forfeit(seat, "timeout")
        return True

    def forfeit(self, seat: Seat, reason: str) -> None:
        self._dropouts.append(seat)
        self.result = result_of(self.game, self.position, self._dropouts, reason)
        self.legal = {}

    def _arrive(self, position: Any) -> None:
        game = self.game
        self.position = position
        self.legal = {game.format_move(position, move): move for move in game.legal_moves(position)}
        if not self.legal:
            self.result = result_of(game, position, self._dropouts)
