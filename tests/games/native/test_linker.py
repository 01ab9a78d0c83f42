"""Machine code that could not run is refused before it does."""

import ctypes

import pytest

from plyground.games.native import linker
from plyground.games.native.host import binding
from plyground.games.native.object_files import undefined_symbols

CALLS_NOTHING = """
declare i64 @nowhere_to_be_found(i64)
define i64 @first(i64 %n) { %r = call i64 @nowhere_to_be_found(i64 %n) ret i64 %r }
"""
CALLS_THE_C_LIBRARY = """
declare double @tanh(double)
define double @first(double %x) { %r = call double @tanh(double %x) ret double %r }
"""
DIVIDES_WIDE = """
@table = constant [2 x i64] [i64 1, i64 2]
define i128 @first(i128 %a, i128 %b) nounwind { %r = udiv i128 %a, %b ret i128 %r }
"""


def test_an_unresolved_symbol_is_named_whether_the_object_is_new_or_cached(tmp_path, monkeypatch):
    monkeypatch.setenv("PLYGROUND_CACHE", str(tmp_path))
    for _ in range(2):
        with pytest.raises(RuntimeError, match="unresolved symbol nowhere_to_be_found"):
            linker.link(CALLS_NOTHING, ["first"])
        assert list((tmp_path / "users").iterdir())
        monkeypatch.setattr(linker, "make_object", None)


def test_a_function_that_the_object_lacks_is_named():
    with pytest.raises(RuntimeError, match="unresolved symbol second"):
        linker.load_object(
            linker.make_object(CALLS_THE_C_LIBRARY, vectorises_loops=False), ["second"]
        )


def test_a_temporary_object_runs_and_its_memory_is_used_again():
    data, seen = linker.make_object(CALLS_THE_C_LIBRARY, vectorises_loops=False), set()
    for _ in range(30):
        with linker.temporary_object(data, ["first"]) as addresses:
            assert ctypes.CFUNCTYPE(ctypes.c_double, ctypes.c_double)(addresses["first"])(99) == 1
            seen.add(addresses["first"])
    assert len(seen) < 30


@pytest.mark.parametrize(
    "triple",
    [
        "x86_64-unknown-linux-gnu",
        "aarch64-unknown-linux-gnu",
        "arm64-apple-darwin",
        "x86_64-pc-windows-msvc-elf",
    ],
)
def test_the_symbols_that_llvm_adds_by_itself_are_found_on_every_system(triple):
    llvm = binding()
    llvm.initialize_all_targets()
    llvm.initialize_all_asmprinters()
    machine = llvm.Target.from_triple(triple).create_target_machine(jit=True)
    module = llvm.parse_assembly(DIVIDES_WIDE + CALLS_THE_C_LIBRARY.replace("first", "second"))
    module.triple = triple
    assert sorted(undefined_symbols(machine.emit_object(module))) == ["__udivti3", "tanh"]
