"""Who plays whom. That follows from the settings and the results so far, and nothing else."""

import itertools
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from plyground.engine.tournament.config import Config
from plyground.engine.tournament.payoffs import PayoffTally
from plyground.games.game_type import type_of
from plyground.protocol.records import Record

Table = tuple[int, ...]
"""Entrants, by their place in the settings."""


class Fixture(NamedTuple):
    id: str
    seats: Table
    opening: int
    """Also picks the dice. All of a table's games with one opening make a cycle."""


class Schedule:
    def __init__(self, config: Config, stored: Iterable[Record] = ()) -> None:
        """A stored game keeps its id, whichever entrants have come or gone since."""
        self._config = config
        self._stored_ids = {_meeting(r.match, r.players): r.match for r in stored}
        self._taken_ids = set(self._stored_ids.values())
        self._entrants = list(range(len(config.players)))
        self._seats = config.rules.players
        self._plays_for_payoff = type_of(config.rules).plays_for_payoff
        self._cycles = math.ceil(config.games / self._seats)
        self.byes: Counter[int] = Counter()
        self.reached: dict[int, int] = {}
        """In a knockout, the round in which each entrant went out, or one more for the winner."""

    @property
    def _rounds(self) -> int:
        if self._config.format not in ("swiss", "knockout"):
            return 1
        return (
            self._config.rounds or math.ceil(math.log(len(self._entrants), self._seats) - 1e-9) or 1
        )

    @property
    def openings_needed(self) -> int:
        return self._cycles * self._rounds

    def rounds(self, played: Mapping[str, Record]) -> Iterator[list[Fixture]]:
        """Ask for a round only once all games of the one before are in `played`."""
        everyone, seats = self._entrants, self._seats
        if self._config.format == "swiss":
            yield from self._swiss(played)
        elif self._config.format == "knockout":
            yield from self._knockout(played)
        elif self._config.format == "gauntlet":
            yield self._fixtures(
                0, [(0, *rest) for rest in itertools.combinations(everyone[1:], seats - 1)]
            )
        else:
            yield self._fixtures(0, list(itertools.combinations(everyone, seats)))[
                : self._config.total
            ]

    def expected_games(self) -> int:
        tables = {
            "swiss": self._rounds * (len(self._entrants) // self._seats),
            "knockout": math.ceil((len(self._entrants) - 1) / max(1, self._seats - 1)),
        }.get(self._config.format)
        return tables * self._cycles * self._seats if tables else len(next(self.rounds({})))

    def _fixtures(self, round: int, tables: Sequence[Table]) -> list[Fixture]:
        """Each opening is played from every seat; from one to the next, the neighbours change."""
        fixtures, names = [], self._config.names
        orders = itertools.cycle(itertools.permutations(range(1, self._seats)))
        for cycle, order in zip(range(self._cycles), orders, strict=False):
            for number, table in enumerate(tables):
                circle = [table[place] for place in (0, *order)]
                for turn in range(self._seats):
                    seats = (*circle[turn:], *circle[:turn])
                    ids = (
                        f"{round + 1}.{table_number}.{cycle + 1}.{turn + 1}"
                        for table_number in itertools.count(number + 1, len(tables))
                    )
                    id = next(id for id in ids if id not in self._taken_ids)
                    id = self._stored_ids.get(_meeting(id, [names[seat] for seat in seats]), id)
                    fixtures.append(Fixture(id, seats, self.opening_of(id)))
        return fixtures

    def opening_of(self, id: str) -> int:
        round, _, cycle, _ = map(int, id.split("."))
        return (round - 1) * self._cycles + cycle - 1

    def _mean_payoffs(
        self, fixtures: list[Fixture], played: Mapping[str, Record]
    ) -> dict[int, float]:
        tally = PayoffTally(self._seats)
        for fixture in fixtures:
            tally.add(fixture.seats, fixture.opening, played[fixture.id])
        return {entrant: tally.merit(entrant) for entrant in self._entrants}

    def _swiss(self, played: Mapping[str, Record]) -> Iterator[list[Fixture]]:
        points: Counter[int] = Counter()
        met: set[frozenset[int]] = set()
        so_far: list[Fixture] = []
        for round in range(self._rounds):
            merits = self._mean_payoffs(so_far, played) if self._plays_for_payoff else points
            order = sorted(self._entrants, key=lambda entrant: -merits[entrant])
            resting = sorted(order, key=lambda e: (self.byes[e], -order.index(e)))[
                : len(order) % self._seats
            ]
            tables = _swiss_tables([e for e in order if e not in resting], self._seats, met)
            yield (fixtures := self._fixtures(round, tables))
            so_far += fixtures
            points.update(_points(fixtures, played))
            points.update(dict.fromkeys(resting, self._cycles * self._seats))
            self.byes.update(dict.fromkeys(resting, self._cycles * self._seats))
            met.update(
                frozenset(pair) for table in tables for pair in itertools.combinations(table, 2)
            )

    def _knockout(self, played: Mapping[str, Record]) -> Iterator[list[Fixture]]:
        """Entrants are seeded in their given order, which also breaks ties."""
        alive, seats, round = self._entrants, self._seats, 0
        fallen: list[int] = []
        while len(alive) > 1:
            alive = sorted(
                alive + fallen[: max(0, seats - len(alive))]
            )  # the best losers fill a final
            # The top seeds rest until the field is a power of the table's size.
            full_field = seats ** (math.ceil(math.log(len(alive), seats) - 1e-9) - 1)
            count = min(math.ceil((len(alive) - full_field) / (seats - 1)), len(alive) // seats)
            resting, field = (
                alive[: len(alive) - count * seats],
                alive[len(alive) - count * seats :],
            )
            rows = [
                field[row * count : (row + 1) * count][:: -1 if row % 2 else 1]
                for row in range(seats)
            ]
            tables = list(zip(*rows, strict=True))
            yield (fixtures := self._fixtures(round, tables))
            points = (self._mean_payoffs if self._plays_for_payoff else _points)(fixtures, played)
            winners = [
                max(table, key=lambda entrant: (points[entrant], -entrant)) for table in tables
            ]
            fallen = sorted(
                set(field) - set(winners), key=lambda entrant: (-points[entrant], entrant)
            )
            alive, round = resting + winners, round + 1
            self.reached |= dict.fromkeys(fallen, round) | dict.fromkeys(alive, round + 1)


def _meeting(id: str, names: Sequence[str | None]) -> tuple[str | None, ...]:
    """What tells a game from all others: its round, its cycle and who sits where."""
    round, _, cycle, _ = id.split(".")
    return round, cycle, *names


def _points(fixtures: list[Fixture], played: Mapping[str, Record]) -> dict[int, float]:
    points: dict[int, float] = {}
    for fixture in fixtures:
        result = played[fixture.id].result
        assert result
        for entrant, score in zip(fixture.seats, result.scores, strict=True):
            points[entrant] = points.get(entrant, 0) + score
    return points


def _swiss_tables(order: list[int], seats: int, met: set[frozenset[int]]) -> list[Table]:
    """Neighbours in the standings, who have not met before if a short search can arrange that."""
    tries = itertools.count()

    def seat(waiting: list[int]) -> list[Table] | None:
        for others in itertools.combinations(waiting[1:], seats - 1):
            table = (waiting[0], *others)
            if next(tries) > 100_000:
                return None
            if met.isdisjoint(map(frozenset, itertools.combinations(table, 2))):
                left = [entrant for entrant in waiting if entrant not in table]
                if (rest := seat(left) if left else []) is not None:
                    return [table, *rest]
        return None

    return seat(order) or [tuple(order[at : at + seats]) for at in range(0, len(order), seats)]
