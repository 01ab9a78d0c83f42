"""Hands marked code to Numba, and calls the result."""

import functools
import gc
import hashlib
import inspect
import threading
from collections.abc import Callable, Iterator
from types import FunctionType
from typing import Any

import numpy as np
from numba import types
from numba.core import caching, config
from numba.core.registry import CPUDispatcher
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate
from numba.extending import infer_getattr, lower_builtin

from plyground.games.native import intrinsics, simd
from plyground.games.native.cache import (
    code_folder,
    is_writable,
    note_compiling,
    sole_compiler,
    trim_cache,
)
from plyground.games.native.library import HelperCompiler
from plyground.games.native.marks import Lookup, unregistered
from plyground.games.native.structs import Struct, read_back, to_argument, type_of

# Without the runtime nothing can allocate, and no reference is counted.
_OPTIONS = {"nopython": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_INTERNAL = _OPTIONS | {"no_cpython_wrapper": True}
_INLINE = _INTERNAL | {"forceinline": True}

_compiling = threading.Lock()
_entry_points: dict[tuple[Any, ...], Callable[..., Any]] = {}
_classes: set[type] = set()

intrinsics.register()
simd.register()


def call(function: Any, *arguments: Any) -> Any:
    key = (function, *map(type_of, arguments))
    if key not in _entry_points:
        with _compiling:
            if key not in _entry_points:
                _entry_points[key] = _compile(function, key[1:]).entry_point
    result = _entry_points[key](*map(to_argument, arguments))
    for argument in arguments:
        read_back(argument)
    return result


def address_for(function: Any, examples: tuple[Any, ...]) -> int:
    with _compiling:
        result = _compile_for_c(function, tuple(map(type_of, examples)))
    return int(result.library.get_pointer_to_function(result.fndesc.llvm_cfunc_wrapper_name))


@functools.cache
def _compile_for_c(function: Any, signature: tuple[Any, ...]) -> Any:
    return _compile(function, signature, no_cfunc_wrapper=False)


def _compile(function: Any, signature: tuple[Any, ...], **options: bool) -> Any:
    while unregistered:
        _register(unregistered.pop())
    entry = _twin(function)
    # A cache file for each signature, so that processes compiling two games never share one.
    entry.__qualname__ += "_" + hashlib.sha256(repr(signature).encode()).hexdigest()[:12]
    dispatcher = CPUDispatcher(entry, targetoptions=_OPTIONS | {"nogil": True} | options)
    modules = [function.__module__, *_modules_of(signature)]
    # Only our own sources count towards the cache folder's name.
    if all(module.startswith("plyground.") for module in modules) and is_writable(code_folder()):
        dispatcher._cache = _Cache(entry)
    # A search's loops run over a handful of moves, where vector loops only add branches.
    was_vectorising, config.LOOP_VECTORIZE = config.LOOP_VECTORIZE, False
    was_collecting = gc.isenabled()
    gc.disable()  # Numba makes millions of objects, and collections would keep going over them
    try:
        with sole_compiler(entry.__qualname__):
            dispatcher.compile(signature)
            if dispatcher.stats.cache_misses:
                trim_cache(code_folder())
            return dispatcher.overloads[signature]
    finally:
        if was_collecting:
            gc.enable()
        config.LOOP_VECTORIZE = was_vectorising


def _modules_of(kinds: Any) -> Iterator[str]:
    for kind in kinds:
        if isinstance(kind, Struct | types.BaseNamedTuple):
            yield kind.instance_class.__module__
            yield from _modules_of(kind.fields.values() if isinstance(kind, Struct) else kind)


def _twin(function: Any) -> Any:
    """A copy of `function` that sees `Lookup` tables as constant arrays."""
    scope = dict(function.__globals__)
    for name in function.__code__.co_names:
        if isinstance(scope.get(name), Lookup):
            scope[name] = np.array(scope[name])
    return FunctionType(function.__code__, scope, function.__name__, function.__defaults__)


class _Dispatcher(CPUDispatcher):
    """Numba would compile a copy of a function for each literal argument. Two copies of a recursive
    one call each other, which crashes once they are loaded from the cache. So literals are widened.
    """

    def get_call_template(self, arguments: Any, keywords: Any) -> Any:
        return super().get_call_template(tuple(map(types.unliteral, arguments)), keywords)

    def fold_argument_types(self, arguments: Any, keywords: Any) -> Any:
        return super().fold_argument_types(tuple(map(types.unliteral, arguments)), keywords)


@functools.cache
def _dispatcher(function: Any) -> Any:
    options = _INTERNAL if hasattr(function, "is_recursive") else _INLINE
    return _Dispatcher(_twin(function), targetoptions=dict(options), pipeline_class=HelperCompiler)


def _register(definition: Any) -> None:
    if inspect.isclass(definition):
        _classes.add(definition)
    elif default := getattr(definition, "__wrapped__", None):
        template = _calling(lambda owner: getattr(owner, default.__name__, default))
        definition._numba_type_ = types.Function(template)
    else:
        definition._numba_type_ = types.Dispatcher(_dispatcher(definition))


def _calling(choose: Callable[[type], Any]) -> Any:
    """A template for calls of the function that `choose` picks for the first argument's class."""

    def target(owner: Any) -> Any:
        return types.Dispatcher(_dispatcher(choose(owner.instance_class)))

    class Call(AbstractTemplate):
        key = choose

        def generic(self, arguments: Any, keywords: Any) -> Any:
            if (owner := getattr(self, "this", None)) is None:
                return target(arguments[0]).get_call_type(self.context, arguments, keywords)
            return (
                target(owner).get_call_type(self.context, (owner, *arguments), keywords).as_method()
            )

    @lower_builtin(choose, types.VarArg(types.Any))
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        emit = context.get_function(target(signature.args[0]), signature)
        context.add_linking_libs(getattr(emit, "libs", ()))
        return emit(builder, values)

    return Call


@functools.cache
def _method(name: str) -> Any:
    return _calling(lambda owner: getattr(owner, name))


class _Methods(AttributeTemplate):
    def generic_resolve(self, owner: Any, name: str) -> Any:
        cls = owner.instance_class
        if cls in _classes and inspect.isfunction(getattr(cls, name, None)):
            return types.BoundFunction(_method(name), owner)
        return None


for _family in (types.BaseNamedTuple, Struct):
    infer_getattr(type("Methods", (_Methods,), {"key": _family}))


class _Locator(caching._CacheLocator):
    def __init__(self, source: str) -> None:
        self._py_file = source

    def get_cache_path(self) -> str:
        return str(code_folder())

    def get_source_stamp(self) -> str:
        return code_folder().name

    def get_disambiguator(self) -> str:
        return "native"

    @classmethod
    def from_function(cls, function: Any, source: str) -> "_Locator":
        return cls(source)


class _CacheFiles(caching.CompileResultCacheImpl):
    _locator_classes = (_Locator,)


class _Cache(caching.FunctionCache):
    """A cache that is damaged or full costs a compilation, never the run."""

    _impl_class = _CacheFiles

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            found = super().load_overload(signature, context)
        except Exception:  # unpickling damaged bytes can raise anything
            self.flush()
            found = None
        if found is None:
            note_compiling()
        return found

    def save_overload(self, signature: Any, result: Any) -> None:
        try:
            super().save_overload(signature, result)
        except OSError:
            return
