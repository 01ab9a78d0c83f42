"""Reads any value back from machine code, with all that its type claims about its class."""

import collections
import ctypes
import math
import struct

from plyground.games.compiler import kinds
from plyground.games.compiler.layouts import Layout
from plyground.games.compiler.storage import ITEMS, LENGTH
from plyground.games.compiler.symbols import is_symbol, symbol_number
from plyground.games.compiler.values import Opaque
from plyground.games.ordinary.shapes import items_of, numbers_in

Claim = collections.namedtuple("Claim", "classes content")
"""The classes that a value may have in Python, and its number, its symbol's number or its parts."""


class Observed(Layout):
    width = 256

    def write(self, translator, value, address):
        self.kind = translator.storable(translator.type_of(value))
        if kinds.words_of(self.kind) > self.width or _has_lists_within(self.kind, 8):
            translator.refuse("the result is too large", "return less")
        translator.store(value, self.kind, address)

    def decode(self, words):
        return _claim(self.kind, words)


def _has_lists_within(kind, depth):
    """Deep within, as a list that holds itself has."""
    lists = [part.root for part in kinds.parts_of_type(kind) if isinstance(part, kinds.ListType)]
    return any(not depth or _has_lists_within(each.item, depth - 1) for each in lists)


def _words_at(address):
    while True:
        yield ctypes.c_int64.from_address(address).value
        address += 8


def _real(bits):
    return Claim((float,), struct.unpack("d", struct.pack("q", bits))[0])


def _claim(kind, words):
    match kind:
        case kinds.RecordType(cls, items):
            return Claim((cls,), [_claim(item, words) for item in items])
        case kinds.ViewType(item, cls):
            return _sequence(cls, item, next(words), next(words))
        case kinds.ListType():
            header = list(zip(range(3), _words_at(next(words)), strict=False))
            cls = object if kind.root.holds_tuples else list
            return _sequence(cls, kind.root.item, header[ITEMS][1], header[LENGTH][1])
        case kinds.ChoiceType(inner):
            symbol, *rest = (next(words) for _ in range(kinds.words_of(kind)))
            return Claim(None, symbol) if symbol else _claim(inner, iter(rest))
        case kinds.MIXED:
            is_float, bits = next(words), next(words)
            return _real(bits) if is_float else Claim((bool, int), bits)
        case kinds.FLOAT:
            return _real(next(words))
        case kinds.BOOL:
            return Claim((bool,), next(words))
    number = next(words)
    if kind.llvm == kinds.WIDE.llvm:
        number = number % 2**64 + (next(words) << 64)
    return Claim((object,) if kind.cls is int else (kind.cls,) if kind.cls else (bool, int), number)


def _sequence(cls, item, address, length):
    words = _words_at(address)
    classes = (tuple, list, range) if cls is object else (cls,)
    return Claim(classes, [_claim(item, words) for _ in range(length)])


def is_true_of(claim, value):
    classes, content = claim
    if classes is None:
        return is_symbol(value) and symbol_number(value) == content
    if classes == (Opaque,):
        return [part.content for part in content] == numbers_in(getattr(value, "state", value))
    if stands_for := getattr(classes[0], "stands_for", None):
        return type(value) is stands_for and _holds(content, value)
    if classes != (object,) and type(value) not in classes:
        return False
    if not isinstance(content, list):
        return content == value or (math.isnan(content) and math.isnan(value))
    return _are_true_of(content, value if type(value) in (list, range) else items_of(value))


def _are_true_of(claims, values):
    return len(claims) == len(values) and all(map(is_true_of, claims, values))


def _holds(fields, container):
    """Whether the fields of one of our containers hold what Python's does."""
    if isinstance(container, str):
        return bin(fields[0].content) == container
    if hasattr(container, "mapping"):
        return _holds(fields[0].content, dict(container.mapping))
    members = fields[0].content
    if isinstance(container, set | frozenset):
        is_each_there = all(any(is_true_of(m, key) for m in members) for key in container)
        return is_each_there and len(members) == len(container)
    if isinstance(container, dict) and not _are_true_of(fields[-1].content, container.values()):
        return False
    return _are_true_of(members, container)
