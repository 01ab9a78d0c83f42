"""Turns LLVM's intermediate code into machine code, and loads that into this process."""

import functools
import hashlib
import os
import threading
from collections.abc import Iterable
from typing import Any

from plyground.games.native.cache import cache_folder, load_entry, note_compiling, save_entry

_linking = threading.RLock()
_engines: list[Any] = []
"""Kept for good: a search may still be running their code."""


@functools.cache
def processor() -> tuple[str, str]:
    """The name and the features that code is made for."""
    llvm = _llvm()
    if name := os.environ.get("PLYGROUND_CPU"):
        return name, ""
    return llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()


def link(code: str, names: Iterable[str]) -> dict[str, int]:
    """A user's functions, by way of the cache. Raises `RuntimeError` if LLVM refuses the code."""
    with _linking:
        return _linked(code, tuple(names))


@functools.cache
def _linked(code: str, names: tuple[str, ...]) -> dict[str, int]:
    # The code holds all that it depends on, so any edit that matters gives another name.
    identity = f"{_llvm().llvm_version_info} {_machine().triple} {processor()} {code}"
    path = cache_folder() / "users" / hashlib.sha256(identity.encode()).hexdigest()[:32]
    if (data := load_entry(path)) is None:
        save_entry(path, data := make_object(code, vectorises_loops=True))
    return load_object(data, names)


def make_object(code: str, *, vectorises_loops: bool) -> bytes:
    note_compiling()
    llvm, machine, module = _llvm(), _machine(), _module(code)
    module.verify()
    tuning = llvm.create_pipeline_tuning_options(3)
    tuning.loop_vectorization = vectorises_loops
    passes = llvm.create_pass_builder(machine, tuning)
    passes.getModulePassManager().run(module, passes)
    return bytes(machine.emit_object(module))


def load_object(data: bytes, names: Iterable[str]) -> dict[str, int]:
    """The addresses of the functions."""
    with _linking:
        _engines.append(engine := _llvm().create_mcjit_compiler(_module(""), _machine()))
        engine.set_object_cache(None, lambda _: data)
        engine.finalize_object()
        return {name: engine.get_function_address(name) for name in names}


def _module(code: str) -> Any:
    module, machine = _llvm().parse_assembly(code), _machine()
    module.triple, module.data_layout = machine.triple, str(machine.target_data)
    return module


def _machine() -> Any:
    """A new one each time, since an engine takes its own over."""
    llvm, (name, features) = _llvm(), processor()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    return target.create_target_machine(cpu=name, features=features, opt=3, jit=True)


@functools.cache
def _llvm() -> Any:
    import llvmlite.binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    return llvm
