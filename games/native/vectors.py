"""Rows of numbers worked on at once. Compiled, they are vector registers; in Python, arrays."""

from typing import Any, TypeAlias

from plyground.games.native.bits import Bits, from_squares

Vector: TypeAlias = Any
"""Supports `+`, `-` and `*` with its like; floats also `/`, and `*` or `+` a float on the right."""


def _numpy() -> Any:
    """Only code that runs uncompiled needs it, and it is slow to import."""
    import numpy

    return numpy


def load(buffer: "memoryview[Any]", start: int, width: int) -> Vector:
    """`width` must be a module's constant, since it is part of the compiled type."""
    return _numpy().array(buffer[start : start + width])


def store(buffer: "memoryview[Any]", start: int, vector: Vector) -> None:
    _numpy().asarray(buffer)[start : start + len(vector)] = vector


def where_positive(test: Vector, vector: Vector) -> Vector:
    """`vector` where `test` is above 0, and 0 elsewhere."""
    return _numpy().where(test > 0, vector, 0)


def positives(vector: Vector) -> Bits:
    """The places of up to 64 floats that are above 0."""
    return from_squares((vector > 0).nonzero()[0].tolist())


def as_floats(vector: Vector) -> Vector:
    return vector.astype("float32")


def square_roots(vector: Vector) -> Vector:
    return _numpy().sqrt(vector)


def total(vector: Vector) -> float:
    """Added by halves, so that every processor rounds alike. The width is a power of two."""
    while len(vector) > 1:
        vector = vector[: len(vector) // 2] + vector[len(vector) // 2 :]
    return float(vector[0])
