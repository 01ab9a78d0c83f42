"""A digest of a game's rules, which its comments, drawing and notation leave as it is.

It covers the code that the rules can reach, and what they do in seeded games, which shows a change
in a library or a data file too. Files store it, so a version of it must never be worked out
differently. In version 1 the names of local variables count, and in version 2 they do not.
"""

import ast
import hashlib
import inspect
import random
import sys
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from plyground.games.compiler.paths import leaves
from plyground.games.game_type import type_of
from plyground.games.interface import AnyGame
from plyground.games.puzzle import has_built_in_rules
from plyground.games.registry import built_in_name
from plyground.games.users.files import source_of
from plyground.games.users.local_names import PREFIX, number_local_names
from plyground.games.users.stored_spec import stored_spec

_RULES = (
    *("start", "to_move", "legal_moves", "play", "payoffs"),
    *("odds", "turn_holder", "players", "has_chance"),
)
_NOT_OWN = ("plyground", "abc", "builtins", "typing")
_GAMES, _PLIES = 8, 100
_Function = ast.FunctionDef | ast.Lambda


class _Part(NamedTuple):
    node: ast.stmt
    gives: set[str]
    """It is part of the rules if they use one of these names."""


def rules_digests(game: AnyGame, *more_methods: str) -> tuple[str, str]:
    """Of version 1, and of version 2."""
    names, trees = _own_code(game)
    names |= {*_RULES, *more_methods}
    play = built_in_name(game) if has_built_in_rules(game) else list(_seeded_games(game))

    def digest(*more_facts: object) -> str:
        code = _reached_code(trees, names)
        facts = stored_spec(game).partition(":")[2], game.players, code, play, *more_facts
        return hashlib.sha256(repr(facts).encode()).hexdigest()

    first, kind = digest(), type_of(game)
    number_local_names(trees)
    return first, digest(kind.plays_for_payoff, kind.draw_by_repetition)


def _seeded_games(game: AnyGame) -> Iterator[object]:
    luck = random.Random(0)
    for _ in range(_GAMES):
        position = game.start()
        for _ in range(_PLIES):
            if not (legal := sorted(game.legal_moves(position), key=_numbers)):
                yield list(map(float, game.payoffs(position)))
                break
            yield int(game.to_move(position)), _numbers(position), len(legal)
            position = game.play(position, legal[int(luck.random() * len(legal))])


def _numbers(value: object) -> list[tuple[str, float]]:
    return [(leaf.path, leaf.number or 0) for leaf in leaves(value)]


def _own_code(game: AnyGame) -> tuple[set[str], list[ast.Module]]:
    """The names of the user's classes that the game is made of, and the modules' syntax."""
    classes = [cls for cls in type(game).__mro__ if cls.__module__.split(".")[0] not in _NOT_OWN]
    modules = _with_neighbours([sys.modules.get(cls.__module__) for cls in classes])
    return {cls.__name__ for cls in classes}, [ast.parse(_text_of(m, game)) for m in modules]


def _reached_code(trees: list[ast.Module], names: set[str]) -> list[str]:
    left = [part for tree in trees for part in _parts(tree)]
    reached: list[_Part] = []
    while found := [part for part in left if part.gives & names]:
        left, reached = [part for part in left if not part.gives & names], reached + found
        names = names.union(*(_names_used(part.node) for part in found))
    return sorted(_outline(part.node) for part in reached)


def _with_neighbours(modules: list[ModuleType | None]) -> list[ModuleType]:
    """And all that they import from their own folders, unless those hold installed packages."""
    found = [module for module in dict.fromkeys(modules) if module and hasattr(module, "__file__")]
    for module in found:
        folder = Path(module.__file__ or "").parent
        for value in vars(module).values() if folder.name != "site-packages" else ():
            name = value.__name__ if inspect.ismodule(value) else getattr(value, "__module__", "")
            other = sys.modules.get(name)
            if other and other not in found:
                if Path(getattr(other, "__file__", None) or "/").parent == folder:
                    found.append(other)
    return found


def _text_of(module: ModuleType, game: AnyGame) -> str:
    if (source := source_of(game)) and source.path == module.__file__:
        return source.text  # the file may have been edited since
    try:
        return inspect.getsource(module)
    except (OSError, TypeError):
        return ""


def _parts(tree: ast.Module) -> Iterator[_Part]:
    for node in tree.body:
        if not isinstance(node, ast.ClassDef):
            yield _Part(node, _names_given(node))
            continue
        for member in node.body:
            names = _names_given(member)
            is_implied = isinstance(member, ast.AnnAssign) or any(n[:2] == "__" for n in names)
            yield _Part(member, {node.name} if is_implied else names)


def _names_given(node: ast.stmt) -> set[str]:
    if isinstance(node, ast.FunctionDef):
        return {node.name}
    if isinstance(node, ast.If) and "__name__" in _names_used(node.test):
        return set()
    given = set()
    for inner in ast.walk(node):
        match inner:
            case (
                ast.Name(name, ast.Store())
                | ast.Subscript(ast.Name(name) | ast.Subscript(ast.Name(name)), _, ast.Store())
                | ast.Expr(ast.Call(ast.Attribute(ast.Name(name) | ast.Subscript(ast.Name(name)))))
            ):
                given.add(name)
    return given


def _names_used(node: ast.AST) -> set[str]:
    """A function's own variables are left out."""
    names, own, attributes = set(), set(), set()
    for inner in ast.walk(node):
        match inner:
            case ast.Name(name, ast.Load()):
                names.add(name)
            case ast.Name(name) | ast.arg(name) if isinstance(node, _Function):
                own.add(name)
            case ast.Attribute(_, name):
                attributes.add(name)
    return {name for name in names - own if not name.startswith(PREFIX)} | attributes


def _outline(node: object) -> str:
    """Unlike `ast.dump`, it leaves out docstrings and types, and is alike in every Python."""
    match node:
        case ast.Expr(ast.Constant()):
            return ""
        case ast.Constant(value):
            return repr(value)
        case ast.AST():
            fields = (v for n, v in ast.iter_fields(node) if n not in ("annotation", "returns"))
            return f"{type(node).__name__}({_outline(list(fields))})"
        case list():
            return ",".join(filter(None, map(_outline, node)))
    return "" if node is None else str(node)
