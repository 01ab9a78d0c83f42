"""Saves most of the compile time, by leaving helpers as source until their entry point is built.

Numba would optimise each helper, make machine code for it, and do both again in every caller.
"""

from typing import Any

from numba.core import codegen, compiler


class _WithoutEnvironments:
    """The code generator of a library that has no machine code to put an environment in."""

    def __init__(self, actual: Any) -> None:
        self._actual = actual

    def __getattr__(self, name: str) -> Any:
        return getattr(self._actual, name)

    def set_env(self, name: str, environment: Any) -> None:
        pass


class _SourceLibrary(codegen.JITCodeLibrary):
    @property
    def codegen(self) -> Any:
        return _WithoutEnvironments(self._codegen)

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0


class HelperCompiler(compiler.Compiler):
    def __init__(self, typing: Any, target: Any, library: Any, *others: Any) -> None:
        super().__init__(typing, target, _SourceLibrary(target.codegen(), "helper"), *others)
