"""Fits ProbCut's margins to a network."""

import math

import numpy as np
from numpy.typing import NDArray

from plyground.engine.knowledge.othello.ledger import Ledger
from plyground.engine.knowledge.othello.midgame import DOUBTS
from plyground.engine.knowledge.othello.network import Weights
from plyground.engine.knowledge.othello.selfplay import Samples, search_with, value_at
from plyground.engine.search.probcut import probe_depth
from plyground.games.native import Ints, native, zeros
from plyground.games.othello.two import OthelloPosition


def fit_doubts(weights: Weights, samples: Samples, deepest: int) -> Ints:
    """Search the samples to each depth, and fit the log of the differences' deviation."""
    doubts = zeros(int(np.prod(DOUBTS)), "h")
    ledger = Ledger(search_with(weights, doubts, is_selective=False))
    cases, errors = [], []
    for mover, enemy, _ in samples.tolist():
        position = OthelloPosition(mover, enemy, 0)
        empties = position.empties()
        depths = [
            *range(min(deepest + 1, empties)),
            *[empties] * (empties <= 2 * deepest),
        ]
        ledger.search.table.start_afresh(1 << 20)
        values = {depth: native(value_at)(ledger, position, depth) for depth in depths}
        for depth in depths[2:] if empties >= 8 else ():
            for shallow in {0, probe_depth(depth)}:
                cases.append(_terms(empties, depth, shallow))
                errors.append(values[depth] - values[shallow])
    factors = _regress_deviation(np.array(cases), np.array(errors, float))
    for place, (empties, depth, is_probed) in enumerate(np.ndindex(*DOUBTS)):
        if 2 <= depth <= empties:
            terms = _terms(empties, depth, probe_depth(depth) if is_probed else 0)
            doubts[place] = round(math.exp(np.dot(factors, terms)))
        else:
            doubts[place] = 6400
    return doubts


def _terms(empties: int, depth: int, shallow: int) -> list[float]:
    stage, is_solved = empties / 30, depth == empties
    return [1, stage, stage**2, np.log(depth - shallow), np.log(1 + shallow), is_solved]


def _regress_deviation(
    cases: NDArray[np.float64], errors: NDArray[np.float64]
) -> NDArray[np.float64]:
    """The most likely factors if errors are normal with deviation exp(cases @ factors)."""
    factors = np.zeros(cases.shape[1])
    factors[0] = np.log(errors.std() + 1)
    for _ in range(30):  # Fisher scoring
        excess = np.minimum((errors**2 + 1) * np.exp(-2 * cases @ factors), 50) - 1
        factors += np.linalg.lstsq(cases, excess / 2)[0] / 2
    return factors
