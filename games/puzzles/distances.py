"""Distances between cities, as text."""

import math
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from plyground.games.errors import PositionError
from plyground.games.readers.numbers import is_number, read_cost

Matrix: TypeAlias = NDArray[np.float64]

MAX_CITIES = 2048
_NO_ROAD = ("-", "inf", "infinity", "∞", "x", "_")
_EXACT_DIGITS = 15


def check_size(cities: int) -> None:
    if not 2 <= cities <= MAX_CITIES:
        raise PositionError(f"a tour has 2 to {MAX_CITIES} cities, not {cities}")


def is_distance(word: str) -> bool:
    return is_number(word) or word.lower() in _NO_ROAD


def read_distances(words: list[str], meanings: dict[str, bool] | None = None) -> list[float]:
    def read(word: str) -> float:
        if word.isascii() and word.isdigit() and len(word) <= _EXACT_DIGITS:  # there are millions
            return float(word)
        return math.inf if word.lower() in _NO_ROAD else read_cost(word, "a distance", meanings)

    return list(map(read, words))
