"""Turns numbers into a network's binary inputs, and pays only for the numbers that have changed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, Self

from msgspec import Struct

from plyground.games.native import Ints, bits, buffer_of, compiled, tail, zeros

_KINDS = ("bits", "one_hot", "thermometer")
_BITS, _ONE_HOT, _THERMOMETER = range(3)
_KIND, _AT, _FIRST_LEVEL, _LEVELS, _PATTERN, _FIELD_WORDS = range(6)


class Field(Struct, frozen=True):
    """One number's inputs. They all lie in one word."""

    path: str
    kind: Literal["bits", "one_hot", "thermometer"]
    levels: tuple[int, ...]
    """For `bits`, a mask. Else an input for each: on if the number is that, or is at least that."""
    at: int = 0
    """The first of the inputs."""
    is_real: bool = False
    """The number is a float's bits."""

    @property
    def width(self) -> int:
        return (self.levels[0] % 2**64).bit_length() if self.kind == "bits" else len(self.levels)


@compiled
@dataclass
class Encoder:
    inputs: Ints
    count: int
    offsets: Ints
    numbers: Ints
    """Those that the inputs are for."""
    fields: Ints
    levels: Ints

    @classmethod
    def of(cls, fields: Sequence[Field], offsets: Mapping[str, int], inputs: Ints) -> Self:
        """A field that has no offset stays at 0."""
        fields = sorted(fields, key=lambda field: field.path not in offsets)
        known = [offsets[field.path] for field in fields if field.path in offsets]
        table, levels = list[int](), list[int]()
        for field in fields:
            table += _KINDS.index(field.kind), field.at, len(levels), len(field.levels), 0
            levels += field.levels
        tables = (buffer_of([*numbers, 0]) for numbers in (table, levels))
        encoder = cls(inputs, len(known), buffer_of([*known, 0]), zeros(len(fields)), *tables)
        for index in range(len(fields)):
            encoder.change(index, 0)
        return encoder

    def read(self, words: Ints) -> None:
        offsets, numbers = self.offsets, self.numbers
        for index in range(self.count):
            if words[offsets[index]] != numbers[index]:
                self.change(index, words[offsets[index]])

    def change(self, index: int, number: int) -> None:
        field = tail(self.fields, _FIELD_WORDS * index)
        levels, pattern = tail(self.levels, field[_FIRST_LEVEL]), 0
        if field[_KIND] == _BITS:
            pattern = number & levels[0]
        elif field[_KIND] == _ONE_HOT:
            for level in range(field[_LEVELS]):
                pattern |= int(number == levels[level]) << level
        else:
            reached = 0
            for level in range(field[_LEVELS]):
                reached += number >= levels[level]
            pattern = (1 << reached) - 1
        self.inputs[field[_AT] >> 6] ^= bits.shift_left(pattern ^ field[_PATTERN], field[_AT] & 63)
        field[_PATTERN], self.numbers[index] = pattern, number
