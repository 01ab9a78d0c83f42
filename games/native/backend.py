"""Finds or makes a function's machine code for the types of its arguments, and calls it."""

import ctypes
import hashlib
import pickle
import threading
from array import array
from typing import Any

from plyground.games.native.arguments import add_words, kind_of, read_back
from plyground.games.native.buffers import refilled
from plyground.games.native.cache import code_folder, load_entry, save_entry, sole_compiler
from plyground.games.native.host import processor
from plyground.games.native.kinds import FOREIGN, Kind, full_name
from plyground.games.native.linker import load_object, make_object

_ENTRY = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_void_p)

_compiling = threading.Lock()


class MachineCode:
    """A loaded function. `like` is a value of its result's type."""

    def __init__(self, address: int, like: Any) -> None:
        self.address, self._run, self._like = address, _ENTRY(address), like
        self._result_room = [0]
        add_words((like,), self._result_room)

    def call(self, arguments: tuple[Any, ...]) -> Any:
        words: list[int] = []
        add_words(arguments, words)
        block = array("q", words + self._result_room)
        self._run(block.buffer_info()[0])
        for argument in arguments:
            read_back(argument)
        return refilled(self._like, iter(block))


_loaded: dict[tuple[Any, ...], MachineCode] = {}


def call(function: Any, *arguments: Any) -> Any:
    return _machine_code(function, arguments, is_for_c=False).call(arguments)


def address_for(function: Any, examples: tuple[Any, ...]) -> int:
    return _machine_code(function, examples, is_for_c=True).address


def _machine_code(function: Any, arguments: tuple[Any, ...], *, is_for_c: bool) -> MachineCode:
    key = function, tuple(map(kind_of, arguments)), is_for_c
    if key not in _loaded:
        with _compiling:
            if key not in _loaded:
                entry, like, data = pickle.loads(_cached(*key))
                address = load_object(data, [entry])[entry]
                _loaded[key] = MachineCode(address, like)
    return _loaded[key]


def _cached(function: Any, kinds: tuple[Kind, ...], is_for_c: bool) -> bytes:
    identity = f"{full_name(function)} {kinds} {is_for_c} {processor()}"
    if FOREIGN in identity:  # only our own sources count towards the cache folder's name
        return _compile(function, kinds, is_for_c)
    name = f"{function.__name__}-{hashlib.sha256(identity.encode()).hexdigest()[:16]}"
    path = code_folder() / f"{name}.code"
    if (data := load_entry(path)) is None:
        with sole_compiler(name):
            if (data := load_entry(path)) is None:
                save_entry(path, data := _compile(function, kinds, is_for_c))
    return data


def _compile(function: Any, kinds: tuple[Kind, ...], is_for_c: bool) -> bytes:
    from plyground.games.native.translation import ENTRY, translate

    code, like = translate(function, kinds, is_for_c=is_for_c)
    # A search's loops run over a handful of moves, where vector loops only add branches.
    return pickle.dumps((ENTRY, like, make_object(code, vectorises_loops=False)))
