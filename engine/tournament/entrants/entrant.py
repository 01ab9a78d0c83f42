"""What all kinds of player in a local tournament have in common."""

import random
from typing import Any, NamedTuple

from plyground.engine.matches.referee import Referee
from plyground.engine.tournament.config import Player
from plyground.engine.tournament.entrants.child import Child, Confinement
from plyground.games.interface import AnyGame
from plyground.protocol.records import Clock


class Seating(NamedTuple):
    """One entrant's part in one game."""

    match: str
    names: list[str | None]
    seat: int
    start: Any
    seed: int
    margin: float
    control: Clock | None = None


class Entrant:
    """This one plays at random."""

    def __init__(self, player: Player, game: AnyGame, confinement: Confinement) -> None:
        self.player, self.game = player, game
        self.has_moved = False

    @property
    def child(self) -> Child | None:
        """Its process, if it has one."""
        return None

    def sit_down(self, seating: Seating) -> None:
        """Get ready for a new game. No clock runs yet."""
        self.seating, self._luck = seating, random.Random(seating.seed)

    def choose(self, referee: Referee, seconds: float) -> str:
        """A move within `seconds`, or `EntrantError`."""
        return self._luck.choice(list(referee.legal))

    def take_output(self) -> str:
        return self.child.take_output() if self.child else ""

    def close(self) -> None:
        if self.child:
            self.child.kill()
