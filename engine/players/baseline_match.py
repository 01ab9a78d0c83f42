"""Games at equal time between a network and a baseline, with the searches that users get."""

import itertools
import random
import statistics
from collections import deque
from collections.abc import Generator, Sequence
from concurrent.futures import Future, wait
from functools import partial
from time import monotonic
from typing import NamedTuple

from plyground.engine.learning.network_file import TrainedNetwork
from plyground.engine.players.analysis import Task
from plyground.engine.players.evaluations import Evaluation, Wanted
from plyground.engine.players.game_player import GamePlayer
from plyground.engine.players.playthrough import Playthrough
from plyground.engine.players.spec import EngineSpec
from plyground.engine.search.interrupts import in_thread, result_of
from plyground.games.game_type import type_of
from plyground.games.interface import AnyGame
from plyground.games.native import Ints, zeros

_LONGEST_GAME = 20_000
"""In moves, for play that goes on for ever without repeating itself."""


class Effort(NamedTuple):
    is_networks: bool
    nodes: int
    seconds: float


class Round(NamedTuple):
    """Games from one opening and with the same dice, with the network in each seat in turn."""

    scores: list[float]
    """Its share of each win. For payoffs, how much more it got than the baseline in that seat."""
    searches: list[Effort]
    """Those that took all their time."""


class _Players(NamedTuple):
    network: GamePlayer
    baseline: GamePlayer


class _StoppedError(Exception):
    pass


def mean_score(rounds: Sequence[Round]) -> float:
    return statistics.fmean(score for each in rounds for score in each.scores)


class BaselineMatch:
    def __init__(
        self, game: AnyGame, network: TrainedNetwork, baseline: Wanted, threads: int, seed: int
    ) -> None:
        self._game, self._type, self._random = game, type_of(game), random.Random(seed)
        self._players: list[_Players] = []
        while len(self._players) < threads:
            wanted = Evaluation("trained", network=network), baseline
            self._players.append(
                players := _Players(*(GamePlayer(game, evaluate=w) for w in wanted))
            )
            for player in players:
                player.prepare()
            if not all(player.is_compiled for player in players):
                break  # Python runs one thread at a time

    @property
    def threads(self) -> int:
        return len(self._players)

    def change_network(self, network: TrainedNetwork) -> None:
        for players in self._players:
            players.network.change_network(network)
            players.network.prepare()

    def rounds(self, seconds_a_move: float, seconds: float) -> Generator[Round, None, None]:
        """Until the time is up, in the order in which they began, or short games would lead."""
        deadline, stop = monotonic() + seconds, zeros(1)
        running = deque[Future[Round]]()
        try:
            for players in itertools.cycle(self._players):
                if len(running) == self.threads:
                    yield result_of(running[0])
                    running.popleft()
                seed = self._random.getrandbits(60)
                running.append(
                    in_thread(partial(self._round, players, seconds_a_move, seed, deadline, stop))
                )
        except _StoppedError:
            return
        finally:
            stop[0] = 1
            wait(running)

    def _round(
        self, players: _Players, seconds_a_move: float, seed: int, deadline: float, stop: Ints
    ) -> Round:
        spec = EngineSpec(time=seconds_a_move)
        seats, searches = range(self._game.players), list[Effort]()

        def payoffs_with(networks_seat: int | None) -> Sequence[float]:
            dice, choices = random.Random(seed), random.Random(seed + 1)
            line, opening = Playthrough(self._game, dice), choices.randint(0, 2 * len(seats))
            for ply in range(_LONGEST_GAME):
                if stop[0] or monotonic() > deadline:
                    raise _StoppedError
                if not line.legal or line.history.is_endless:
                    break
                move = choices.choice(line.legal)
                if ply >= opening and len(line.legal) > 1:
                    is_networks = self._game.to_move(line.position) == networks_seat
                    task = Task(line.position, spec.budget(), history=line.history.positions)
                    found = spec.choose(players.network if is_networks else players.baseline, task)
                    if not found.exact and found.seconds > 0.8 * seconds_a_move:
                        searches.append(Effort(is_networks, found.nodes, found.seconds))
                    move = found.move
                line.play(move)
            return line.payoffs

        games = [payoffs_with(seat) for seat in seats]
        if self._type.plays_for_payoff:
            usual = payoffs_with(None)
            return Round([games[seat][seat] - usual[seat] for seat in seats], searches)
        return Round([_share(games[seat], seat) for seat in seats], searches)


def _share(payoffs: Sequence[float], seat: int) -> float:
    return (payoffs[seat] == max(payoffs)) / payoffs.count(max(payoffs))
