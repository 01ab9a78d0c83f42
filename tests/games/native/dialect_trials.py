"""Compares generated programs of our own dialect with CPython, and shrinks those that differ.

To run more of them than the tests do:

    PYTHONPATH=tests python tests/games/native/dialect_trials.py FIRST_SEED COUNT
"""

import dataclasses
import faulthandler
import itertools
import math
import multiprocessing
import sys
import tempfile
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path
from typing import NamedTuple

import dialect_parts
from dialect_contract import checking
from dialect_programs import program
from shrinking import shrink

from plyground.games import native
from plyground.games.native import bits, lanes, linker, vectors
from plyground.games.native.arguments import kind_of
from plyground.games.native.backend import MachineCode
from plyground.games.native.host import binding
from plyground.games.native.translation import ENTRY, translate
from plyground.games.native.writer import DialectError

AGREES, REFUSED, OUTSIDE = "agrees", "refused", "outside the contract"
_INPUTS, _PROGRAMS_IN_A_MODULE, _PATIENCE = 8, 25, 120
_SCOPE = {**vars(native), **vars(dialect_parts), "__name__": "generated"}
_SCOPE |= {"math": math, "bits": bits, "lanes": lanes, "vectors": vectors}
_file_numbers = itertools.count()


class Verdict(NamedTuple):
    kind: str
    detail: str = ""


def findings(seeds, tally):
    """Yields a report of each program that fails, and counts the verdicts in `tally`."""
    with _Judge() as judge:
        for start in range(0, len(seeds), _PROGRAMS_IN_A_MODULE):
            batch = seeds[start : start + _PROGRAMS_IN_A_MODULE]
            sources, promises = zip(*map(program, batch), strict=True)
            verdicts = judge.verdicts(sources)
            for seed, source, must_compile, verdict in zip(
                batch, sources, promises, verdicts, strict=True
            ):
                tally[verdict.kind] += 1
                if verdict.kind == REFUSED and must_compile:
                    yield f"seed {seed}: {verdict}\n{source}"
                elif verdict.kind not in (AGREES, REFUSED, OUTSIDE):
                    yield f"seed {seed}: {judge.shrunk(source, verdict)}"


class _Judge:
    """Runs programs in another process, since wrong machine code can crash or never end."""

    def __enter__(self):
        self._pool = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))
        return self

    def __exit__(self, *_):
        self._pool.shutdown()

    def verdicts(self, sources):
        try:
            return self._pool.submit(_verdicts, sources).result()
        except BrokenProcessPool:
            self.__exit__()
            self.__enter__()
        if len(sources) == 1:
            return [Verdict("crashes")]
        return [self.verdicts([source])[0] for source in sources]

    def shrunk(self, source, verdict):
        source = shrink(source, lambda smaller: self.verdicts([smaller])[0].kind == verdict.kind)
        return f"{self.verdicts([source])[0]}\n{source}"


def _verdicts(sources):
    faulthandler.dump_traceback_later(_PATIENCE, exit=True)
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        trials = [_Trial(source, Path(folder)) for source in sources]
        if waiting := [trial for trial in trials if not trial.verdict]:
            module = waiting[0].module
            for trial in waiting[1:]:
                module.link_in(trial.module)
            data = linker.make_object(str(module), vectorises_loops=False)
            with linker.temporary_object(data, [trial.entry for trial in waiting]) as addresses:
                for trial in waiting:
                    trial.compare(addresses[trial.entry])
    faulthandler.cancel_dump_traceback_later()
    return [trial.verdict for trial in trials]


class _Trial:
    def __init__(self, source, folder):
        self.entry = f"program{next(_file_numbers)}"
        (path := folder / f"{self.entry}.py").write_text(source)
        try:
            exec(compile(source, str(path), "exec"), scope := dict(_SCOPE))
            self._function = scope["program"]
        except Exception:  # the shrinker has cut too much
            self.verdict = Verdict(OUTSIDE)
            return
        self.verdict = self._translate() or self._run_in_python(source)

    def _translate(self):
        kinds = [kind_of(argument) for argument in dialect_parts.arguments(0)]
        try:
            code, self._like = translate(self._function, kinds, is_for_c=False)
            self.module = binding().parse_assembly(code.replace(f"@{ENTRY}(", f"@{self.entry}("))
            self.module.verify()
        except DialectError as refusal:
            return Verdict(REFUSED, str(refusal))
        except Exception as error:
            return Verdict(f"fails with {type(error).__name__}", str(error))
        return None

    def _run_in_python(self, source):
        checked, self._expected = checking(source, _SCOPE), {}
        for seed in range(_INPUTS):
            try:
                checked(*dialect_parts.arguments(seed))
            except Exception:
                continue
            self._expected[seed] = _effects(self._function, seed)
            if self._expected[seed][0] is None and self._like is not None:
                return Verdict("returns a value where Python returns None")
        return None if self._expected else Verdict(OUTSIDE)

    def compare(self, address):
        self.verdict, code = Verdict(AGREES), MachineCode(address, self._like)
        for seed, expected in self._expected.items():
            try:
                found = _effects(lambda *arguments: code.call(arguments), seed)
            except Exception as error:
                self.verdict = Verdict(f"raises {type(error).__name__}", str(error))
                return
            for name, python, compiled in zip(_EFFECTS, expected, found, strict=True):
                if not _is_same(python, compiled):
                    detail = f"input {seed}: {name} is {python} in Python, and {compiled} compiled"
                    self.verdict = Verdict("differs", detail)
                    return


_EFFECTS = ["the result", *dialect_parts.PARAMETERS.split(", ")]


def _effects(function, seed):
    arguments = dialect_parts.arguments(seed)
    return [_contents(value) for value in (function(*arguments), *arguments)]


def _contents(value):
    if dataclasses.is_dataclass(value):
        return tuple(_contents(getattr(value, field.name)) for field in dataclasses.fields(value))
    if isinstance(value, tuple):
        return tuple(map(_contents, tuple.__iter__(value)))
    return tuple(value) if isinstance(value, memoryview) else value


def _is_same(python, compiled):
    """A compiled number may be of a wider type, since a variable has only one."""
    if isinstance(python, tuple) and isinstance(compiled, tuple):
        return len(python) == len(compiled) and all(map(_is_same, python, compiled))
    if isinstance(compiled, float) and isinstance(python, int | float):
        return repr(float(python)) == repr(compiled)
    return isinstance(python, type(compiled) | bool) and python == compiled


if __name__ == "__main__":
    first, count = map(int, sys.argv[1:])
    counts, failures = Counter(), 0
    for report in findings(range(first, first + count), counts):
        print(report, end="\n\n", flush=True)
        failures += 1
    print(f"{failures} failed; {dict(counts)}")
    sys.exit(bool(failures))
