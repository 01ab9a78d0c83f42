"""Replaces the names of local variables by numbers, so that code is alike whatever they are."""

import ast
from collections import defaultdict
from collections.abc import Iterator

PREFIX = "#"
"""Of a numbered name. No name in Python starts with it."""

_Function = ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda
_Comprehension = ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp
_NAME_FIELDS: dict[type, str] = {
    ast.Name: "id",
    ast.arg: "arg",
    ast.MatchMapping: "rest",
    ast.alias: "asname",
    **dict.fromkeys((ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef), "name"),
    **dict.fromkeys((ast.ExceptHandler, ast.MatchAs, ast.MatchStar), "name"),
}


def number_local_names(modules: list[ast.Module]) -> None:
    """In place. Globals and attributes keep their names."""
    nodes = [node for module in modules for node in ast.walk(module)]
    _number_keywords(nodes)
    for node in nodes:
        if isinstance(node, ast.alias):
            node.asname = node.asname or node.name.partition(".")[0]
    for module in modules:
        _rename(module, {}, 0)


def _number_keywords(nodes: list[ast.AST]) -> None:
    """A keyword argument becomes the place of that parameter, in the functions of that name."""
    places = defaultdict[tuple[str, str], set[int]](set)
    for node in nodes:
        for name, function in _functions_named(node):
            for place, parameter in enumerate(function.args.args + function.args.kwonlyargs):
                places[name, parameter.arg].add(place)
    for node in nodes:
        match node:
            case ast.Call(ast.Name(name) | ast.Attribute(_, name), _, keywords):
                for keyword in keywords:
                    if found := places.get((name, keyword.arg or "")):
                        keyword.arg = f"{PREFIX}{sorted(found)}"


def _functions_named(node: ast.AST) -> Iterator[tuple[str, _Function]]:
    match node:
        case ast.FunctionDef(name):
            yield name, node
        case ast.Assign([ast.Name(name)], ast.Lambda() as function):
            yield name, function
        case ast.ClassDef(name):
            for member in node.body:
                if isinstance(member, ast.FunctionDef) and member.name in ("__init__", "__new__"):
                    yield name, member


def _rename(node: ast.AST, numbers: dict[str, str], depth: int) -> None:
    if (field := _NAME_FIELDS.get(type(node))) and getattr(node, field) in numbers:
        setattr(node, field, numbers[getattr(node, field)])
    if isinstance(node, ast.Nonlocal):
        node.names = [numbers.get(name, name) for name in node.names]
    outside, inside = _split(node)
    for child in outside:
        _rename(child, numbers, depth)
    own = [each for child in inside for each in _in_scope(child)]
    declared = {
        name: isinstance(each, ast.Global)
        for each in own
        if isinstance(each, ast.Global | ast.Nonlocal)
        for name in each.names
    }
    if isinstance(node, _Comprehension):  # a `:=` in it binds in the function around it
        own = [each for loop in node.generators for each in ast.walk(loop.target)]
    bound = dict.fromkeys(name for name in map(_name_bound, own) if name and name not in declared)
    # Globals and the members of a class are found by name.
    inner = {name: number for name, number in numbers.items() if not declared.get(name)}
    if isinstance(node, ast.ClassDef):
        inner = {name: number for name, number in inner.items() if name not in bound}
    else:
        inner |= {name: f"{PREFIX}{depth}.{number}" for number, name in enumerate(bound)}
    for child in inside:
        _rename(child, inner, depth + 1)


def _split(node: ast.AST) -> tuple[list[ast.AST], list[ast.AST]]:
    """A node's children in the scope around it, and those in the scope that it opens, if any."""
    if isinstance(node, _Function):
        arguments = list(ast.iter_child_nodes(node.args))
        body = node.body if isinstance(node.body, list) else [node.body]
        defaults = [each for each in arguments if not isinstance(each, ast.arg)]
        parameters = [each for each in arguments if isinstance(each, ast.arg)]
        return [*getattr(node, "decorator_list", ()), *defaults], [*parameters, *body]
    if isinstance(node, ast.ClassDef):
        return [*node.decorator_list, *node.bases, *node.keywords], [*node.body]
    children = list(ast.iter_child_nodes(node))
    if isinstance(node, _Comprehension):
        first = node.generators[0]
        return [first.iter], [first.target, *first.ifs, *(c for c in children if c is not first)]
    return children, []


def _in_scope(node: ast.AST) -> Iterator[ast.AST]:
    """The node and all below it, but for the insides of inner scopes."""
    yield node
    outside, inside = _split(node)
    for child in outside:
        yield from _in_scope(child)
    for child in inside if isinstance(node, _Comprehension) else ():
        named = (each for each in ast.walk(child) if isinstance(each, ast.NamedExpr))
        yield from (each.target for each in named)


def _name_bound(node: ast.AST) -> str | None:
    if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
        return None
    return getattr(node, field) if (field := _NAME_FIELDS.get(type(node))) else None
