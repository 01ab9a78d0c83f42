"""Fits the pattern weights to labelled positions, and ProbCut's margins to the weights."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from plyground.engine.knowledge.othello.ledger import Ledger
from plyground.engine.knowledge.othello.midgame import DOUBTS
from plyground.engine.knowledge.othello.patterns import (
    FEATURES,
    PHASE_SIZE,
    PHASES,
    TABLE_OF,
    Patterns,
    phase_of,
    twins,
)
from plyground.engine.knowledge.othello.selfplay import SAMPLE_WORDS, search_with, value_at
from plyground.engine.search.probcut import probe_depth
from plyground.games.native import Floats, Ints, float_zeros, native, tail, zeros
from plyground.games.native.vectors import load, store
from plyground.games.othello.two import OthelloPosition

Samples = NDArray[np.int64]

_ROW = 16
"""While fitting, a configuration's weights for all the phases lie side by side."""

_RATES = (0.006, 0.004, 0.0025, 0.0012, 0.0005, 0.0001)
_SAMPLES_A_CALL = 1 << 20
_DEEPEST_SAMPLE, _MOST_EMPTIES_SOLVED = 10, 20


def _kinship() -> Floats:
    """How much an error in one phase moves the weights of each. Rare configurations need that."""
    gaps = np.abs(np.arange(_ROW) - np.arange(_ROW)[:, None])
    kinship = float_zeros(_ROW * _ROW, "f")
    np.asarray(kinship)[:] = (0.2 + 0.8 * np.exp(-((gaps / 4.5) ** 1.5))).ravel()
    return kinship


def _descend(
    patterns: Patterns,
    samples: Ints,
    count: int,
    rows: Floats,
    twin: Ints,
    kin: Floats,
    rate: float,
) -> None:
    """Stochastic gradient descent on the squared error."""
    for index in range(count):
        sample = tail(samples, SAMPLE_WORDS * index)
        position = OthelloPosition(sample[0], sample[1], 0)
        patterns.read(position)
        error, phase = float(sample[2]), phase_of(position)
        for feature in range(FEATURES):
            error -= rows[_ROW * twin[TABLE_OF[feature] + patterns.numbers[feature]] + phase]
        step = load(kin, _ROW * phase, _ROW) * (rate * error)
        for feature in range(FEATURES):
            at = _ROW * twin[TABLE_OF[feature] + patterns.numbers[feature]]
            store(rows, at, load(rows, at, _ROW) + step)


def fit_weights(
    earlier: Ints, samples: Samples, seed: int, report: Callable[[float], None]
) -> Ints:
    """Improve on the `earlier` weights. The samples are shuffled in place."""
    rows, twin, kin = float_zeros(PHASE_SIZE * _ROW, "f"), twins().astype(np.int32), _kinship()
    by_phase = np.asarray(rows).reshape(PHASE_SIZE, _ROW)[:, :PHASES].T
    by_phase[:] = np.asarray(earlier).reshape(PHASES, PHASE_SIZE)
    patterns, luck = Patterns(earlier), np.random.default_rng(seed)
    luck.shuffle(samples.view(f"V{8 * SAMPLE_WORDS}").ravel())
    for epoch, rate in enumerate(_RATES):
        for start in luck.permutation(np.arange(0, len(samples), _SAMPLES_A_CALL)):
            part = samples[start : start + _SAMPLES_A_CALL]
            native(_descend)(
                patterns,
                part.ravel().data.cast("B").cast("q"),
                len(part),
                rows,
                twin.data,
                kin,
                rate,
            )
        report((epoch + 1) / len(_RATES))
    weights = zeros(PHASES * PHASE_SIZE, "h")
    np.asarray(weights)[:] = by_phase[:, twin].round().ravel()
    return weights


def fit_doubts(weights: Ints, samples: Samples) -> Ints:
    """Search the samples to each depth, and fit the log of the differences' deviation."""
    doubts = zeros(int(np.prod(DOUBTS)), "h")
    ledger = Ledger(search_with(weights, doubts, is_selective=False))
    cases, errors = [], []
    for mover, enemy, _ in samples.tolist():
        position = OthelloPosition(mover, enemy, 0)
        empties = position.empties()
        depths = [
            *range(min(_DEEPEST_SAMPLE + 1, empties)),
            *[empties] * (empties <= _MOST_EMPTIES_SOLVED),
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
