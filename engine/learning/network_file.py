"""`.network` files: a `.table` file that holds a line of JSON, and then the weights."""

import math
from pathlib import Path
from typing import NamedTuple

import msgspec
from msgspec import Struct

from plyground.engine.learning import table_file
from plyground.engine.learning.inputs import Inputs
from plyground.engine.learning.shape import Shape
from plyground.games import InputError
from plyground.games.native import Floats, float_zeros
from plyground.games.readers.textfile import read_bytes

_WINS_VERSION, _PAYOFFS_VERSION = 1, 2
"""A network of winning chances keeps the first, so that older releases can read it."""


class Checkpoint(Struct, frozen=True):
    seconds: float
    """Of training until then."""
    score: float
    """The share of the wins against the untrained engine, or the mean gain in payoff over it."""
    games: int


class PayoffScale(Struct, frozen=True):
    """Of the payoffs in random games."""

    mean: float
    deviation: float


class Design(Struct, frozen=True, omit_defaults=True):
    """All that the weights need to make sense."""

    game: str
    rules: str
    """Their digest."""
    players: int
    inputs: Inputs
    hidden: int
    stages: tuple[int, ...]
    """How many inputs are on where each later stage begins. A stage has its own outputs."""
    payoff_scale: PayoffScale | None = None
    """If the outputs are each seat's payoff, and not its chance of winning."""

    @property
    def shape(self) -> Shape:
        """One more word of inputs tells the head: the holder of the turn, and the stage."""
        heads = self.players * (len(self.stages) + 1)
        outputs = self.players if self.payoff_scale else self.players - 1
        return Shape(self.inputs.words + 1, self.hidden, outputs, heads)


class _Versioned(Struct):
    version: int


class _Header(_Versioned):
    design: Design
    curve: tuple[Checkpoint, ...]
    run: tuple[float, float]
    awaits_test: bool = False


class TrainedNetwork(NamedTuple):
    design: Design
    weights: Floats
    curve: tuple[Checkpoint, ...] = ()
    run: tuple[float, float] = (0.0, 0.0)
    """The seconds of training at which the last run began, and at which it was to end."""
    awaits_test: bool = False
    """Whether that run has yet to test it against the engine."""

    @property
    def seconds(self) -> float:
        return self.curve[-1].seconds if self.curve else 0.0

    def copy(self) -> "TrainedNetwork":
        weights = float_zeros(len(self.weights), "f")
        weights[:] = self.weights
        return self._replace(weights=weights)

    def save(self, path: Path) -> None:
        version = _PAYOFFS_VERSION if self.design.payoff_scale else _WINS_VERSION
        line = msgspec.json.encode(
            _Header(version, self.design, self.curve, self.run, self.awaits_test)
        )
        table_file.save(path, memoryview(line + b"\n" + self.weights.tobytes()))


def read_network(path: Path) -> TrainedNetwork:
    if (data := table_file.load(path)) is None:
        read_bytes(path)  # it says why, if the file cannot be read at all
    line, _, numbers = bytes(data or b"").partition(b"\n")
    try:
        if msgspec.json.decode(line, type=_Versioned).version > _PAYOFFS_VERSION:
            raise InputError(f"{path} is from a newer Plyground; upgrade to use it")
        header = msgspec.json.decode(line, type=_Header)
    except (msgspec.DecodeError, UnicodeError):
        header = None
    if not header or not _is_sound(header.design) or len(numbers) != 4 * header.design.shape.size:
        raise InputError(f"{path} is damaged, or is no network; remove it, and train again")
    weights = memoryview(numbers).cast("f")
    return TrainedNetwork(
        header.design, weights, header.curve, header.run, header.awaits_test
    ).copy()


def _is_sound(design: Design) -> bool:
    """Machine code checks no bounds, and the file may be someone else's."""
    fields = design.inputs.fields + design.inputs.extras
    scale = design.payoff_scale
    return (
        design.players >= (1 if scale else 2)
        and (not scale or (math.isfinite(scale.mean) and 0 < scale.deviation < math.inf))
        and design.hidden > 0 == design.hidden % 64
        and len(design.stages) < 8
        and design.inputs.method in (None, "features", "cells")
        and all(0 < len(field.levels) < 63 and field.at >= 0 for field in fields)
        and all(-(2**63) <= level < 2**63 for field in fields for level in field.levels)
        and all(0 < field.width <= 64 - field.at % 64 for field in fields)
    )
