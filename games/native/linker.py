"""Turns LLVM's intermediate code into machine code, and loads that into this process."""

import contextlib
import functools
import hashlib
import threading
from collections.abc import Iterable, Iterator
from typing import Any

from plyground.games.native.cache import cache_folder, load_entry, note_compiling, save_entry
from plyground.games.native.host import binding, check_executable_memory, processor, target_machine
from plyground.games.native.object_files import undefined_symbols

_linking = threading.RLock()
_engines: list[Any] = []
"""Kept for good: a search may still be running their code."""


def link(code: str, names: Iterable[str]) -> dict[str, int]:
    """A user's functions, by way of the cache.

    Raises `RuntimeError` if LLVM refuses the code, or if it needs a symbol that is not there.
    """
    with _linking:
        return _linked(code, tuple(names))


@functools.cache
def _linked(code: str, names: tuple[str, ...]) -> dict[str, int]:
    # The code holds all that it depends on, so any edit that matters gives another name.
    identity = f"{binding().llvm_version_info} {_machine().triple} {processor()} {code}"
    path = cache_folder() / "users" / hashlib.sha256(identity.encode()).hexdigest()[:32]
    if (data := load_entry(path)) is None:
        save_entry(path, data := make_object(code, vectorises_loops=True))
    return load_object(data, names)


def make_object(code: str, *, vectorises_loops: bool) -> bytes:
    note_compiling()
    llvm, machine, module = binding(), _machine(), _module(code)
    module.verify()
    tuning = llvm.create_pipeline_tuning_options(3)
    tuning.loop_vectorization = vectorises_loops
    passes = llvm.create_pass_builder(machine, tuning)
    passes.getModulePassManager().run(module, passes)
    return bytes(machine.emit_object(module))


def load_object(data: bytes, names: Iterable[str]) -> dict[str, int]:
    """The addresses of the functions. Raises `RuntimeError` if a symbol cannot be resolved."""
    engine, addresses = _load(data, names)
    _engines.append(engine)
    return addresses


@contextlib.contextmanager
def temporary_object(data: bytes, names: Iterable[str]) -> Iterator[dict[str, int]]:
    """Like `load_object`, but the code is freed at the end of the block."""
    engine, addresses = _load(data, names)
    try:
        yield addresses
    finally:
        with _linking:
            engine.close()


def _load(data: bytes, names: Iterable[str]) -> tuple[Any, dict[str, int]]:
    check_executable_memory()
    with _linking:
        # LLVM finds this process's symbols only once there is an engine.
        engine = binding().create_mcjit_compiler(_module(""), _machine())
        # It would link a symbol that it does not find to address 0, without a word.
        if missing := [s for s in undefined_symbols(data) if not binding().address_of_symbol(s)]:
            raise RuntimeError(f"unresolved symbol {', '.join(missing)}")
        engine.set_object_cache(None, lambda _: data)
        engine.finalize_object()
        addresses = {name: engine.get_function_address(name) for name in names}
    if missing := [name for name, address in addresses.items() if not address]:
        raise RuntimeError(f"unresolved symbol {', '.join(missing)}")
    return engine, addresses


def _module(code: str) -> Any:
    module, machine = binding().parse_assembly(code), _machine()
    module.triple, module.data_layout = machine.triple, str(machine.target_data)
    return module


def _machine() -> Any:
    """A new one each time, since an engine takes its own over."""
    return target_machine(*processor())
