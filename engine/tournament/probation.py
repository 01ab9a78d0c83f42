"""Finds bots that are plainly broken, so that they do not cost time in every game."""

from collections import defaultdict

from plyground.engine.tournament.config import Config
from plyground.engine.tournament.forfeits import cause_in, forfeits_in, is_unplayed
from plyground.engine.tournament.orders import Forfeit
from plyground.protocol.records import Record

_FAILURES_TO_BE_OUT = 4
_SLOW_FAILURES_TO_BE_OUT = 2
"""Fewer, since a first move may take a whole `startup`."""
_SLOW_FAILURES = {("timeout", 0), ("out_of_memory", 0)}


class Probation:
    """A bot is out if its first games all fail, after equally many moves.

    One that ends a game soundly, or fails at two different moves, plays all of its games.
    """

    def __init__(self, config: Config) -> None:
        self.out: dict[str, Forfeit] = {}
        bots = [player for player in config.players if player.is_program or player.kind == "remote"]
        # In a plain match there is nobody else's time to save.
        self.unproven = {bot.name for bot in bots if len(config.players) > config.rules.players}
        self._failures: dict[str, list[tuple[str, int]]] = defaultdict(list)

    def exclude(self, name: str, forfeit: Forfeit) -> None:
        self.unproven.discard(name)
        self.out[name] = forfeit

    def add(self, record: Record, opening_plies: int) -> None:
        forfeits = forfeits_in(record)
        for seat, name in enumerate(record.players):
            if name is None or name not in self.unproven or is_unplayed(record):
                continue
            if (reason := forfeits.get(seat)) is None:
                if not forfeits:
                    self.unproven.remove(name)
            elif reason != "abandoned":
                moves = [entry.seat for entry in record.log if entry.kind == "move"]
                self._fail(name, (reason, moves[opening_plies:].count(seat)), record)

    def _fail(self, name: str, failure: tuple[str, int], record: Record) -> None:
        (failures := self._failures[name]).append(failure)
        is_slow = _SLOW_FAILURES.issuperset(failures)
        if failure[1] != failures[0][1] or failure[0] == "resigned":
            self.unproven.remove(name)
        elif len(failures) >= (_SLOW_FAILURES_TO_BE_OUT if is_slow else _FAILURES_TO_BE_OUT):
            cause = f"its first {len(failures)} games all failed at its move {failure[1] + 1}"
            self.exclude(name, Forfeit(failure[0], f"{cause}: {cause_in(record, name)}"))
