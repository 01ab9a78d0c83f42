"""Compares the machine code of generated programs with CPython, and shrinks what differs.

    python tests/games/compiler/differential.py FIRST_SEED COUNT [FOLDER]

A folder keeps the machine code, which halves the time of a run under another version of Python.

Machine code may stop anywhere, since Python is then asked. But a value that it gives must be the
one that Python gives, of the class that its type claims, with no constant changed on the way.
"""

import collections
import contextlib
import copy
import faulthandler
import functools
import hashlib
import inspect
import linecache
import os
import random
import sys
import warnings
from pathlib import Path
from unittest import mock

import grammar
import vocabulary
from generator import program
from observing import Observed, is_true_of

from plyground.games import load_game
from plyground.games.compiler import program as programs
from plyground.games.compiler.emitter import HEAP_END, HEAP_START
from plyground.games.compiler.errors import ENDLESS, CompilerError, NotCompilableError, Trap
from plyground.games.compiler.fitting import layout_of
from plyground.games.compiler.hosts import Host
from plyground.games.compiler.layouts import Group, Layout
from plyground.games.native import linker
from plyground.games.ordinary.samples import random_game
from plyground.games.ordinary.shapes import items_of, shape_of

_RUNS = 24
_GAMES = ("tictactoe", "pig:players=3", "tiles:size=3")
_HEAP_BYTES = 1 << 17
"""So little that a list which grows for ever is soon stopped."""
_CONSTANTS = copy.deepcopy(vocabulary.MUTABLE)
_VALUES = {
    name: eval(values, vars(vocabulary)) if isinstance(values, str) else values
    for name, (_, values) in grammar.PARAMETERS.items()
    if values
}
_CONTEXT = programs.Context()
_CONTEXT.words[HEAP_END] = _CONTEXT.words[HEAP_START] + _HEAP_BYTES
_kept_in = None

Outcome = collections.namedtuple("Outcome", "is_compiled answers difference")


class DifferenceError(Exception):
    pass


def compare(source, seed):
    """The seed decides the arguments, and the settings of the compiler."""
    with warnings.catch_warnings(action="ignore"), contextlib.ExitStack() as loaded:

        def link(code, names):
            return loaded.enter_context(linker.temporary_object(_object_for(code), names))

        try:
            with mock.patch.object(programs, "link", link):
                return Outcome(True, _count_answers(source, seed), None)
        except CompilerError as error:
            is_refusal = "unresolved symbol" in error.construct
            return Outcome(False, 0, None if is_refusal else str(error))
        except NotCompilableError:
            return Outcome(False, 0, None)
        except DifferenceError as error:
            return Outcome(True, 0, str(error))


def _object_for(code):
    path = _kept_in and _kept_in / hashlib.sha256(code.encode()).hexdigest()
    if path and path.exists():
        return path.read_bytes()
    data = linker.make_object(code, vectorises_loops=True)
    if path:
        (draft := path.with_suffix(f".{os.getpid()}")).write_bytes(data)
        draft.replace(path)
    return data


def _defined(source, game):
    linecache.cache["generated"] = len(source), None, source.splitlines(keepends=True), "generated"
    scope = dict(vars(vocabulary), game=game)
    exec(compile(source, "generated", "exec"), scope)
    return scope["f"]


@functools.cache
def _positions(spec):
    game = load_game(spec)
    return [step.position for step in random_game(game, game.start(), random.Random(0), 30)]


def _count_answers(source, seed):
    luck = random.Random(seed)
    is_wide, is_packed, is_laid_out = (luck.random() < rate for rate in (0.3, 0.3, 0.15))
    function = _defined(source, game := load_game(spec := luck.choice(_GAMES)))
    values, stand_ins = _VALUES | {"position": _positions(spec)}, {}
    names = list(inspect.signature(function).parameters)
    layouts = {name: _layout(values[name], is_packed) for name in names if name != "position"}
    if "position" in names:
        (host := Host(game, game.start())).connect(_CONTEXT)
        layouts["position"], stand_ins = host.layout, host.stand_ins()
    given = Group(tuple, tuple(map(layouts.get, names)))
    columns = [random.Random(f"{seed}{name}").choices(values[name], k=_RUNS) for name in names]

    def compiled(result):
        entry = programs.Entry(lambda arguments, _: function(*arguments), given, Layout(), result)
        return programs.Program({"f": entry}, stand_ins, is_wide=is_wide)

    answers, machine = [], compiled(Observed())
    for arguments in list(zip(*columns, strict=True)) or [()]:
        found = machine.call(_CONTEXT, "f", arguments)
        if isinstance(found, Trap):
            if found.hazard == ENDLESS:
                break
            continue
        if not is_true_of(found, expected := _python_result(function, arguments)):
            raise DifferenceError(f"f{arguments} is {expected}, and compiled {found}")
        answers.append((arguments, expected))
    if is_laid_out and answers and isinstance(answers[0][1], tuple):
        examples = [result for _, result in answers[:3]]
        if luck.random() < 0.3:  # a game's start may be unlike all that its moves lead to
            firsts = luck.choice(list(_VALUES.values()))
            examples = [(first, *examples[0][1:]) for first in firsts]
        _check_layout(compiled, answers, examples, is_packed)
    return len(answers)


def _layout(examples, is_packed):
    return layout_of(shape_of(examples), "a value", is_packed=is_packed)


def _check_layout(compiled, answers, examples, is_packed):
    """As for a game's positions: the layout is made from some results, and gets others too."""
    try:
        machine = compiled(_layout(examples, is_packed))
    except CompilerError:
        raise
    except (NotCompilableError, TypeError):  # the results are no positions
        return
    for arguments, expected in answers:
        found = machine.call(_CONTEXT, "f", arguments)
        if not isinstance(found, Trap) and not _is_same_position(found, expected):
            raise DifferenceError(f"f{arguments} is {expected}, and laid out {found}")


def _is_same_position(found, expected):
    """A truth value or an enum's member among plain integers comes back as one of those."""
    if isinstance(found, int | float | str):
        is_same_class = type(found) is type(expected) or isinstance(expected, type(found))
        is_equal = found == expected or (found != found and expected != expected)
        return is_equal and (is_same_class or isinstance(expected, str))
    parts = items_of(found), items_of(expected)
    if type(found) is not type(expected) or len(parts[0]) != len(parts[1]):
        return False
    return all(map(_is_same_position, *parts)) if parts[0] else found == expected


def _python_result(function, arguments):
    # A cache takes 1.0 for True, so what an earlier program has left there would count.
    for cached in (vocabulary.digits, vocabulary.doubled, vocabulary.factors):
        cached.cache_clear()
    for cell in _VALUES["cell"]:
        vars(cell).pop("around", None)
    try:
        result = function(*arguments)
    except Exception as error:
        raise DifferenceError(
            f"f{arguments} raises {error!r}, and compiled gives a value"
        ) from None
    finally:
        is_changed = vocabulary.MUTABLE != _CONSTANTS
        for constant, original in zip(vocabulary.MUTABLE, _CONSTANTS, strict=True):
            if constant != original:
                constant.clear()
                refill = constant.extend if isinstance(constant, list) else constant.update
                refill(copy.deepcopy(original))
    if is_changed:
        raise DifferenceError(f"f{arguments} changes a constant, and compiled does not")
    return result


def report(seed):
    """The smallest program found that still differs, and how."""
    from shrinking import shrink

    def still_differs(source):
        return source.startswith("def f(") and compare(source, seed).difference

    source = shrink(program(seed), still_differs)
    return f"Seed {seed}:\n{source}\n{compare(source, seed).difference}"


def tally(seeds):
    """How many programs compile and how many give values; and the seeds of those that differ."""
    counts, differing = collections.Counter(), []
    for seed in seeds:
        outcome = compare(program(seed), seed)
        counts.update(programs=1, compiled=outcome.is_compiled, answered=outcome.answers > 0)
        counts.update(values=outcome.answers)
        differing += [seed] if outcome.difference else []
    return counts, differing


def _announced(seeds):
    for seed in seeds:
        print(seed, end="\r", file=sys.stderr, flush=True)  # for a crash or a hang
        faulthandler.dump_traceback_later(300, exit=True)
        yield seed
    faulthandler.cancel_dump_traceback_later()


if __name__ == "__main__":
    sys.path.append(str(Path(__file__).parents[2]))
    faulthandler.enable()
    first, count = map(int, sys.argv[1:3])
    _kept_in = Path(sys.argv[3]) if sys.argv[3:] else None
    counts, differing = tally(_announced(range(first, first + count)))
    print(dict(counts), "differing:", differing, flush=True)
    for seed in differing:
        print(report(seed), flush=True)
    sys.exit(bool(differing))
