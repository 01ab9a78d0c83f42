"""Makes Othello's evaluation from nothing: each generation learns from the games of the last."""

from functools import partial
from typing import NamedTuple

import numpy as np

from plyground.engine.knowledge.othello.fitting import Samples, fit_doubts, fit_weights
from plyground.engine.knowledge.othello.midgame import DOUBTS
from plyground.engine.knowledge.othello.patterns import PHASE_SIZE, PHASES
from plyground.engine.knowledge.othello.selfplay import SAMPLE_WORDS, Style, play_games, search_with
from plyground.engine.learning.run import Run
from plyground.games.native import Ints, zeros

GAMES = 600_000
_GAMES_A_BATCH = 500
_GAMES_A_PROBCUT_SAMPLE = 250


class _Generation(NamedTuple):
    share: float
    """Of the run's games."""
    style: Style


_GENERATIONS = (
    _Generation(0.02, Style(depth=1, solved_from=8, memory=1.0)),
    _Generation(0.05, Style(depth=2, solved_from=10, memory=0.9)),
    _Generation(0.08, Style(depth=2, solved_from=10, memory=0.85)),
    _Generation(0.10, Style(depth=3, solved_from=11, memory=0.8)),
    _Generation(0.12, Style(depth=3, solved_from=12, memory=0.8)),
    _Generation(0.15, Style(depth=4, solved_from=12, memory=0.75)),
    _Generation(0.20, Style(depth=4, solved_from=12, memory=0.7)),
    _Generation(0.28, Style(depth=5, solved_from=13, memory=0.7)),
)


def train(run: Run) -> None:
    weights, doubts = zeros(PHASES * PHASE_SIZE, "h"), zeros(int(np.prod(DOUBTS)), "h")
    for number in range(len(_GENERATIONS)):
        learn = partial(_learn, run, number, weights, doubts)
        weights, doubts = _split(run.piece(f"generation-{number}", learn).cast("h"))
        run.publish("othello", weights)
        run.publish("othello-probcut", doubts)


def _split(both: Ints) -> tuple[Ints, Ints]:
    return both[: PHASES * PHASE_SIZE], both[PHASES * PHASE_SIZE :]


def _learn(run: Run, number: int, weights: Ints, doubts: Ints) -> Ints:
    """The next weights, and behind them their margins."""
    samples, title = _self_play(run, number, weights, doubts), f"Generation {number + 1}"
    seed = run.seed_for(f"fit {number}")
    weights = fit_weights(weights, samples, seed, partial(run.report, f"{title}: fitting"))
    run.report(f"{title}: ProbCut", 0.0)
    count = 20 + int(run.games * _GENERATIONS[number].share) // _GAMES_A_PROBCUT_SAMPLE
    return np.concatenate([weights, fit_doubts(weights, samples[:count])]).data


def _self_play(run: Run, number: int, weights: Ints, doubts: Ints) -> Samples:
    share, style = _GENERATIONS[number]
    games = max(1, round(share * run.games))

    def batch(played: int) -> Ints:
        name, count = f"games-{number}-{played}", min(_GAMES_A_BATCH, games - played)
        search = search_with(weights, doubts, is_selective=number > 0)
        samples = run.piece(name, lambda: play_games(search, style, count, run.seed_for(name)))
        run.report(f"Generation {number + 1}: self-play", (played + count) / games)
        return samples.cast("q")

    batches = run.each(batch, range(0, games, _GAMES_A_BATCH))
    return np.concatenate(batches).reshape(-1, SAMPLE_WORDS)
