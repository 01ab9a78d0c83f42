"""Whether this machine can run machine code at all, and for which processor it is made.

LLVM aborts on a processor's name that it does not know, so this module tries the name out in a
process of its own.
"""

import functools
import os
import re
import sys
from typing import Any

from plyground.games.errors import NoMachineCodeError, quoted

_INSTEAD = "analyze, solve and perft can run as plain Python, with --no-compile"
_FOR_ORDINARY_CODE = re.compile(
    r"(s?sse|avx|fma|bmi|sve).*|xop|tbm|lzcnt|popcnt|movbe|f16c|gfni|adx|sahf|prfchw"
    r"|egpr|ndd|nf|ccmp|cf|zu|ppx|push2pop2|lse"
)
"""The features that LLVM uses unasked. Virtual machines hide many others, to no effect here."""


@functools.cache
def binding() -> Any:
    """LLVM, ready to make code for this kind of machine."""
    try:
        import llvmlite.binding as llvm
    except MemoryError:  # from ctypes, which needs executable memory for llvmlite's callbacks
        raise _forbidden() from None

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    return llvm


def check_executable_memory() -> None:
    try:
        binding().check_jit_execution()
    except OSError:
        raise _forbidden() from None


def _forbidden() -> NoMachineCodeError:
    return NoMachineCodeError(
        "this system forbids executable memory, which compiled code needs. Allow it (see SELinux's "
        f"execmem, or systemd's MemoryDenyWriteExecute); until then, {_INSTEAD}"
    )


@functools.cache
def processor() -> tuple[str, str]:
    """The name and the features that code is made for. Raises if such code could not run here."""
    check_executable_memory()
    if not (name := os.environ.get("PLYGROUND_CPU")):
        return binding().get_host_cpu_name(), binding().get_host_cpu_features().flatten()
    if fault := _fault_of(name):
        raise NoMachineCodeError(f"PLYGROUND_CPU: {fault}. Unset it, or set it to generic")
    return name, ""


def target_machine(name: str, features: str) -> Any:
    target = binding().Target.from_triple(binding().get_process_triple())
    return target.create_target_machine(cpu=name, features=features, opt=3, jit=True)


@functools.cache
def _fault_of(name: str) -> str | None:
    import subprocess

    if name == "generic":
        return None
    program = f"import sys, {__name__} as host; print(*host._lacking_features(sys.argv[1]))"
    trial = subprocess.run(
        [sys.executable, "-P", "-c", program, name],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
    )
    if trial.returncode or "not a recognized processor" in trial.stderr:
        return f"LLVM knows no 64-bit processor {quoted(name)} for this kind of machine"
    if lacking := trial.stdout.split():
        return f"{name} has instructions that this processor lacks ({', '.join(lacking[:4])})"
    return None


def _lacking_features(name: str) -> list[str]:
    """The features that the named processor has and this one has not.

    llvmlite does not list a processor's features. But LLVM inlines a function that needs a
    feature only into a function whose processor has it.
    """
    llvm, machine = binding(), target_machine(name, "")
    absent = sorted(
        feature
        for feature, is_present in llvm.get_host_cpu_features().items()
        if not is_present and _FOR_ORDINARY_CODE.fullmatch(feature)
    )
    callees = [
        f'define void @"{feature}"(ptr %p) "target-cpu"="generic" "target-features"="+{feature}"'
        " { store volatile i8 0, ptr %p ret void }"
        for feature in absent
    ]
    calls = [f'call void @"{feature}"(ptr %p)' for feature in absent]
    module = llvm.parse_assembly(
        "\n".join([*callees, "define void @caller(ptr %p) {", *calls, "ret void }"])
    )
    module.triple = machine.triple
    passes = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(2))
    passes.getModulePassManager().run(module, passes)
    machine.emit_object(module)  # which is where a 32-bit processor is refused
    still_called = re.findall(r'call void @"?([^"(]+)', str(module.get_function("caller")))
    return [feature for feature in absent if feature not in still_called]
