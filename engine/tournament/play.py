"""Plays one game. The game depends on its order alone, so any worker may play it, even twice."""

import random
import threading
import time
from dataclasses import dataclass, field

from msgspec import Struct

from plyground.engine.matches.records import timestamp
from plyground.engine.matches.referee import Referee, dice_from
from plyground.engine.players.api import Engine
from plyground.engine.tournament.child import EntrantError
from plyground.engine.tournament.config import Adjudication, Config, Player
from plyground.engine.tournament.entrants import Entrant, Seating, entrant_for
from plyground.engine.tournament.openings import Opening
from plyground.games import InputError
from plyground.games.errors import RulesError
from plyground.games.options import duration, duration_or_zero
from plyground.games.users.blame import blamed
from plyground.games.users.files import open_game
from plyground.protocol.records import Record

_LONGEST_ATTEMPT = 5000


class Order(Struct, frozen=True):
    id: str
    config: Config
    players: list[Player]
    opening: Opening
    dice_seed: str


class _Stable(threading.local):
    """Each worker's entrants, kept from game to game."""

    def __init__(self) -> None:
        self.entrants: dict[tuple[str, Player], Entrant] = {}
        self.judges: dict[str, Engine] = {}

    def entrant(self, game: str, player: Player) -> Entrant:
        key = game, player
        known = self.entrants.pop(key, None)  # and put back last, as the most recently used
        self.entrants[key] = known or entrant_for(player, open_game(game))
        if len(self.entrants) > 16:
            self.dismiss(*next(iter(self.entrants)))
        return self.entrants[key]

    def dismiss(self, game: str, player: Player) -> None:
        if entrant := self.entrants.pop((game, player), None):
            entrant.close()


_stable = _Stable()


def play_game(order: Order) -> Record:
    try:
        return _play(order)
    except Exception as error:
        if explained := blamed(error):
            raise explained from None
        raise


def _play(order: Order) -> Record:
    config, game, created = order.config, order.config.rules, timestamp()
    start = game.parse_position(order.opening.position)
    names: list[str | None] = [player.name for player in order.players]
    referee = Referee(game, start, config.control, dice_from(random.Random(order.dice_seed)))
    referee.start(0.0)
    for move in order.opening.moves:
        referee.play(move, 0.0)
    referee.reset_clocks()
    margin, patience = duration_or_zero(config.margin), duration(config.timeout)
    notes, entrants = [], {}

    def fail(seat: int, error: EntrantError) -> None:
        notes.append(f"{names[seat]}: {error}")
        _stable.dismiss(config.game, order.players[seat])
        if not referee.result:
            referee.forfeit(seat, error.reason, 0.0)

    for seat, player in enumerate(order.players):
        seed = random.Random(f"{config.seed} {order.id} {seat}").getrandbits(62)
        try:
            entrants[seat] = _stable.entrant(config.game, player)
            entrants[seat].sit_down(Seating(order.id, names, seat, start, seed, margin))
        except EntrantError as error:
            fail(seat, error)

    judge = config.adjudication and _Judge(config.adjudication, referee)
    while (mover := referee.to_move) is not None:
        began = referee.turn_began = time.perf_counter()  # the runner's own work is not charged
        seconds = referee.clocks.remaining[mover] + margin if referee.clocks else patience
        try:
            move, now = entrants[mover].choose(referee, seconds), time.perf_counter()
            if referee.clocks and now - began > seconds:
                raise EntrantError("timeout", f"it took {now - began:.3f} s")
            referee.play(move, now)
        except EntrantError as error:
            fail(mover, error)
        except RulesError:
            raise
        except InputError as error:
            fail(mover, EntrantError("illegal_move", str(error)))
        if judge and not referee.result:
            judge.consider()
        if game.players == 1 and referee.ply >= _LONGEST_ATTEMPT and not referee.result:
            referee.end("too_long")
    return Record(
        match=order.id,
        game=game.spec,
        players=names,
        position=order.opening.position,
        clock=config.control,
        created=created,
        log=referee.log,
        result=referee.result,
        cost=referee.cost,
        notes=notes,
    )


@dataclass
class _Judge:
    """A search of its own decides, since entrants' scores are not on one scale."""

    rules: Adjudication
    referee: Referee
    leaders: list[int | None] = field(default_factory=list)

    def consider(self) -> None:
        rules, referee, game = self.rules, self.referee, self.referee.game
        if rules.max_plies and referee.ply >= rules.max_plies:
            referee.end("adjudicated")
        elif game.players == 2 and not game.has_chance and referee.to_move is not None:
            if game.spec not in _stable.judges:
                _stable.judges[game.spec] = Engine(game)
            found = _stable.judges[game.spec].analyze(referee.position, nodes=rules.nodes)
            leader = None if found.score == 0 else referee.to_move ^ (found.score < 0)
            self.leaders.append(leader if rules.score and abs(found.score) >= rules.score else None)
            is_lasting = (
                leader is not None and self.leaders[-rules.plies :] == [leader] * rules.plies
            )
            if found.exact or is_lasting:
                referee.end("adjudicated", leader)
