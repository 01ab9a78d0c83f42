"""What a runner is told to do, and what comes of it. A game depends on its order alone."""

import random
from typing import Literal, NamedTuple, TypeAlias

import psutil
from msgspec import Struct

from plyground.engine.matches.records import timestamp
from plyground.engine.matches.referee import Referee, dice_from
from plyground.engine.tournament.config import Config, Player
from plyground.engine.tournament.entrants.child import Confinement
from plyground.engine.tournament.logs import GameLog
from plyground.engine.tournament.openings import Opening
from plyground.games.options import byte_count, duration
from plyground.protocol import printable
from plyground.protocol.records import Record

_LEAST_USUAL_MEMORY = 256 << 20

Trial: TypeAlias = Literal["load", "move"]


class Forfeit(Struct, frozen=True):
    reason: str
    cause: str


class Order(Struct, frozen=True):
    id: str
    config: Config
    players: list[Player]
    opening: Opening
    dice_seed: str = ""
    out: dict[int, Forfeit] = {}
    """By seat: those who are not to play at all."""
    trial: Trial | None = None
    """To go only so far with the player in seat 0."""

    @property
    def is_walkover(self) -> bool:
        return len(self.out) >= max(1, len(self.players) - 1)

    def referee(self) -> Referee:
        """After the opening."""
        game, dice = self.config.rules, dice_from(random.Random(self.dice_seed))
        referee = Referee(
            game, game.parse_position(self.opening.position), self.config.control, dice
        )
        referee.start(0.0)
        for move in self.opening.moves:
            referee.play(move, 0.0) if self.config.openings.file else referee.play_generated(move)
        referee.reset_clocks()
        return referee

    def notes_on(self, forfeits: dict[int, Forfeit]) -> list[str]:
        return [printable(f"{self.players[seat].name}: {f.cause}") for seat, f in forfeits.items()]

    def record(self, referee: Referee, forfeits: dict[int, Forfeit], created: str) -> Record:
        return Record(
            match=self.id,
            game=referee.game.spec,
            players=[player.name for player in self.players],
            position=self.opening.position,
            clock=self.config.control,
            created=created,
            log=referee.log,
            result=referee.result,
            cost=referee.cost,
            notes=self.notes_on(forfeits),
        )

    def walkover(self) -> Record:
        referee = self.referee()
        referee.walk_over({seat: forfeit.reason for seat, forfeit in self.out.items()})
        return self.record(referee, self.out, timestamp())


class Outcome(NamedTuple):
    record: Record
    """Without a result, if the game was called off."""
    logs: dict[str, GameLog]
    """By name."""


def confinement_for(config: Config, games_at_once: int) -> Confinement:
    """Unless `memory` is given, all who can be playing at once share half of the machine's."""
    share = psutil.virtual_memory().total // (2 * games_at_once * config.rules.players)
    memory = byte_count(str(config.memory)) if config.memory else max(share, _LEAST_USUAL_MEMORY)
    return Confinement(duration(config.startup), memory, config.ponder, tuple(config.wrap))


def memory_for_the_idle() -> int:
    """For all entrants on this machine that are kept between games."""
    return psutil.virtual_memory().total // 4
