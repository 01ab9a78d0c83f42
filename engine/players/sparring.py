"""Quick games between a network and the untrained engine, at equal time."""

import random
from time import monotonic

from plyground.engine.learning.network_file import TrainedNetwork
from plyground.engine.players.analysis import Task
from plyground.engine.players.budget import Budget
from plyground.engine.players.evaluations import Evaluation, untrained_word
from plyground.engine.players.game_player import GamePlayer
from plyground.games.interface import CHANCE, AnyGame
from plyground.games.ordinary.samples import LONGEST_GAME, random_roll

SECONDS_A_MOVE = 0.002
_FEWEST_GAMES, _MOST_GAMES = 6, 200


class Sparring:
    def __init__(self, game: AnyGame, network: TrainedNetwork, seed: int) -> None:
        self._game, self._luck = game, random.Random(seed)
        self._trained = GamePlayer(game, evaluate=Evaluation("trained", network=network))
        self._untrained = GamePlayer(game, evaluate=untrained_word(game))
        for player in (self._trained, self._untrained):
            player.prepare()

    def shares(self, network: TrainedNetwork, seconds: float) -> list[float]:
        """The network's share of each game. It takes every seat in each random opening."""
        self._trained.change_network(network)
        shares, end = list[float](), monotonic() + seconds
        while len(shares) < _FEWEST_GAMES or (monotonic() < end and len(shares) < _MOST_GAMES):
            seed = self._luck.getrandbits(60)
            shares += (self._play(seat, random.Random(seed)) for seat in range(self._game.players))
        return shares

    def _play(self, own: int, luck: random.Random) -> float:
        game, position = self._game, self._game.start()
        for ply in range(LONGEST_GAME):
            if not (legal := game.legal_moves(position)):
                payoffs = list(game.payoffs(position))
                return float(payoffs[own] == max(payoffs)) / payoffs.count(max(payoffs))
            if (mover := game.to_move(position)) == CHANCE:
                move = random_roll(game, position, luck)
            elif ply < 2 * game.players or len(legal) == 1:
                move = luck.choice(legal)
            else:
                player = self._trained if mover == own else self._untrained
                move = player.think(Task(position, Budget(SECONDS_A_MOVE))).move
            position = game.play(position, move)
        return 1 / game.players
