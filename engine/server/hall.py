"""All of a server's matches."""

import random
import secrets

from plyground.engine.player import EnginePlayer
from plyground.engine.referee import SECURE_DICE, Referee, dice_from
from plyground.engine.server.accounts import Account
from plyground.engine.server.match import Match, Venue
from plyground.engine.server.orders import Prepare
from plyground.engine.server.pool import Pool
from plyground.engine.server.seats import read_seats
from plyground.engine.server.settings import Settings
from plyground.engine.thinkers import sample_of
from plyground.games import load_game
from plyground.games.errors import quoted
from plyground.protocol.codec import ServerError
from plyground.protocol.requests import Create

_ID_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"  # none that look alike
_KEPT_AFTER_THE_END = 1000


class Hall:
    def __init__(self, settings: Settings, pool: Pool) -> None:
        self._venue = Venue(settings, pool, self._retire)
        seed = settings.dice_seed
        self._dice = SECURE_DICE if seed is None else dice_from(random.Random(seed))
        self._live: dict[str, Match] = {}
        self._ended: dict[str, Match] = {}

    def find(self, id: str) -> Match:
        id = id.strip().lower()
        if match := self._live.get(id) or self._ended.get(id):
            return match
        raise ServerError("unknown_match", f"there is no match {quoted(id)}")

    async def create(self, request: Create, creator: Account) -> None:
        game = load_game(request.game)
        seats = read_seats(request.seats, game, creator, self._venue.settings)
        position = (
            game.start() if request.position is None else game.parse_position(request.position)
        )
        for algorithm in {seat.algorithm for seat in seats if isinstance(seat, EnginePlayer)}:
            await self._venue.pool.workforce.prepare(
                Prepare(game.spec, algorithm, sample_of(game, position))
            )
        id = "".join(secrets.choice(_ID_LETTERS) for _ in range(10))
        match = Match(
            id, Referee(game, position, request.clock, self._dice), seats, creator, self._venue
        )
        self._live[id] = match
        match.open((creator, request.id))

    def close(self) -> None:
        for match in self._live.values():
            match.halt()

    def _retire(self, match: Match) -> None:
        self._ended[match.id] = self._live.pop(match.id)
        if len(self._ended) > _KEPT_AFTER_THE_END:
            del self._ended[next(iter(self._ended))]
