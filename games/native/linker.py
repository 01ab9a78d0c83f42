"""Turns LLVM's intermediate code into machine code in this process, by way of the cache."""

import contextlib
import functools
import hashlib
import os
import threading
from collections.abc import Iterable
from typing import Any

from plyground.games.errors import InputError
from plyground.games.native.cache import cache_folder, note_compiling, note_use, trim_cache

_DIGEST_BYTES = 32
_linking = threading.Lock()


def link(code: str, names: Iterable[str]) -> dict[str, int]:
    """The addresses of the functions. Raises `RuntimeError` if LLVM refuses the code."""
    with _linking:
        engine = _engine_for(code)
        return {name: engine.get_function_address(name) for name in names}


@functools.cache  # for good: a search may still be running the code
def _engine_for(code: str) -> Any:
    import llvmlite.binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    processor, features = llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    machine = llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine(
        cpu=processor, features=features, opt=3, jit=True
    )
    # The code holds all that it depends on, so any edit that matters gives another name.
    identity = f"{llvm.llvm_version_info} {machine.triple} {processor} {features} {code}"
    name = hashlib.sha256(identity.encode()).hexdigest()[:32]
    cached = _load(name)
    module = llvm.parse_assembly("" if cached else code)
    module.triple, module.data_layout = machine.triple, str(machine.target_data)
    if not cached:
        note_compiling()
        module.verify()
        passes = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(3))
        passes.getModulePassManager().run(module, passes)
    engine = llvm.create_mcjit_compiler(module, machine)
    engine.set_object_cache(lambda _, data: _save(name, data), lambda _: cached)
    engine.finalize_object()
    return engine


def _load(name: str) -> bytes | None:
    with contextlib.suppress(OSError):
        stored = (path := cache_folder() / "users" / name).read_bytes()
        note_use(path)
        if hashlib.sha256(data := stored[_DIGEST_BYTES:]).digest() == stored[:_DIGEST_BYTES]:
            return data
    return None


def _save(name: str, data: bytes) -> None:
    path = cache_folder() / "users" / name
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_suffix(f".{os.getpid()}")
        draft.write_bytes(hashlib.sha256(data).digest() + data)
        draft.replace(path)
    with contextlib.suppress(InputError):  # LLVM calls this, and could not pass the error on
        trim_cache(path)
