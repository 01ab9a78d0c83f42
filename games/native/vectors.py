"""Rows of numbers worked on at once. Compiled, they are vector registers; in Python, arrays."""

from typing import Any, TypeAlias

import numpy as np

Vector: TypeAlias = Any
"""Supports `+`, `-` and `*` with its like, and `*` by a float on its right."""


def load(buffer: "memoryview[Any]", start: int, width: int) -> Vector:
    """`width` must be a module's constant, since it is part of the compiled type."""
    return np.array(buffer[start : start + width])


def store(buffer: "memoryview[Any]", start: int, vector: Vector) -> None:
    np.asarray(buffer)[start : start + len(vector)] = vector


def where_positive(test: Vector, vector: Vector) -> Vector:
    """`vector` where `test` is above 0, and 0 elsewhere."""
    return vector * (test > 0)


def total(vector: Vector) -> float:
    """Added by halves, so that every processor rounds alike. The width is a power of two."""
    while len(vector) > 1:
        vector = vector[: len(vector) // 2] + vector[len(vector) // 2 :]
    return float(vector[0])
