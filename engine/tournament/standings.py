"""Standings, derived from the stored games."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from plyground.engine.learning.statistics import elo_of, log_likelihood_ratio, sprt_bounds
from plyground.engine.matches.ratings import rated, rating_of
from plyground.engine.matches.records import generated_plies
from plyground.engine.matches.results import TOO_LONG
from plyground.engine.tournament.config import Config
from plyground.engine.tournament.forfeits import forfeits_in
from plyground.engine.tournament.payoffs import PayoffTally
from plyground.engine.tournament.schedule import Fixture
from plyground.games.game_type import type_of
from plyground.games.readers.numbers import plain
from plyground.protocol.records import Record


@dataclass
class _Tally:
    counts: Counter[str] = field(default_factory=Counter)
    points: float = 0.0
    cost: float = 0.0
    pairs: list[int] = field(default_factory=lambda: [0] * 5)


def _plain_payoff(value: float) -> float:
    return plain(value) if abs(value) < 2**53 else value


class Standings:
    def __init__(self, config: Config, byes: Mapping[int, int], reached: Mapping[int, int]) -> None:
        self.config, self.byes, self.reached = config, byes, reached
        self.is_finished = False
        self.records: list[Record] = []
        self.llr_history: list[float] = []
        self.verdict: str | None = None
        """`H0` or `H1`, once the SPRT has accepted one."""
        self._seats = config.rules.players
        kind = type_of(config.rules)
        self._payoffs = PayoffTally(self._seats) if kind.plays_for_payoff else None
        self._generated_moves = self._too_long = 0
        self._tallies = [_Tally() for _ in config.players]
        self._ratings = [rating_of(name) for name in config.names]
        self._duels: dict[tuple[int, int], list[float]] = defaultdict(lambda: [0.0, 0])
        self._halves: dict[tuple[int, frozenset[int]], dict[int, float]] = {}
        self._attempts: dict[int, dict[int, tuple[float, float]]] = defaultdict(dict)

    def add(self, fixture: Fixture, record: Record) -> None:
        result = record.result
        assert result
        self.records.append(record)
        self._generated_moves += len(generated_plies(record))
        self._too_long += result.reason == TOO_LONG
        for seat, reason in forfeits_in(record).items():
            if reason != "resigned":
                kind = "time_losses" if reason == "timeout" else "faults"
                self._tallies[fixture.seats[seat]].counts[kind] += 1
        if self._payoffs:
            self._payoffs.add(fixture.seats, fixture.opening, record)
        if self._seats == 1:
            is_finished, cost = bool(result.scores[0]), record.cost or 0
            if self._payoffs:
                self._add_attempt(fixture, is_finished, -(result.payoffs or [0])[0])
            else:
                self._tallies[fixture.seats[0]].counts["solved"] += is_finished
                self._tallies[fixture.seats[0]].cost += cost * is_finished
                self._add_attempt(fixture, is_finished, round(cost, 9))
            return
        self._add_contest(fixture.seats, result.ranks)
        if self._seats == 2:
            self._add_to_pair(fixture, result.scores)

    def _add_contest(self, entrants: Sequence[int], ranks: Sequence[int]) -> None:
        winners = list(ranks).count(1)
        for entrant, rank in zip(entrants, ranks, strict=True):
            tally = self._tallies[entrant]
            tally.counts["losses" if rank > 1 else "wins" if winners == 1 else "draws"] += 1
            tally.points += 1 / winners if rank == 1 else 0
            for other, their_rank in zip(entrants, ranks, strict=True):
                if other != entrant:
                    is_level = rank == their_rank and winners > 0
                    self._duels[entrant, other][0] += 0.5 if is_level else rank < their_rank
                    self._duels[entrant, other][1] += 1
        if self._seats != 2 and len(entrants) > 1:
            for entrant, rating in zip(
                entrants, rated([self._ratings[e] for e in entrants], ranks), strict=True
            ):
                self._ratings[entrant] = rating

    def _add_attempt(self, fixture: Fixture, is_finished: bool, cost: float) -> None:
        """A problem, or a set of dice, is one contest, ranked once everyone has had a go."""
        attempts = self._attempts[fixture.opening]
        attempts[fixture.seats[0]] = (0, cost) if is_finished else (1, 0)
        if len(attempts) == len(self._tallies):
            ranks = [
                1 + sum(other < own for other in attempts.values()) for own in attempts.values()
            ]
            is_unsolved = all(failed for failed, _ in attempts.values())
            self._add_contest(list(attempts), [rank + is_unsolved for rank in ranks])

    def _add_to_pair(self, fixture: Fixture, scores: Sequence[float]) -> None:
        cycle = fixture.opening, frozenset(fixture.seats)
        half = dict(zip(fixture.seats, scores, strict=True))
        if cycle not in self._halves:
            self._halves[cycle] = half
            return
        for entrant, score in self._halves.pop(cycle).items():
            self._tallies[entrant].pairs[round(2 * (score + half[entrant]))] += 1
        if sprt := self.config.sprt:
            self.llr_history.append(
                llr := log_likelihood_ratio(
                    self._tallies[0].pairs, sprt.elo0, sprt.elo1, sprt.model
                )
            )
            lower, upper = sprt_bounds(sprt.alpha, sprt.beta)
            self.verdict = "H0" if llr <= lower else "H1" if llr >= upper else None

    def summary(self) -> dict[str, Any]:
        """Players are in the order given, each with its rank."""
        entrants = range(len(self._tallies))
        rows = [self._row(entrant) for entrant in entrants]
        keys: list[tuple[float, ...]] = [
            (
                self.reached.get(e, 0),
                rows[e].get("solved", 0),
                -rows[e].get("cost", 0),
                self._payoffs.merit(e) if self._payoffs else rows[e]["points"],
            )
            for e in entrants
        ]
        for method in self.config.tie_breaks:
            values = [self._tie_break(method, entrant, rows, keys) for entrant in entrants]
            keys = [(*key, value) for key, value in zip(keys, values, strict=True)]
            for row, value in zip(rows, values, strict=True):
                row.setdefault("tie_breaks", {})[method] = value
        summary: dict[str, Any] = {
            "version": 1,
            "name": self.config.name,
            "game": self.config.rules.spec,
            "games": len(self.records),
            "finished": self.is_finished,
            "objective": "payoff" if self._payoffs else "win",
            "generated_moves": self._generated_moves,
            "too_long": self._too_long,
            "tie_breaks": self.config.tie_breaks,
            "players": [
                {"rank": 1 + sum(k > key for k in keys), **row}
                for key, row in zip(keys, rows, strict=True)
            ],
            "cross_table": [[self._duel(one, other) for other in entrants] for one in entrants],
        }
        if sprt := self.config.sprt:
            lower, upper = sprt_bounds(sprt.alpha, sprt.beta)
            llr = self.llr_history[-1] if self.llr_history else 0.0
            summary["sprt"] = {"llr": llr, "lower": lower, "upper": upper, "accepted": self.verdict}
        return summary

    def _tie_break(
        self, method: str, entrant: int, rows: list[dict[str, Any]], keys: list[tuple[float, ...]]
    ) -> float:
        total = 0.0
        for other, row in enumerate(rows):
            scored, games = self._duels.get((entrant, other), (0, 0))
            total += {
                "head-to-head": scored * (keys[other] == keys[entrant]),
                "sonneborn-berger": scored * row["points"],
                "buchholz": games * row["points"],
            }[method]
        return plain(round(total, 6))

    def _duel(self, one: int, other: int) -> dict[str, float] | None:
        duel = self._duels.get((one, other))
        return {"points": plain(duel[0]), "games": duel[1]} if duel else None

    def _row(self, entrant: int) -> dict[str, Any]:
        tally = self._tallies[entrant]
        outcomes = {key: tally.counts[key] for key in ("wins", "draws", "losses")}
        row: dict[str, Any] = {
            "name": self.config.names[entrant],
            "points": plain(round(tally.points + self.byes.get(entrant, 0), 6)),
            "games": sum(outcomes.values()),
            **outcomes,
            "time_losses": tally.counts["time_losses"],
            "faults": tally.counts["faults"],
        }
        if self._payoffs:
            mean = self._payoffs.mean(entrant)._asdict()
            return row | {key: value and _plain_payoff(value) for key, value in mean.items()}
        if self._seats == 2:  # against the opponents that it met
            counts = tally.pairs if any(tally.pairs) else list(outcomes.values())[::-1]
            return row | elo_of(counts)._asdict() | {"pairs": tally.pairs}
        rating = self._ratings[entrant]
        row |= {"rating": rating.rating, "mu": rating.mu, "sigma": rating.sigma}
        return row | (
            {"solved": tally.counts["solved"], "cost": plain(tally.cost)}
            if self._seats == 1
            else {}
        )
