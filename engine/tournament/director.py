"""Runs a tournament to its end, from wherever its store has got to."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from msgspec import structs

from plyground.engine.players.factory import player_for
from plyground.engine.players.spec import EngineSpec
from plyground.engine.system.portable import usable_cores
from plyground.engine.tournament.config import Config, Player
from plyground.engine.tournament.entrants.program import DOES_NOT_LOAD
from plyground.engine.tournament.forfeits import cause_in
from plyground.engine.tournament.logs import GameLog, Logs
from plyground.engine.tournament.openings import Opening, openings_for
from plyground.engine.tournament.orders import Forfeit, Order, Outcome, Trial
from plyground.engine.tournament.probation import Probation
from plyground.engine.tournament.runners import Runner
from plyground.engine.tournament.schedule import Fixture, Schedule
from plyground.engine.tournament.standings import Standings
from plyground.engine.tournament.store import GameStore
from plyground.games import InputError
from plyground.games.interface import is_overridden
from plyground.games.notes import note_once
from plyground.games.puzzle import has_built_in_rules
from plyground.protocol.records import Record

_TICK = 0.25


def default_concurrency(config: Config) -> int:
    """Only one player of a game thinks at a time, so a game needs the most threads that any has."""
    game = config.rules
    engines = [EngineSpec.local(p.spec, game) for p in config.players if p.kind == "engine"]
    return config.concurrency or max(1, usable_cores() // max([1, *(e.threads for e in engines)]))


def _trial_order(config: Config, player: Player, opening: Opening, trial: Trial) -> Order:
    others = [Player("random", f"seat {seat}") for seat in range(1, config.rules.players)]
    return Order("", structs.replace(config, players=[]), [player, *others], opening, trial=trial)


def run_trials(
    config: Config, runner: Runner, players: list[Player], opening: Opening, trial: Trial
) -> Iterator[Outcome]:
    """In the order in which they end. Each player has seat 0 of its own."""
    waiting, under_way = players[::-1], 0
    while waiting or under_way:
        while waiting and runner.has_room():
            runner.submit(_trial_order(config, waiting.pop(), opening, trial))
            under_way += 1
        for outcome in runner.finished(_TICK):
            under_way -= 1
            yield outcome


@dataclass
class Director:
    config: Config
    store: GameStore
    logs: Logs = field(default_factory=lambda: Logs(None))

    def __post_init__(self) -> None:
        config, self._probation = self.config, Probation(self.config)
        self._plan()
        needed = self.schedule.openings_needed
        self._openings = self.store.settled(
            "openings", list[Opening], lambda: openings_for(config, needed)
        )
        game = config.rules
        self._try_users_code()
        is_usual = all(o.position == game.format_position(game.start()) for o in self._openings)
        if not is_usual and any(player.kind == "gtp" for player in config.players):
            raise InputError("openings.file: GTP cannot set a position up, so give lines of moves")
        self._under_way: dict[str, Fixture] = {}
        self._must_stop = False

    def _plan(self) -> None:
        self.schedule = Schedule(self.config, self.store.games.values())
        self._counted: list[Fixture] = []
        self.standings = self._standings_of([])

    def _standings_of(self, fixtures: list[Fixture]) -> Standings:
        standings = Standings(self.config, self.schedule.byes, self.schedule.reached)
        for fixture in fixtures:
            standings.add(fixture, self.store.games[fixture.id])
        return standings

    def _try_users_code(self) -> None:
        """Here, so that what is wrong with it is told once, and it is compiled once."""
        game = self.config.rules
        specs = (EngineSpec.local(p.spec, game) for p in self.config.players if p.kind == "engine")
        for algorithm, evaluate in dict.fromkeys((s.algorithm, s.evaluate) for s in specs):
            if evaluate or not has_built_in_rules(game) or is_overridden(game, "evaluate"):
                player_for(game, algorithm, evaluate=evaluate).prepare()

    def load_bots(self, runner: Runner) -> None:
        """One that cannot load is reported once, and forfeits all its games."""
        bots = [player for player in self.config.players if player.is_python]
        for record, logs in run_trials(self.config, runner, bots, self._openings[0], "load"):
            name = record.players[0] or ""
            self.logs.write(name, "", logs.get(name, GameLog()))
            if cause := cause_in(record, name):
                self._probation.exclude(name, Forfeit("crashed", cause))
                note_once(f"{name} forfeits its games, since {cause}")
            elif lost := [
                game
                for game in self.store.games.values()
                if cause_in(game, name).startswith(DOES_NOT_LOAD)
            ]:
                self.store.set_aside(lost)
                note_once(f"{name} now loads, so {len(lost)} of its games are played again")
        self._plan()

    def has_told(self, name: str | None, cause: str) -> bool:
        """Whether this is why the entrant is out, of which there has been a note."""
        forfeit = self._probation.out.get(name or "")
        return forfeit is not None and forfeit.cause == cause

    def stop(self) -> None:
        """Let `run` return once the games that are under way have ended."""
        self._must_stop = True

    def run(self, runner: Runner, on_progress: Callable[[], None]) -> bool:
        """Whether it has reached the end. `standings` is right however it is left."""
        for record in self.store.games.values():
            self._judge(record)
        scheduled: list[Fixture] = []
        try:
            for fixtures in self.schedule.rounds(self.store.games):
                scheduled += fixtures
                self._play_round(fixtures, runner, on_progress)
                if self._must_stop or self.standings.verdict:
                    break
        finally:  # ratings depend on the order, which must not be that in which games have ended
            counted = set(self._counted)
            self.standings = self._standings_of([f for f in scheduled if f in counted])
        self.standings.is_finished = not self._must_stop
        return not self._must_stop

    def _play_round(
        self, fixtures: list[Fixture], runner: Runner, on_progress: Callable[[], None]
    ) -> None:
        played = self.store.games
        self._uncounted = deque(fixtures if self.config.sprt else ())
        self._unsent = deque(fixture for fixture in fixtures if fixture.id not in played)
        self._walkovers: list[Fixture] = []
        self._count([fixture for fixture in fixtures if fixture.id in played])
        while not self.standings.verdict:
            self._fill(runner)
            if not self._under_way:
                # Last, since by then it is known which games have nobody left to win them.
                self._walk_over(runner)
            on_progress()
            if not self._under_way and (self._must_stop or not self._unsent):
                return
            outcomes = runner.finished(_TICK)
            ended = [self._under_way.pop(record.match) for record, _ in outcomes]
            self._unsent += (f for f, o in zip(ended, outcomes, strict=True) if not o.record.result)
            outcomes = [outcome for outcome in outcomes if outcome.record.result]
            for record, _ in outcomes:
                self._judge(record)
            self._fill(runner)  # before the disk is waited for
            self._store(ended, outcomes)

    def _judge(self, record: Record) -> None:
        were_out = len(self._probation.out)
        self._probation.add(
            record, len(self._opening(self.schedule.opening_of(record.match)).moves)
        )
        for name, forfeit in list(self._probation.out.items())[were_out:]:
            note_once(f"{name} forfeits its other games, since {forfeit.cause}")

    def _store(self, fixtures: list[Fixture], outcomes: list[Outcome]) -> None:
        for record, logs in outcomes:
            for name, log in logs.items():
                self.logs.write(name, record.match, log)
        self.store.add([outcome.record for outcome in outcomes])
        self._count([fixture for fixture in fixtures if fixture.id in self.store.games])

    def _count(self, ended: list[Fixture]) -> None:
        """An SPRT takes games in the schedule's order. Any beyond its verdict are only stored."""
        for fixture in self._in_order() if self.config.sprt else ended:
            self.standings.add(fixture, self.store.games[fixture.id])
            self._counted.append(fixture)

    def _in_order(self) -> Iterator[Fixture]:
        waiting = self._uncounted
        while waiting and waiting[0].id in self.store.games and not self.standings.verdict:
            yield waiting.popleft()

    def _fill(self, runner: Runner) -> None:
        while self._unsent and runner.has_room() and not self._must_stop:
            if (fixture := self._next_fixture(runner)) is None:
                return
            self._unsent.remove(fixture)
            if (order := self._order(fixture, self._probation.out)).is_walkover:
                self._walkovers.append(fixture)
            else:
                self._submit(fixture, order, runner)

    def _next_fixture(self, runner: Runner) -> Fixture | None:
        """The first whose players are free; if possible, with none on probation that is playing."""
        players, probation = list(enumerate(self.config.players)), self._probation
        out = {entrant for entrant, player in players if player.name in probation.out}
        free = out | {entrant for entrant, player in players if runner.is_free(player)}
        playing = {entrant for fixture in self._under_way.values() for entrant in fixture.seats}
        on_trial = {
            entrant for entrant in playing if players[entrant][1].name in probation.unproven
        }
        for fit in (free - on_trial, free):
            if len(fit) >= self.config.rules.players:
                if fixture := next((f for f in self._unsent if fit.issuperset(f.seats)), None):
                    return fixture
        return None

    def _walk_over(self, runner: Runner) -> None:
        """Nothing else can be played. Those who have left forfeit what waits for them."""
        gone = Forfeit("abandoned", "it was not connected")
        out = {
            p.name: gone for p in self.config.players if runner.has_left(p)
        } | self._probation.out
        for fixture in [] if self._must_stop or not out else list(self._unsent):
            order = self._order(fixture, out)
            others = [player for player in order.players if player.name not in out]
            if order.is_walkover:
                self._unsent.remove(fixture)
                self._walkovers.append(fixture)
            elif order.out and runner.has_room() and all(map(runner.is_free, others)):
                self._unsent.remove(fixture)
                self._submit(fixture, order, runner)
        fixtures, self._walkovers = self._walkovers, []
        self._store(fixtures, [Outcome(self._order(f, out).walkover(), {}) for f in fixtures])

    def _submit(self, fixture: Fixture, order: Order, runner: Runner) -> None:
        self._under_way[fixture.id] = fixture
        runner.submit(order)

    def _opening(self, number: int) -> Opening:
        return self._openings[number % len(self._openings)]

    def _order(self, fixture: Fixture, out: dict[str, Forfeit]) -> Order:
        players = [self.config.players[entrant] for entrant in fixture.seats]
        return Order(
            fixture.id,
            structs.replace(self.config, players=[]),
            players,
            self._opening(fixture.opening),
            f"dice {self.config.seed} {fixture.opening}",
            {seat: out[player.name] for seat, player in enumerate(players) if player.name in out},
        )
