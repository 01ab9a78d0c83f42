"""Runs a tournament to its end, from wherever its store has got to."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass

from msgspec import structs

from plyground.engine.players.budget import usable_cores
from plyground.engine.players.factory import player_for
from plyground.engine.players.spec import EngineSpec
from plyground.engine.tournament.config import Config
from plyground.engine.tournament.openings import Opening, openings_for
from plyground.engine.tournament.play import Order
from plyground.engine.tournament.runners import Runner
from plyground.engine.tournament.schedule import Fixture, Schedule
from plyground.engine.tournament.standings import Standings
from plyground.engine.tournament.store import GameStore
from plyground.games import InputError
from plyground.games.interface import is_overridden
from plyground.games.puzzle import has_built_in_rules

_TICK = 0.25


def default_concurrency(config: Config) -> int:
    """Only one player of a game thinks at a time, so a game needs the most threads that any has."""
    game = config.rules
    engines = [EngineSpec.local(p.spec, game) for p in config.players if p.kind == "engine"]
    return config.concurrency or max(1, usable_cores() // max([1, *(e.threads for e in engines)]))


@dataclass
class Director:
    config: Config
    store: GameStore

    def __post_init__(self) -> None:
        config = self.config
        self.schedule, self.standings = Schedule(config), Standings(config)
        self.standings.byes, self.standings.reached = self.schedule.byes, self.schedule.reached
        needed = self.schedule.openings_needed
        self._openings = self.store.settled(
            "openings", list[Opening], lambda: openings_for(config, needed)
        )
        game = config.rules
        self._try_users_code()
        is_usual = all(o.position == game.format_position(game.start()) for o in self._openings)
        if not is_usual and any(player.kind == "gtp" for player in config.players):
            raise InputError("openings.file: GTP cannot set a position up, so give lines of moves")

    def _try_users_code(self) -> None:
        """Here, so that what is wrong with it is told once, and it is compiled once."""
        game = self.config.rules
        specs = (EngineSpec.local(p.spec, game) for p in self.config.players if p.kind == "engine")
        for algorithm, evaluate in dict.fromkeys((s.algorithm, s.evaluate) for s in specs):
            if evaluate or not has_built_in_rules(game) or is_overridden(game, "evaluate"):
                player_for(game, algorithm, evaluate=evaluate).prepare()

    def run(self, runner: Runner, on_progress: Callable[[], None]) -> None:
        played = self.store.games
        for fixtures in self.schedule.rounds(played):
            uncounted = deque(fixtures)
            unsent = deque(fixture for fixture in fixtures if fixture.id not in played)
            while True:
                # Games that end beyond the point where the SPRT stops are stored, but not counted.
                while uncounted and uncounted[0].id in played and not self.standings.verdict:
                    self.standings.add(uncounted[0], played[uncounted.popleft().id])
                if self.standings.verdict or not uncounted:
                    break
                self._fill(runner, unsent)
                on_progress()
                records = runner.finished(_TICK)
                self._fill(runner, unsent)  # before the disk is waited for
                for record in records:
                    self.store.add(record)

    def _fill(self, runner: Runner, unsent: deque[Fixture]) -> None:
        while unsent and runner.has_room():
            fixture = unsent.popleft()
            players = [self.config.players[entrant] for entrant in fixture.seats]
            opening = self._openings[fixture.opening % len(self._openings)]
            dice_seed = f"dice {self.config.seed} {fixture.opening}"
            runner.submit(
                Order(
                    fixture.id,
                    structs.replace(self.config, players=[]),
                    players,
                    opening,
                    dice_seed,
                )
            )
