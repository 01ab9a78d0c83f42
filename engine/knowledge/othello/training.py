"""Makes Othello's evaluation from nothing: each generation learns from the games of the last."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from plyground.engine.knowledge.othello.fitting import fit_weights, untrained
from plyground.engine.knowledge.othello.margins import fit_doubts
from plyground.engine.knowledge.othello.midgame import DOUBTS
from plyground.engine.knowledge.othello.network import Weights
from plyground.engine.knowledge.othello.selfplay import SAMPLE_WORDS, Style, play_games, search_with
from plyground.engine.learning.run import Run
from plyground.games.native import Ints, zeros

_GAMES_A_BATCH = 500
_EPOCHS = 2
_GAMES_A_PROBCUT_SAMPLE, _MOST_PROBCUT_SAMPLES = 250, 1000
_PROBCUT_DEPTH = 6
"""Depth 10 gives much the same margins, at twenty times the cost."""
_DOUBTS_BYTES = 2 * math.prod(DOUBTS)


class _Generation(NamedTuple):
    games: int
    """In a run of the usual length."""
    style: Style
    reach: int = 1
    """The network is fitted to the games of so many generations."""


_GENERATIONS = (
    _Generation(12_000, Style(depth=1, solved_from=8, memory=1.0)),
    _Generation(24_000, Style(depth=2, solved_from=10, memory=0.9)),
    _Generation(36_000, Style(depth=2, solved_from=10, memory=0.85)),
    _Generation(48_000, Style(depth=3, solved_from=11, memory=0.8)),
    _Generation(96_000, Style(depth=3, solved_from=12, memory=0.8)),
    _Generation(204_000, Style(depth=4, solved_from=12, memory=0.75), reach=2),
    _Generation(360_000, Style(depth=4, solved_from=12, memory=0.7), reach=2),
)
GAMES = sum(generation.games for generation in _GENERATIONS)


class _Player(NamedTuple):
    weights: Weights
    doubts: Ints


def train(run: Run) -> None:
    players = [_Player(untrained(0), zeros(math.prod(DOUBTS), "h"))]
    for number in range(len(_GENERATIONS)):
        both = run.piece(f"generation-{number}", partial(_learn, run, players))
        weights, doubts = Weights.unpacked(both[:-_DOUBTS_BYTES]), both[-_DOUBTS_BYTES:].cast("h")
        players.append(_Player(weights, doubts))
        run.publish("othello", weights.packed())
        run.publish("othello-probcut", doubts)


def _learn(run: Run, players: list[_Player]) -> Ints:
    """The next weights, and behind them their margins."""
    number = len(players) - 1
    reach, title = _GENERATIONS[number].reach, f"Generation {number + 1}"
    teachers = range(number + 1 - reach, number + 1)
    batches = [batch for each in teachers for batch in _self_play(run, each, players[each])]
    samples = np.concatenate(batches).reshape(-1, SAMPLE_WORDS)
    report = partial(run.report, f"{title}: fitting")
    weights = fit_weights(samples, _EPOCHS, run.seed_for(f"fit {number}"), report)
    run.report(f"{title}: ProbCut", 0.0)
    count = min(20 + _games_of(run, number) // _GAMES_A_PROBCUT_SAMPLE, _MOST_PROBCUT_SAMPLES)
    doubts = fit_doubts(weights, samples[:count], _PROBCUT_DEPTH)
    return memoryview(b"".join([weights.packed(), doubts]))


def _games_of(run: Run, number: int) -> int:
    return max(1, round(_GENERATIONS[number].games * run.games / GAMES))


def _self_play(run: Run, number: int, player: _Player) -> list[Ints]:
    generation, games = _GENERATIONS[number], _games_of(run, number)

    def batch(played: int) -> Ints:
        def play() -> Ints:
            search = search_with(*player, is_selective=number > 0)
            samples = play_games(search, generation.style, count, run.seed_for(name))
            run.report(f"Generation {number + 1}: self-play", (played + count) / games)
            return samples

        name, count = f"games-{number}-{played}", min(_GAMES_A_BATCH, games - played)
        return run.piece(name, play).cast("q")

    return run.each(batch, range(0, games, _GAMES_A_BATCH))
