"""Plays a worker's games, one after another, with entrants that it keeps between them."""

import random
import time

from plyground.engine.matches.records import timestamp
from plyground.engine.tournament.adjudication import Judge
from plyground.engine.tournament.config import Config, Player
from plyground.engine.tournament.entrants.entrant import Entrant, Seating
from plyground.engine.tournament.entrants.kinds import entrant_for
from plyground.engine.tournament.logs import GameLog
from plyground.engine.tournament.orders import (
    Forfeit,
    Order,
    Outcome,
    confinement_for,
    memory_for_the_idle,
)
from plyground.games import InputError
from plyground.games.errors import RulesError
from plyground.games.options import duration_or_zero
from plyground.protocol.faults import EntrantError

_MOST_ENGINES, _MOST_PROCESSES = 16, 50


class Stable:
    def __init__(self, games_at_once: int) -> None:
        """Of all workers on this machine."""
        self._games_at_once = games_at_once
        self._memory_to_keep = memory_for_the_idle() // games_at_once
        self._entrants: dict[Player, Entrant] = {}
        self._memory: dict[Player, int] = {}

    def entrant(self, player: Player, config: Config) -> Entrant:
        known = self._entrants.pop(player, None)  # and put back last, as the most recently used
        self._entrants[player] = known or entrant_for(
            player, config.rules, confinement_for(config, self._games_at_once)
        )
        return self._entrants[player]

    def dismiss(self, player: Player) -> None:
        self._memory.pop(player, None)
        if entrant := self._entrants.pop(player, None):
            entrant.close()

    def make_room(self, latest: list[Player]) -> None:
        """Dismiss those who have waited longest, while the idle are too many or too large."""
        for player in latest:
            if child := player in self._entrants and self._entrants[player].child:
                self._memory[player] = child.memory
        for player in [player for player in self._entrants if player not in latest]:
            if player in self._memory:
                is_spare = len(self._memory) > _MOST_PROCESSES
                is_spare |= sum(self._memory.values()) > self._memory_to_keep
            else:
                is_spare = len(self._entrants) - len(self._memory) > _MOST_ENGINES
            if is_spare:
                self.dismiss(player)


class Table:
    """One game, or one trial."""

    def __init__(self, order: Order, stable: Stable) -> None:
        self._order, self._stable, self._referee = order, stable, order.referee()
        self._entrants: dict[int, Entrant] = {}
        self._forfeits = dict(order.out)
        self._logs = [GameLog() for _ in order.players]

    def play(self) -> Outcome:
        order, referee, created = self._order, self._referee, timestamp()
        seats = range(len(order.players))
        for seat in seats:
            if seat not in order.out:
                self._seat(seat)
        referee.walk_over({seat: forfeit.reason for seat, forfeit in self._forfeits.items()})
        referee.allow(order.config.allowances([self._is_starting(seat) for seat in seats]))
        judge = order.config.adjudication and Judge(order.config.adjudication, referee)
        while (mover := referee.to_move) is not None and order.trial != "load":
            self._take_turn(mover)
            if order.trial and mover == 0:
                break
            referee.end_if_endless()
            if judge and not referee.result:
                judge.consider()
        self._stable.make_room(order.players)
        players = zip(order.players, self._logs, strict=True)
        logs = {player.name: log for player, log in players if player.has_process}
        return Outcome(order.record(referee, self._forfeits, created), logs)

    def _is_starting(self, seat: int) -> bool:
        entrant = self._entrants.get(seat)
        return bool(entrant and entrant.player.has_process and not entrant.has_moved)

    def _seat(self, seat: int) -> None:
        order, config = self._order, self._order.config
        names: list[str | None] = [player.name for player in order.players]
        start = config.rules.parse_position(order.opening.position)
        seed = random.Random(f"{config.seed} {order.id} {seat}").getrandbits(62)
        try:
            entrant = self._entrants[seat] = self._stable.entrant(order.players[seat], config)
            margin = duration_or_zero(config.margin)
            entrant.sit_down(Seating(order.id, names, seat, start, seed, margin, config.control))
            self._logs[seat].add(None, entrant.take_output())
        except EntrantError as error:
            self._note_failure(seat, None, error)

    def _take_turn(self, seat: int) -> None:
        referee, entrant = self._referee, self._entrants[seat]
        ply = referee.ply
        began = referee.turn_began = time.perf_counter()  # the runner's own work is not charged
        deadline = referee.deadline
        assert deadline is not None
        try:
            move, now = entrant.choose(referee, deadline - began), time.perf_counter()
            if referee.clocks and now > deadline:
                raise EntrantError("timeout", f"it took {now - began:.3f} s")
            try:
                referee.play(move, now)
            except RulesError:
                raise
            except InputError as error:
                raise EntrantError("illegal_move", str(error)) from None
        except EntrantError as error:
            self._note_failure(seat, ply, error)
            referee.forfeit(seat, error.reason, 0.0)
        else:
            entrant.has_moved, self._logs[seat].seconds = True, now - began
            self._logs[seat].add(ply, entrant.take_output())

    def _note_failure(self, seat: int, ply: int | None, error: EntrantError) -> None:
        self._stable.dismiss(self._order.players[seat])
        output = self._entrants.pop(seat).take_output() if seat in self._entrants else ""
        self._logs[seat].add(ply, output)
        self._logs[seat].fail(ply, str(error))
        self._forfeits[seat] = Forfeit(error.reason, str(error))
