"""Distances between cities: as text, and from coordinates."""

import math
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from plyground.games.errors import PositionError
from plyground.games.puzzles.graph import on_a_sphere
from plyground.games.readers.numbers import is_number, read_cost

Matrix: TypeAlias = NDArray[np.float64]

MAX_CITIES = 2048
_NO_ROAD = ("-", "inf", "infinity", "∞", "x", "_")
_EXACT_DIGITS = 15
_EARTH_RADIUS_KM = 6371.0088


class Cities(NamedTuple):
    distances: Matrix
    names: Sequence[str] = ()
    """Empty if they have none."""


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


def check_on_the_globe(longitude: float, latitude: float) -> None:
    if abs(longitude) > 360 or abs(latitude) > 90:
        raise PositionError(
            f"longitude {longitude:g} and latitude {latitude:g} are not on the globe"
        )


def distances_between(points: Matrix, is_globe: bool) -> Matrix:
    """Straight lines, or from longitudes and latitudes, great circles in kilometres."""
    check_size(len(points))
    axes = (on_a_sphere(points[:, 0], points[:, 1]) if is_globe else points).T
    lines: Matrix = np.sqrt(sum((axis[:, None] - axis) ** 2 for axis in axes))
    return 2 * _EARTH_RADIUS_KM * np.arcsin(np.minimum(lines / 2, 1)) if is_globe else lines
