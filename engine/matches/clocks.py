"""Time controls, and the clocks of a game under one."""

from dataclasses import dataclass

from plyground.games.interface import Seat
from plyground.games.options import duration, duration_or_zero
from plyground.protocol.records import Clock


def read_clock(text: str) -> Clock:
    """From `5s` for each move, or `3m+2s`, which players also write `3+2`."""
    base, plus, increment = text.partition("+")
    base_ms = max(1, round(1000 * duration(base, "m" if plus else "s")))
    if not plus:
        return Clock(move_ms=base_ms)
    return Clock(base_ms=base_ms, increment_ms=round(1000 * duration_or_zero(increment)))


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
