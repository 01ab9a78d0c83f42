"""Chooses a network's inputs for any game, from the numbers that its random games show."""

import operator
import random
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from plyground.engine.learning.encoding import Encoder, Field
from plyground.games import InputError
from plyground.games.compiler.paths import SYMBOL, Leaf, leaves
from plyground.games.compiler.storage import float_bits
from plyground.games.interface import AnyGame, is_overridden
from plyground.games.native import Ints, buffer_of
from plyground.games.ordinary.questions import wrong_result
from plyground.games.ordinary.samples import Step, longest_sample, random_game, size_of
from plyground.games.puzzle import has_built_in_rules

_SAMPLED_STEPS, _FEWEST_GAMES = 3000, 10
_MOST_CELLS = 16_384
"""Every one of them is read in each sampled position."""
_MOST_LEVELS = 60
_MOST_KINDS_OF_CELL = 5
_LEAST_BITBOARD, _GREATEST_COUNT = 1 << 8, 1 << 16


class Inputs(Struct, frozen=True):
    fields: tuple[Field, ...]
    """Of the position."""
    method: str | None
    """`features` or `cells`, if the game is asked for more."""
    extras: tuple[Field, ...]
    """Of that method's result."""

    @property
    def count(self) -> int:
        return max((field.at + field.width for field in self.fields + self.extras), default=0)

    @property
    def words(self) -> int:
        return -(-self.count // 64)


class PlainReader:
    """Keeps a buffer of inputs up to date, from Python's own positions."""

    def __init__(self, game: AnyGame, inputs: Inputs, buffer: Ints) -> None:
        self._game, self._inputs = game, inputs
        self._fields, self._extras = (
            Encoder.of(fields, {field.path: at for at, field in enumerate(fields)}, buffer)
            for fields in (inputs.fields, inputs.extras)
        )

    def read(self, position: Any) -> None:
        if self._inputs.fields:
            self._fields.read(_words(self._inputs.fields, position))
        if self._inputs.method:
            extras = _asked(self._game, self._inputs.method, position)
            self._extras.read(_words(self._inputs.extras, extras))


def _words(fields: Sequence[Field], value: Any) -> Ints:
    numbers = {leaf.path: leaf.number for leaf in leaves(value)}
    return buffer_of([*(_word(numbers.get(field.path), field.is_real) for field in fields), 0])


def _word(number: float | None, is_real: bool) -> int:
    return float_bits(number or 0) if is_real else int(number or 0)


def extra_method(game: AnyGame) -> str | None:
    """A built-in game's positions are private, so its network sees only what a method gives."""
    if is_overridden(game, "features"):
        return "features"
    if has_built_in_rules(game):
        return "cells"
    is_opaque = any(leaf.number is None for leaf in leaves(game.start()))
    return "cells" if is_opaque and is_overridden(game, "cells") else None


def _asked(game: AnyGame, name: str, position: Any) -> tuple[int, ...]:
    result = (method := getattr(game, name))(position)
    try:
        return tuple(map(operator.index, result))
    except TypeError:
        rule = "it must return whole numbers"
        raise wrong_result(method, result, rule, game, position) from None


def check_size(game: AnyGame) -> None:
    if (cells := size_of(game.start())) > _MOST_CELLS:
        raise InputError(
            f"a position of {game.name} has {cells} cells, and a network can see {_MOST_CELLS}"
        )


def sampled_games(game: AnyGame) -> list[list[Step]]:
    check_size(game)
    luck, games = random.Random(0), list[list[Step]]()
    while len(games) < _FEWEST_GAMES or sum(map(len, games)) < _SAMPLED_STEPS:
        games.append(list(random_game(game, game.start(), luck, longest_sample(game))))
    return games


def choose_inputs(game: AnyGame, positions: list[Any], paths: Container[str] | None) -> Inputs:
    """`paths` are those that machine code has, if it is to be used."""
    method = extra_method(game)
    own = _fields(map(leaves, () if has_built_in_rules(game) else positions))
    asked = [_asked(game, method, position) for position in positions] if method else []
    for numbers, position in zip(asked, positions, strict=False):
        if method == "features" and len(numbers) != len(asked[0]):
            rule = f"it must always return equally many, and first returned {len(asked[0])}"
            raise wrong_result(game.features, numbers, rule, game, position)
    # Cells are alike, but each feature has a range of its own.
    extras = _fields(
        (leaf._replace(kin=leaf.path) if method == "features" else leaf for leaf in leaves(numbers))
        for numbers in asked
    )
    fields = [field for field in own if paths is None or field.path in paths]
    placed = list(_placed([*fields, *extras]))
    return Inputs(tuple(placed[: len(fields)]), method, tuple(placed[len(fields) :]))


def _fields(samples: Iterable[Iterable[Leaf]]) -> Iterator[Field]:
    seen, kins, total = defaultdict[str, Counter[float]](Counter), dict[str, str](), 0
    for total, sample in enumerate(samples, 1):  # noqa: B007 (it counts them)
        for path, kin, number in sample:
            if number is not None:
                seen[path][number] += 1
                kins.setdefault(path, kin)
    pooled = defaultdict[str, Counter[float]](Counter)
    for path, numbers in seen.items():
        numbers += Counter({0: total - numbers.total()})
        pooled[kins[path]] += numbers
    for path, kin in kins.items():
        yield from _fields_for(path, pooled[kin])


def _fields_for(path: str, seen: Counter[float]) -> Iterator[Field]:
    is_real = any(isinstance(number, float) for number in seen)
    numbers = sorted({_word(number, is_real) for number in seen})
    low, high = numbers[0], numbers[-1]
    if low == high:
        return
    if is_real:
        yield Field(path, "thermometer", _spread(numbers[1:]), is_real=True)
    elif path.endswith(SYMBOL) or len(numbers) <= _MOST_KINDS_OF_CELL:
        if len(numbers) <= _MOST_LEVELS:
            commonest = seen.most_common(1)[0][0]
            yield Field(path, "one_hot", tuple(n for n in numbers if n != commonest))
    else:
        # In between, a number may be either a count or a small bitboard.
        size = max(-low, high)
        if size >= _LEAST_BITBOARD:
            yield Field(path, "bits", (-1 if low < 0 else (1 << high.bit_length()) - 1,))
        if size < _GREATEST_COUNT:
            beyond = (high - low) // 4  # good play goes further than random play
            yield Field(path, "thermometer", _spread(range(low + 1, high + beyond + 1)))


def _spread(levels: Sequence[int]) -> tuple[int, ...]:
    return tuple(levels[:: -(-len(levels) // _MOST_LEVELS)])


def _placed(fields: Iterable[Field]) -> Iterator[Field]:
    at = 0
    for field in fields:
        at += -at % 64 if at % 64 + field.width > 64 else 0
        yield replace(field, at=at)
        at += field.width
